// What the text of VDA 5050 asks of a master control, with the strict vehicle and with the library's.
import { describe, expect, test } from "vitest";
import { rosterOf } from "../../../fleet/floor/roster.js";
import { parseIdentities } from "../../../fleet/vda5050/identities.js";
import { KINDS } from "./network.js";
import { InOrbit, Isaac, KeepsNodes, Libvda5050pp } from "./other-vehicles.js";
import { bodyOf, one, ordersIn, stepOf, waits } from "./probes.js";
import { crowd, World } from "./world.js";

/** The instant actions, except the one request for its factsheet that a vehicle gets before its first order. */
const requestsIn = (world) =>
  world.history
    .filter(({ topic }) => topic.endsWith("/1/instantActions"))
    .filter(({ text }, i) => i > 0 || !text.includes("factsheetRequest"));

/** Time passes with a retry four times a second, as by default. */
async function wait(world, seconds, step = 0.25) {
  for (let i = 0; i < seconds / step && !world.isDone; i++) {
    world.retry(world.managers[0]);
    world.round(step);
    await Promise.resolve();
  }
}

describe.each(KINDS)("a %s vehicle", (kind) => {
  const worldOf = (options = {}, roster = crowd(2, 1)) =>
    World.of(roster, one, { kinds: [kind], ...options });

  test("that takes 3 s for a move is never asked for its state", async () => {
    const world = await worldOf({ body: { speed: 1 / 3 } });
    await wait(world, 200);
    world.expectSimulated();
    expect(requestsIn(world)).toEqual([]);
  });

  test("that stays silent is asked ever less often", async () => {
    const world = await worldOf();
    await wait(world, 2);
    world.agvs[0].isAway = true;
    await wait(world, 4);
    expect(requestsIn(world)).toHaveLength(0);
    await wait(world, 3600, 5);
    expect(requestsIn(world).length).toBeGreaterThan(5);
    expect(requestsIn(world).length).toBeLessThan(25);
    world.agvs[0].isAway = false;
    await world.settle();
    world.expectSimulated();
  });

  test("in manual mode is sent nothing", async () => {
    const world = await worldOf();
    const [{ agv }] = world.agvs;
    const setMode = (mode) => (agv.setMode ?? agv.updateOperatingMode).call(agv, mode);
    world.queue = [];
    setMode("MANUAL");
    await wait(world, 100, 1);
    expect(world.history.filter(({ to }) => to === world.agvs[0])).toEqual([]);
    setMode("AUTOMATIC");
    await world.settle();
    world.expectSimulated();
  });

  test("gets 2.1 orders in the standard's spelling, under any prefix", async () => {
    const world = await worldOf({ vdaVersion: "2.1.0", topicPrefix: "plant/hall 2/agv" });
    await world.settle();
    world.expectSimulated();
    const [order] = ordersIn(world);
    expect([order.topic, bodyOf(order).version]).toEqual([
      expect.stringMatching("^/plant/hall 2/agv/sparcas/"),
      "2.1.0",
    ]);
    expect(Object.keys(bodyOf(order).nodes[0].nodePosition)).toEqual([
      "x",
      "y",
      "mapId",
      "allowedDeviationXY",
    ]);
  });

  test("of 3.0 makes the simulator's run too", async () => {
    const world = await worldOf({ vdaVersion: "3.0.0", interfaceName: undefined });
    await world.settle();
    world.expectSimulated();
    expect(ordersIn(world)[0].topic).toMatch("/vda5050/v3/sparcas/");
  });

  test("is heard whatever it puts in the fields that are not used", async () => {
    const world = await worldOf();
    world.queue = [];
    world.agvs[0].distort = (state) => ({
      ...state,
      headerId: -1,
      timestamp: "noon",
      batteryState: { batteryHealth: 97.5 },
      paused: null,
      vendor: {},
      agvPosition: { ...state.agvPosition, theta: Math.fround(Math.PI), localizationScore: 99 },
      errors: [{ errorType: 17, errorLevel: "WARNING", errorDescription: null }],
    });
    await world.settle();
    world.expectSimulated();
    expect(world.warnings).toEqual([]);
  });

  test("that is switched off is not taken for live by its retained state", async () => {
    const world = await worldOf();
    const [party] = world.agvs;
    const { topic, text } = world.history.find((message) => message.topic.endsWith("/1/state"));
    world.retained.set(topic, text);
    [party.isAway, world.queue] = [true, []];
    await world.restart(world.managers[0]);
    await wait(world, 20, 1);
    expect([stepOf(world), ordersIn(world)]).toEqual([0, []]);
    expect(waits(world)).toEqual([
      "robot 1 (sparcas/1) has not reported; the broker has only an old state of it",
    ]);
    party.isAway = false;
    await world.settle();
    world.expectSimulated();
  });

  test.each([
    ["OFFLINE", "is offline"],
    ["CONNECTIONBROKEN", "has lost its connection"],
  ])("that is %s is named so, and sent nothing until it is back", async (connectionState, why) => {
    const world = await worldOf();
    const [party] = world.agvs;
    world.publish("/uagv/v2/sparcas/1/connection", JSON.stringify({ connectionState }), true);
    party.isAway = true;
    world.round();
    world.history = [];
    await wait(world, 60, 1);
    expect(waits(world)).toContain(`robot 1 (sparcas/1) ${why}`);
    expect(world.history.filter(({ to }) => to === party)).toEqual([]);
    party.isAway = false;
    await world.restart(party);
    await world.settle();
    world.expectSimulated({ exactVisits: false });
  });
});

describe("a dialect", () => {
  const withVehicles = (rows) => {
    const identities = parseIdentities(`id,manufacturer,serialNumber,version,dialect,omit\n${rows}`, "v.csv");
    return rosterOf(crowd(2, 1).simulation, { identities });
  };

  test("belongs to one vehicle", async () => {
    const world = await World.of(withVehicles("1,A,1,2.1,,\n2,B,2,2,vda-5050-lib,"), one, { kinds: KINDS });
    await world.settle();
    world.expectSimulated();
    const spellings = ordersIn(world).map(({ text }) =>
      /"version":"(.*?)".*?allowedDeviation(..)/.exec(text),
    );
    expect(new Set(spellings.map(([, version, axes]) => `${version} ${axes}`))).toEqual(
      new Set(["2.1.0 XY", "2.0.0 Xy"]),
    );
  });

  test.each([
    ["vda-5050-lib,", [], true],
    [",", ["allowedDeviationXY"], true],
    [",allowedDeviationXY", ["allowedDeviationXY"], false],
  ])(
    "%j for a strict vehicle that cannot use %j: orders are rejected is %s",
    async (cells, unusable, rejects) => {
      const roster = withVehicles(`1,A,1,,${cells}\n2,B,2,,${cells}`);
      const world = await World.of(roster, one, { kinds: ["strict"], body: { unusable } });
      await world.settle(100);
      expect([world.isDone, /allowedDeviation/.test(world.agvs[0].agv.rejected.join())]).toEqual([
        !rejects,
        rejects,
      ]);
    },
  );

  test.each([
    ["inorbit", InOrbit],
    ["isaac", Isaac],
    ["libvda5050pp", Libvda5050pp],
    ["standard", KeepsNodes],
  ])("%s holds on a paved site too", async (variant, Vehicle) => {
    const world = await World.of(crowd(2, 1), one, { kinds: ["strict"], body: { Vehicle }, variant });
    world.witness.see = () => undefined;
    await world.settle();
    world.expectSimulated({ exactVisits: false });
  });

  test.each(["1,A,1,4.0,,", "1,A,1,,other,", "1,A,1,,,nodeId"])("%j is refused", (row) =>
    expect(() => withVehicles(row)).toThrow(/^v.csv, line 2, \w+: expected/),
  );
});
