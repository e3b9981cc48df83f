import { describe, expect, test, vi } from "vitest";
import { naive, paper } from "../../../kernel/index.js";
import { grid, parseJobs } from "../../../models/index.js";
import { Bookings } from "../../../fleet/accounting/bookings.js";
import { entriesOf } from "../../../fleet/vda5050/step-entries.js";
import { Messages } from "../../../fleet/vda5050/messages.js";
import { shareRings } from "../../../fleet/vda5050/ring-set.js";
import { rosterOf } from "../../../fleet/floor/roster.js";
import { at, bodyOf, one, ordersIn, stepOf, waits } from "./probes.js";
import { crowd, follows, World } from "./world.js";

/** Four vehicles that come to one ring at once, each to go straight on. */
function crossing(mechanism) {
  const network = grid(16);
  const jobs = parseJobs("from,to\nx5y8,x11y8\nx7y5,x7y12\nx10y7,x4y7\nx8y10,x8y4", network);
  return rosterOf({ network, jobs, mechanism });
}

describe("with no faults", () => {
  test.each([
    [1, "2.0.0"],
    [9, "1.1.0"],
  ])(
    "%i managers on VDA 5050 %s give the simulator's run, and send nothing twice",
    async (managers, vdaVersion) => {
      const world = await World.of(crowd(12, 4), shareRings(9, managers), { vdaVersion });
      // The first manager spoke before the others listened. After that no retry is needed.
      for (const party of world.managers) world.retry(party);
      for (let round = 0; round < 1000 && !world.isDone; round++) {
        world.round(0.3);
        for (const party of world.agvs) world.drive(party, (party.body.robot % 4) / 2);
        await Promise.resolve();
      }
      const { steps, run } = world.expectSimulated();
      expect(follows(steps)).toBeGreaterThan(0);
      expect(run.summary.paid).toBeGreaterThan(0);
      const orders = ordersIn(world).map(bodyOf);
      expect(orders).toHaveLength(world.roster.vehicles.reduce((sum, { path }) => sum + path.length - 1, 0));
      // One order for each trip, whoever manages it, and one node more in each update.
      expect(new Set(orders.map(({ orderId }) => orderId)).size).toBe(12);
      expect(new Set(orders.map(({ nodes }) => nodes.filter(({ released }) => released).length))).toEqual(
        new Set([2]),
      );
    },
  );

  test("a manager decides the auctions at its own rings and no others", async () => {
    const roster = crowd(6, 1);
    const decide = vi.spyOn(roster.site, "decide");
    const world = await World.of(roster, shareRings(9, 3));
    await world.settle();
    const { auctions } = world.expectSimulated();
    expect(decide).toHaveBeenCalledTimes(auctions.length);
    const booked = world.accountant.lines
      .map((line) => JSON.parse(line))
      .filter(({ kind }) => kind === "auction");
    expect(booked.map(({ by }) => by)).toEqual(booked.map(({ ring }) => `manager-${ring - (ring % 3)}`));
  });

  test("a gridlock ends the run as it does in the simulator, with the vehicles where they stand", async () => {
    const world = await World.of(crossing(naive), shareRings(9, 2));
    await world.settle();
    expect(world.expectSimulated().run.summary.gridlock).toBe(true);
  });

  test("a mechanism that turns a full ring is stopped", async () => {
    const roster = crossing(naive);
    roster.site.decide = ({ bidders }) => ({ go: bidders.map(() => true), pay: bidders.map(() => 0) });
    const world = await World.of(roster, one);
    await expect(world.settle()).rejects.toThrow("step 4: the mechanism turned a full ring");
    expect(world.witness.clashes).toEqual([]);
  });

  test("another mechanism and a planned breakdown are the simulator's too", async () => {
    const world = await World.of(
      crowd(6, 2, { mechanism: paper, breakdowns: [{ robot: 1, at: 2, steps: 4 }] }),
      one,
    );
    await world.settle();
    expect(world.expectSimulated().run.summary.breakdowns).toBe(1);
  });
});

describe("a vehicle", () => {
  test("that has never reported holds up the start", async () => {
    const world = await World.of(crowd(6, 1), shareRings(9, 2));
    world.agvs[4].isAway = true;
    world.queue = [];
    await world.settle(30);
    expect(ordersIn(world)).toEqual([]);
    expect(waits(world)).toContain("robot 5 (sparcas/5) has not reported");
    world.agvs[4].isAway = false;
    await world.settle();
    world.expectSimulated();
  });

  test("that falls silent keeps its cell until it speaks again", async () => {
    const world = await at(3);
    world.agvs[0].isAway = true;
    await world.settle(60);
    expect(stepOf(world)).toBe(3);
    expect(waits(world)).toEqual([
      expect.stringMatching(/^robot 1 \(sparcas\/1\) has not reached "x\d+y\d+"$/),
    ]);
    world.agvs[0].isAway = false;
    await world.settle();
    world.expectSimulated();
  });

  const position = (change) => (state) => ({ ...state, agvPosition: { ...state.agvPosition, ...change } });
  const node = { nodeId: "elsewhere", sequenceId: 2, released: true };
  test.each([
    ["is at (5.50, 5.50), and should be", position({ x: 5.5, y: 5.5 })],
    ["does not know its position", position({ positionInitialized: false })],
    ['is on the map "attic", not on "local"', position({ mapId: "attic" })],
    ['holds the order "other"', (state) => ({ ...state, orderId: "other", nodeStates: [node] })],
    ["drives without an order", (state) => ({ ...state, driving: true, nodeStates: [] })],
    [
      'reports the node "elsewhere"',
      (state) => ({ ...state, agvPosition: undefined, lastNodeId: "elsewhere" }),
    ],
  ])("that %s stops every release", async (why, distort) => {
    const world = await at(3);
    world.agvs[0].distort = distort;
    await world.settle(12);
    const [sent, step] = [ordersIn(world).length, stepOf(world)];
    await world.settle(18);
    expect([ordersIn(world).length, stepOf(world)]).toEqual([sent, step]);
    expect(waits(world).join()).toContain(`robot 1 (sparcas/1) ${why}`);
    world.agvs[0].distort = undefined;
    await world.settle();
    world.expectSimulated();
  });

  test("with an emergency stop gets no orders to reject, and goes on afterwards", async () => {
    const world = await at(3);
    const { agv } = world.agvs[0];
    agv.updateSafetyStatus({ eStop: "MANUAL", fieldViolation: false });
    await world.settle(30);
    expect(waits(world)).toEqual(["robot 1 (sparcas/1) has an emergency stop"]);
    expect(agv.currentState.errors).toEqual([]);
    agv.updateSafetyStatus({ eStop: "NONE", fieldViolation: false });
    await world.settle();
    world.expectSimulated();
  });

  test("whose order is cancelled between two nodes gets a new one from where it stands", async () => {
    const world = await at(3);
    world.round(0.5);
    world.round(0.5);
    const cancel = { actionId: "c", actionType: "cancelOrder", blockingType: "HARD" };
    const { agv } = world.agvs[0].body;
    world.publish(...new Messages(world.dialect).write(agv, "instantActions", { actions: [cancel] }));
    await world.settle();
    world.expectSimulated();
    const resumed = ordersIn(world)
      .map(bodyOf)
      .find(({ nodes }) => nodes[0].nodeId.endsWith(".resume"));
    expect(resumed).toMatchObject({ orderId: expect.stringMatching(/\.1\.2\.1$/), orderUpdateId: 0 });
    expect(resumed.nodes[0].sequenceId).toBe(0);
  });

  test("that reports nodes and no position is driven too", async () => {
    const world = await World.of(crowd(6, 1), one);
    const dock = world.roster.vehicles[0].path[0].nodeId;
    world.agvs[0].distort = (state) => ({
      ...state,
      agvPosition: undefined,
      lastNodeId: state.lastNodeId || dock,
    });
    world.queue = [];
    await world.settle();
    world.expectSimulated();
  });
});

describe("a message", () => {
  const state = "/uagv/v2/sparcas/1/state";
  const peer = "turn/all/manager-4";
  const changed = (change) => (text) => JSON.stringify({ ...JSON.parse(text), ...change });
  test.each([
    [state, () => "{", "broken JSON"],
    [state, () => "null", "expected a state of version 2.x"],
    [state, changed({ version: "3.0.0" }), "expected a state of version 2.x"],
    [state, changed({ serialNumber: "2" }), "names another vehicle"],
    [state, changed({ nodeStates: 7 }), "nodeStates: expected"],
    [peer, changed({ t: 0.5 }), "t: expected"],
    [peer, changed({ fingerprint: "other" }), "started with another layout"],
    [peer, changed({ rings: "3-8" }), "claims ring 3 too"],
    [peer, changed({ rings: "4-99999999999" }), "expected numbers from 0 to 8"],
    [peer, changed({ t: 50 }), "is the journal lost?"],
    ["to/manager-0/accountant", changed({ closed: -1 }), "closed: expected"],
  ])("on %s that is bad is ignored with a warning (%#)", async (topic, spoil, warning) => {
    const world = await at(2, crowd(6, 1), shareRings(9, 2));
    const { text } = world.history.findLast((message) => message.topic === topic);
    const to = world.managers.find((party) => topic !== state || party.filters.includes(state));
    world.deliver({ to, topic, text: spoil(text) });
    expect(world.warnings).toEqual([expect.stringContaining(warning)]);
    await world.settle();
    world.expectSimulated();
  });

  test("for the accountant stays within its limits, however busy the step", () => {
    const joining = Array.from({ length: 1000 }, (_, id) => ({
      job: { id, owner: id % 2 ? "\u0001".repeat(200) : "a" },
    }));
    const { texts } = new Bookings(entriesOf({ t: 1, joining, auctions: [], docking: [] }), 1);
    expect(texts.flatMap((text) => JSON.parse(text).entries)).toHaveLength(1000);
    for (const text of texts) expect(Buffer.byteLength(text)).toBeLessThanOrEqual(64 * 1024);
    for (const text of texts) expect(JSON.parse(text).entries.length).toBeLessThanOrEqual(100);
  });
});
