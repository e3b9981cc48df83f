import { describe, expect, test } from "vitest";
import { KINDS } from "../network.js";
import { hall, LIMITS, point } from "./hall.js";
import { BuiltWorld, deploymentOf } from "./world.js";

const ALONE = "id,manufacturer,serialNumber,owner\n1,Acme,A-1,Acme\n";

/** One vehicle, which starts on p1 and does these jobs. */
async function trip(goals, kind = "strict", flags = {}, body = {}) {
  const jobs = `id,from,to\n${goals.map((to, i) => `1,${i === 0 ? "p1" : ""},${to}`).join("\n")}`;
  const deployment = await deploymentOf({ vehicles: ALONE, jobs, ...flags });
  const world = await BuiltWorld.of(deployment, { kinds: [kind], bodies: { 1: body } });
  const [party] = world.agvs;
  const finish = async () => {
    await world.until(() => world.manager.machine.isDone);
    await world.expectSound();
    expect([world.totals.arrived, world.isAt(party, goals.at(-1))]).toEqual([goals.length, true]);
    return world.ordersTo(party);
  };
  return { world, party, finish };
}

describe.each(KINDS)("a %s vehicle", (kind) => {
  test("gets the file's own nodes and edges, with their limits, curves and required actions", async () => {
    const { world, finish } = await trip(["s1", "c", "d", "s2"], kind);
    const orders = await finish();
    const part = (list, key, id) => orders.flatMap((order) => order[list]).find((it) => it[key] === id);
    const driven = orders.flatMap(({ edges }) => edges.map(({ edgeId }) => edgeId));
    expect(driven.join(" ")).toBe("p1-a a-b b-s1 s1-b b-c c-d d-e e-s2");
    expect(part("edges", "edgeId", "a-b")).toMatchObject({
      ...LIMITS,
      orientation: 0.5,
      orientationType: "GLOBAL",
      actions: [{ actionType: "beep", blockingType: "NONE" }],
    });
    expect(part("edges", "edgeId", "c-d").trajectory).toMatchObject({
      degree: 2,
      controlPoints: [{}, { x: 12 }, {}],
    });
    expect(part("nodes", "nodeId", "e").actions).toMatchObject([
      { actionType: "openDoor", actionParameters: [{ key: "door", value: "7" }] },
    ]);
    expect(part("nodes", "nodeId", "s1")).toMatchObject({
      nodePosition: { ...point("s1"), mapId: "hall", theta: expect.closeTo(4.5 - 2 * Math.PI) },
      actions: [],
    });
    expect(world.alarms).toEqual([]);
  });

  test("that restarts on a curve goes on along it, with no node but the file's", async () => {
    const { world, party, finish } = await trip(["c", "d"], kind);
    await world.until(() => party.position.x > 9.5);
    await world.restart(party);
    const { nodes, edges } = (await finish()).at(-1);
    expect([nodes.map(({ nodeId }) => nodeId), edges[0].trajectory.degree]).toEqual([["c", "d"], 2]);
    expect(nodes[0].nodePosition.allowedDeviationXY).toBeGreaterThan(1.5);
    expect(world.alarms).toEqual([]);
  });

  test("is found where it reports itself, also between two nodes", async () => {
    const { finish } = await trip(["s1"], kind, {}, { position: { x: 0, y: 3 } });
    const driven = (await finish()).flatMap(({ edges }) => edges.map(({ edgeId }) => edgeId));
    expect(driven.join(" ")).toBe("a-f f-a a-p1 p1-a a-b b-s1");
  });
});

test("a required action is done once at each visit, also where a job ends and the next begins", async () => {
  const { party, finish } = await trip(["e", "s2", "f"]);
  await finish();
  expect([party.agv.performed, party.agv.rejected]).toEqual([["openDoor e", "openDoor e"], []]);
});

test("a job is not done until the action at its goal is, and one that fails waits for the operator", async () => {
  const { world, party, finish } = await trip(["e"], "strict", {}, { failing: "openDoor" });
  await world.pass(60);
  expect([world.totals.arrived, party.agv.performed]).toEqual([0, ["openDoor e"]]);
  expect(world.alarms).toEqual([expect.stringMatching(/robot 1 \(Acme\/A-1\) has failed a required action/)]);
  party.agv.failing = undefined;
  world.ask("operator", { command: "resume", vehicle: "A-1" });
  await finish();
  expect(party.agv.performed).toHaveLength(2);
});

test.each([
  [0, 4, 1],
  [3, 1, 2],
  [50, 1, 4],
])(
  "with --ahead %i, four edges take %i stops, and at most %i are released at once",
  async (ahead, stops, most) => {
    const { world, party, finish } = await trip(["p2"], "strict", { ahead });
    await finish();
    const states = world.history
      .filter(({ topic }) => topic.endsWith("/state"))
      .map(({ text }) => JSON.parse(text));
    expect([party.agv.stops, Math.max(...states.map(({ nodeStates }) => nodeStates.length))]).toEqual([
      stops,
      most,
    ]);
  },
);

test("a vehicle with no position is found and followed by its nodes", async () => {
  const { world, party, finish } = await trip(["s2", "p2"]);
  party.distort = (state) => ({ ...state, agvPosition: undefined, lastNodeId: state.lastNodeId || "p1" });
  world.queue = [];
  await finish();
});

test("an order that is rejected is repeated less and less, and its cause is named", async () => {
  const { world, party } = await trip(["s1"], "strict", { ahead: 50 }, { unusable: ["maxHeight"] });
  await world.pass(300);
  expect(world.alarms).toEqual([
    expect.stringMatching(/does not take its order; it says ".edges.maxHeight"/),
  ]);
  expect(world.ordersTo(party).length).toBeLessThan(25);
});

test("a vehicle that ends each order short of its node is named, and gets new ones less and less", async () => {
  const { world, party } = await trip(["a"]);
  party.agv.drive = party.agv.cancel;
  await world.pass(300);
  expect(world.alarms).toEqual([expect.stringContaining("ends its orders short of the next node")]);
  expect(world.ordersTo(party).length).toBeLessThan(25);
});

test("a vehicle that cannot use a deviation range resumes from a temporary node", async () => {
  const omit = "allowedDeviationXY";
  const { world, party, finish } = await trip(["b"], "strict", { omit }, { unusable: [omit] });
  await world.until(() => party.position.x > 1);
  party.agv.cancel();
  const { nodes } = (await finish()).at(-1);
  expect([nodes.map(({ nodeId }) => nodeId), party.agv.rejected]).toEqual([["a.resume", "b"], []]);
});

test("an order has the file's deviation, also 0, and knots from 0 to 1", async () => {
  const controlPoints = [point("b"), { x: 6, y: 9 }, point("c")];
  const trajectory = { degree: 2, knotVector: [1, 1, 1, 3, 3, 3], controlPoints };
  const layout = hall({ "b-c": { trajectory }, c: { maximumAllowedDeviation: 0 } });
  const { nodes, edges } = (await (await trip(["c"], "strict", { layout })).finish()).at(-1);
  expect(nodes.at(-1).nodePosition.allowedDeviationXY).toBe(0);
  expect(edges.at(-1).trajectory.knotVector).toEqual([0, 0, 0, 1, 1, 1]);
});

test("where no vehicle may turn, it leaves backwards by the twin edge, unless the limit is waived", async () => {
  const file = JSON.parse(
    hall({ "b-s1": { rotationAtEndNodeAllowed: "NONE" }, "s1-b": { rotationAtStartNodeAllowed: "NONE" } }),
  );
  const { edges } = file.layouts[0];
  for (const edge of edges.filter(({ edgeId }) => edgeId.includes("s1"))) {
    const properties = [{ ...edge.vehicleTypeEdgeProperties[0], vehicleOrientation: Math.PI }];
    edges.push({ ...edge, edgeId: `${edge.edgeId}.back`, vehicleTypeEdgeProperties: properties });
  }
  const layout = JSON.stringify(file);
  const orders = await (await trip(["s1", "b"], "strict", { layout })).finish();
  expect(orders.flatMap((order) => order.edges.map(({ edgeId }) => edgeId)).join(" ")).toBe(
    "p1-a a-b b-s1 s1-b.back",
  );
  const { site } = await deploymentOf({ layout, waive: ["rotation"] });
  expect(site.floor.edges.map(({ fleets }) => fleets.length)).toEqual(edges.map(() => 1));
});

describe("what cannot be honoured is refused by name", () => {
  const load = { loadRestriction: { loaded: false, unloaded: true } };
  test.each([
    [{ omit: "maxSpeed" }, "edge a-b: maxSpeed, which is to be omitted"],
    [{ omit: "theta,actions" }, /node s1: theta.*node e, edge a-b: a required action/],
    [{ layout: hall({ "f-a": { rotationAtEndNodeAllowed: "NONE" } }) }, "node a from edge f-a to a-b"],
    [
      { layout: hall({ "b-c": { vehicleOrientation: 1, orientationType: "GLOBAL" } }), vdaVersion: "1.1" },
      "edge a-b, edge b-c: a GLOBAL orientation",
    ],
    [{ vehicles: "id,manufacturer,serialNumber,owner\n1,A,1,a/#" }, "owner, which is a level of its topics"],
    [
      { layout: hall({ "b-c": { allowedDeviationXY: 0.1 } }) },
      "edge b-c: a limit on how far a vehicle may stray",
    ],
    [
      { layout: hall({ b: { maximumAllowedDeviation: 0 } }), omit: "allowedDeviationXY" },
      "node b: a limit on deviation",
    ],
    [
      { dialect: "isaac" },
      "edge a-b: a limit or required action, which a vehicle of the dialect isaac ignores",
    ],
    [{ tolerance: 0.3 }, "up to 0.25, half the clearance"],
  ])("%#", (flags, message) => expect(deploymentOf(flags)).rejects.toThrow(message));

  test("unless the user answers for it, or a vehicle can do without it", async () => {
    const flags = { layout: hall({ "b-c": load }), waive: ["load"], omit: "trajectory length" };
    expect((await deploymentOf(flags)).vehicles).toHaveLength(3);
  });
});
