// Vehicles that others have written, alone and then with every version in one hall.
import { describe, expect, test } from "vitest";
import { seeded } from "../../models/math/random.js";
import { GOALS, hall, point, STATION } from "../fleet/vda5050/as-built/hall.js";
import { alone, TRANSPORT, worksOf } from "../fleet/vda5050/as-built/one-vehicle.js";
import { BuiltWorld, deploymentOf } from "../fleet/vda5050/as-built/world.js";
import {
  InOrbit,
  Isaac,
  KeepsNodes,
  Libvda5050pp,
  PythonSimulator,
} from "../fleet/vda5050/other-vehicles.js";

/** The hall has limits on an edge, which Isaac's client would ignore. */
const waive = ["edges"];

describe("a vehicle of another maker", () => {
  test.each([
    ["InOrbit's", InOrbit, "inorbit"],
    ["Isaac's", Isaac, "isaac"],
    ["the Python simulator", PythonSimulator, undefined],
    ["one that keeps passed nodes", KeepsNodes, undefined],
    ["libvda5050pp", Libvda5050pp, "libvda5050pp"],
  ])("does a transport and a trip through a kill: %s", async (_, Vehicle, dialect) => {
    const { world, party, send, finish } = await alone({ dialect, waive, body: { Vehicle } });
    send(TRANSPORT);
    send({ to: "d" });
    await world.until(() => party.done.includes("pick s1"));
    await world.restart(world.manager);
    await finish();
    expect([worksOf(party), world.alarms, world.warnings]).toEqual([["pick s1", "drop s2"], [], []]);
  });

  test("that needs a theta gets the file's, or else the heading in which it comes, with any deviation", async () => {
    const { send, finish } = await alone({ dialect: "inorbit", ahead: 50, body: { Vehicle: InOrbit } });
    send({ to: "s1" });
    const [{ nodes }] = await finish();
    expect(
      nodes.map(({ nodePosition }) => [Math.abs(nodePosition.theta), nodePosition.allowedDeviationTheta]),
    ).toEqual([
      [expect.closeTo(Math.PI), Math.PI],
      [0, Math.PI],
      [0.5, Math.PI],
      [expect.closeTo(2 * Math.PI - 4.5), undefined],
    ]);
  });

  test.each([
    ["isaac", 1, []],
    ["standard", 0, [expect.stringContaining('has the fatal error "Goal aborted"')]],
  ])(
    "whose fatal error only a new order clears, in the dialect %s, does %i jobs",
    async (dialect, jobs, alarms) => {
      const { world, party, send } = await alone({ dialect, waive, ahead: 50, body: { Vehicle: Isaac } });
      send({ to: "c" });
      await world.until(() => party.position.x > 5);
      party.agv.abort();
      await world.pass(20);
      expect([world.totals.arrived, world.alarms]).toEqual([jobs, alarms]);
    },
  );

  test("that was pushed to another node begins its order under the name of its last", async () => {
    const { world, party, send, finish } = await alone({
      dialect: "libvda5050pp",
      body: { Vehicle: Libvda5050pp },
    });
    send({ to: "b" });
    await world.until(() => world.totals.arrived === 1);
    party.agv.setMode("MANUAL");
    await world.pass(1);
    party.agv.position = party.position = point("f");
    party.agv.setMode("AUTOMATIC");
    send({ to: "p4" });
    const orders = await finish();
    expect(orders.find(({ nodes }) => nodes[0].nodePosition.y === 0).nodes[0].nodeId).toBe("b");
  });
});

test("a vehicle of 3.0 goes on with an urgent error, and is told to clear its instant actions", async () => {
  const more = { errors: [{ errorType: "LOW_BATTERY", errorLevel: "URGENT" }] };
  const { world, party, send, finish } = await alone({ vdaVersion: "3.0", body: { more, speed: 0.02 } });
  send({ to: "b" });
  await finish();
  const lengths = world.history
    .filter(({ topic }) => topic.endsWith("/state"))
    .map(({ text }) => JSON.parse(text).instantActionStates.length);
  expect(party.agv.requests).toBeGreaterThan(12);
  expect(Math.max(...lengths)).toBeLessThan(10);
});

const limits = { "order.nodes": 2, idLength: 12, interval: 1 };

/** Each vehicle's cells for `version` and `dialect`, and its body. */
const FLEETS = {
  "3.0 and limits": [
    ["3.0,", {}],
    ["3.0,", { limits, stopsOnNode: true }],
    ["2.1,", { limits }],
  ],
  "three dialects": [
    ["2.0,inorbit", { Vehicle: InOrbit }],
    ["2.0,isaac", { Vehicle: Isaac }],
    ["2.0,libvda5050pp", { Vehicle: Libvda5050pp }],
  ],
  "kept nodes": [
    ["2.0,", { Vehicle: PythonSimulator }],
    ["2.1,", { Vehicle: KeepsNodes }],
    ["3.0,", { Vehicle: KeepsNodes }],
  ],
};
const SEEDS = [4, 5];
const JOBS = 12;

test.each(Object.keys(FLEETS).flatMap((name) => SEEDS.map((seed) => [name, seed])))(
  "%s, seed %i: with losses, cancellations and kills, nothing clashes and each pick and drop is done once",
  async (name, seed) => {
    const random = seeded(seed);
    const rows = FLEETS[name].map(([cells], i) => `${i + 1},Maker,V-${i},Acme,${cells}`);
    const vehicles = ["id,manufacturer,serialNumber,owner,version,dialect", ...rows].join("\n");
    const deployment = await deploymentOf({ vehicles, waive, layout: hall({ s1: STATION, s2: STATION }) });
    const bodies = Object.fromEntries(FLEETS[name].map(([, body], i) => [i + 1, body]));
    const world = await BuiltWorld.of(deployment, { kinds: ["strict"], bodies });
    await world.pass(5);
    const deliver = world.deliver.bind(world);
    world.deliver = (message) => (message.topic.startsWith("/") && random(5) === 0) || deliver(message);

    for (let id = 0; id < JOBS; id++) {
      const job = id % 2 ? { to: GOALS[random(6)] } : TRANSPORT;
      world.ask("owner-Acme", { id, vehicle: 1 + (id % 3), ...job });
      await world.pass(1 + random(6));
      if (id % 2) world.ask("owner-Acme", { id, cancel: true });
      if (random(3) === 0) await world.restart(world.manager);
      await world.pass(random(30));
    }
    await world.expectSound();

    for (const party of world.agvs)
      expect(worksOf(party)).toEqual(["pick s1", "drop s2", "pick s1", "drop s2"]);
    const breaches = /: (\.|interval|order\.|idLength|the id of|not the last node)/;
    expect(world.agvs.flatMap(({ agv }) => agv.rejected).filter((it) => breaches.test(it))).toEqual([]);
    expect(world.alarms.filter((text) => /should be|not this manager's|no longer says/.test(text))).toEqual(
      [],
    );
  },
);
