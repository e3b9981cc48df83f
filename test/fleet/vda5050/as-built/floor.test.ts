import { describe, expect, test } from "vitest";
import { nav } from "../../../models/as-built/simulation/runs.js";
import { read } from "../../../support/transcripts.js";
import { fixture } from "../../accounting/desk.js";
import { hall, point } from "./hall.js";
import { BuiltWorld, deploymentOf } from "./world.js";

const gapOf = ({ agvs: [a, b] }) => Math.hypot(a.position.x - b.position.x, a.position.y - b.position.y);

/** Twelve nodes in a row, with two branches at each end. */
function row(spacing) {
  const names = Array.from({ length: 12 }, (_, i) => `n${i}`);
  const far = spacing * 11;
  return nav(
    {
      ...Object.fromEntries(names.map((name, i) => [name, [spacing * i, 0]])),
      west: [-3, 0],
      east: [Math.round(far + 3.4), 0],
      north: [+far.toFixed(1), 3],
      south: [0, -3],
    },
    [
      ...names.slice(1).map((name, i) => `${names[i]}-${name}`),
      "west-n0",
      "n11-east",
      "n11-north",
      "n0-south",
    ],
  );
}

test("a journal of version 1 whose vehicles are too close today goes on, and they never are again", async () => {
  const jobs =
    "id,from,to,owner\n1,n1,east,Acme\n1,,west,Acme\n2,n0,north,Bolt\n2,,south,Bolt\n2,east,north,Bolt";
  const deployment = await deploymentOf({
    layout: row(0.6),
    jobs,
    vehicles: "",
    parking: undefined,
    isResumed: true,
  });
  const world = await BuiltWorld.of(deployment, {
    kinds: ["strict"],
    journal: read("test/fixtures/close-journal-v1.jsonl"),
    trace: read("test/fixtures/close-trace-v2.jsonl"),
    ledger: [...fixture("close-ledger-v1")],
    bodies: { 1: { position: { x: 2.4, y: 0 }, speed: 0.3 }, 2: { position: { x: 1.2, y: 0 }, speed: 2 } },
  });
  expect(world.alarms).toEqual([expect.stringMatching(/robot 1 .* and robot 2 .* are closer than/)]);
  await world.restart(world.manager);
  await world.until(() => world.alarms.at(-1).includes("has ended"));
  await world.until(() => {
    expect(gapOf(world)).toBeGreaterThanOrEqual(0.75);
    return world.totals.arrived === 5;
  });
  await world.expectSound();
});

describe("a vehicle of 1 m that reports its next node", () => {
  const vehicles = "id,manufacturer,serialNumber,length,width\n1,M,a,1,0.6\n2,M,b,1,0.6";
  const jobs = "id,from,to\n1,n3,east\n2,n0,north";

  test.each([0.124, 0.24])("%d m early, and stops, is not run into", async (short) => {
    const deployment = await deploymentOf({ layout: row(1.3), jobs, vehicles, parking: undefined });
    const world = await BuiltWorld.of(deployment, { kinds: ["strict"], speeds: [1] });
    const [first] = world.agvs;
    await world.until(() => Math.abs(first.position.x - 6 * 1.3) < 1e-6 || first.position.x > 6 * 1.3);
    first.position = first.agv.position = { x: 6 * 1.3 - short, y: 0 };
    world.queue = world.queue.filter(({ topic }) => !topic.endsWith("/a/state"));
    first.agv.paused = true;
    first.agv.report();
    await world.pass(30);
    // The one behind may stop as far beyond its own node.
    expect(gapOf(world) - deployment.site.tolerance).toBeGreaterThanOrEqual(1);
    expect(gapOf(world)).toBeLessThan(4);
  });
});

test("with --cell-size, orders have nodes on the file's track, and each piece has its edge's limits", async () => {
  const layout = hall({ "b-c": { maxSpeed: 0.7 } });
  const world = await BuiltWorld.of(await deploymentOf({ layout, cellSize: 1 }));
  for (const [id, to] of ["b", "c", "d", "p3"].entries()) world.ask("owner-Acme", { id, vehicle: 1, to });
  world.ask("owner-Bolt", { id: 9, to: "s2" });
  await world.pass(5);
  await world.restart(world.manager);
  await world.expectSound();
  const orders = world.ordersTo(world.agvs[0]);
  const edges = new Map(orders.flatMap((it) => it.edges).map((it) => [it.edgeId, it]));
  const nodes = new Map(orders.flatMap((it) => it.nodes).map((it) => [it.nodeId, it.nodePosition]));
  // The edge from a to b has a required action.
  expect([edges.has("a-b"), edges.has("b-c")]).toEqual([true, false]);
  expect(edges.get("b-c.2")).toMatchObject({ startNodeId: "b-c.1", endNodeId: "b-c.2", maxSpeed: 0.7 });
  expect(nodes.get("b-c.2")).toMatchObject({ x: 6, y: 8, mapId: "hall" });
  const { trajectory, endNodeId } = edges.get("c-d.3");
  const { x, y } = nodes.get(endNodeId);
  const along = (8 - y) / 8;
  expect(x).toBeCloseTo(8 + 8 * along * (1 - along), 1);
  expect([trajectory.degree, trajectory.controlPoints.at(-1)]).toEqual([1, { x, y }]);
  expect([world.agvs[0].position, world.agvs[0].agv.rejected]).toEqual([point("p3"), []]);
});
