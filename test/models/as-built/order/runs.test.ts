import { expect, test } from "vitest";
import { placedFleet } from "../../../../models/as-built/fleet/starting-fleet.js";
import { buildFloor } from "../../../../models/as-built/floor/build.js";
import { allParking } from "../../../../models/as-built/floor/parking.js";
import { Coordinator } from "../../../../models/as-built/order/coordinator.js";
import { parseFloor } from "../../../../models/index.js";
import { seeded } from "../../../../models/math/random.js";
import { buildingLevel, json, plantModel, rmfSiteOf, SMALL } from "../../layouts/sites.js";
import { randomGraph } from "../floor/graphs.js";
import { nav, runOn } from "../simulation/runs.js";

const passing = { is_passthrough_point: true };
const DOOR = nav({ A: [0, 0], B: [8, 0], c: [0, 5], in: [3, 5, passing], out: [5, 5, passing], d: [8, 5] }, [
  "A-B",
  "A-c",
  "c-in",
  ["in-out", { door_name: "fire" }],
  "out-d",
  "d-B",
]);
const barred = ({ places }) => places.filter(({ noWaiting }) => noWaiting).map(({ x }) => x);

test("nobody parks, lives or ends a job in a doorway", () => {
  const { floor, parseJobs } = parseFloor(DOOR);
  expect(barred(floor)).toEqual([3, 5, 4]);
  expect([...allParking(floor).places, ...floor.stations].filter((it) => floor.places[it].noWaiting)).toEqual(
    [],
  );
  expect(() => placedFleet({ floor, jobs: parseJobs("from,to\nA,in") })).toThrow("a job stops at in");
  expect(() => parseFloor(DOOR, "site", { vehicles: [{ id: 1, home: "in" }] })).toThrow("lets no robot wait");
});

test("each format says where robots may only pass", () => {
  const report = plantModel(SMALL).replace("HALT_POSITION", "REPORT_POSITION");
  expect(barred(parseFloor(report).floor)).toEqual([0]);
  const level = buildingLevel(SMALL);
  const first = level.vertices.push([90, 20, 0, ""], [90, -20, 0, ""]) - 2;
  level.doors = [[first, first + 1, { name: [1, "fire"] }]];
  const site = rmfSiteOf(SMALL);
  Object.assign(site.levels[1].anchors, { 80: { Translate2D: [4.5, 1] }, 81: { Translate2D: [4.5, -1] } });
  site.levels[1].doors = { 82: { anchors: [80, 81] } };
  for (const file of [{ name: "hall", levels: { L1: level } }, site])
    expect(barred(parseFloor(json(file), "site", { cellSize: 3 }).floor)).toEqual([3, 6]);
});

test("a run is released only when the place beyond it is free", () => {
  const { floor, placeOf } = parseFloor(DOOR, "site", { ownNodes: true });
  const coordinator = new Coordinator(floor, { parking: [["c", "d", "B"].map(placeOf)] });
  for (const [id, from, to] of [
    [1, "d", "B"],
    [2, "c", "d"],
  ]) {
    coordinator.add({ id, place: placeOf(from) });
    coordinator.assign(id, { goal: placeOf(to), weight: 1 });
  }
  coordinator.update(0);
  expect([coordinator.releaseRun(2), coordinator.waitsFor(2), coordinator.releaseRun(1).length]).toEqual([
    [],
    1,
    1,
  ]);
  coordinator.arrive(1, 5);
  expect(coordinator.releaseRun(2).map((edge) => floor.places[floor.edges[edge].to].name)).toEqual([
    "in",
    "out",
    "d",
  ]);
});

test("in a run, a robot waits before the door while the place beyond it is taken", () => {
  const jobs = "id,from,to,start\n1,d,B,20\n2,c,d,0";
  const breakdowns = [{ robot: 1, at: 1, steps: 25 }];
  const { cellsOf, summary } = runOn(DOOR, jobs, { breakdowns, read: { ownNodes: true } });
  const stepsAt = (x) => cellsOf(2).filter((cell) => cell.x === x && cell.y === 5).length;
  // A robot counts as at a place until it reports the next.
  expect([summary.arrived, stepsAt(3), stepsAt(5)]).toEqual([2, 2, 3]);
});

test("on random floors with late robots, no release ends where a robot may not wait, and every job gets done", () => {
  let runs = 0;
  for (let seed = 1; seed <= 25; seed++) {
    const random = seeded(seed);
    const graph = randomGraph(seed, 12, 14);
    const nodes = graph.nodes.map((node) => ({ ...node, noWaiting: random(4) === 0 }));
    const floor = buildFloor({ ...graph, nodes }, { ownNodes: true, clearance: 0.2 });
    const { length } = allParking(floor).places;
    if (length < 2) continue;
    const { robots, parking, stations } = placedFleet({ floor, robots: Math.min(4, length) });
    const coordinator = new Coordinator(floor, { parking });
    for (const { id, from, fleet } of robots) {
      coordinator.add({ id, place: from, fleet });
      for (let i = 0; i < 4; i++)
        coordinator.assign(id, {
          goal: stations[fleet][random(stations[fleet].length)],
          weight: 1 + random(9),
        });
    }
    const left = () => robots.flatMap(({ id }) => coordinator.view(id).jobs);
    for (let now = 0; now < 1500 && left().length > 0; now++) {
      coordinator.update(now);
      for (const { id } of robots) {
        const run = random(3) > 0 ? coordinator.releaseRun(id) : [];
        if (run.length > 0)
          expect(floor.places[floor.edges[run.at(-1)].to].noWaiting, `seed ${seed}`).toBe(false);
        if (run.length > 1) runs++;
        if (coordinator.view(id).released.length > 0 && random(3) > 0) coordinator.arrive(id, now + 1);
      }
    }
    expect([seed, left(), coordinator.refusals]).toEqual([seed, [], 0]);
  }
  expect(runs).toBeGreaterThan(20);
});
