import FlatQueue from "flatqueue";
import type { Budget, Path, Planner } from "./plan.js";
import { DOCKED, Traveller } from "./road-map.js";
import { NOBODY, ReservationTable } from "./reservation-table.js";

interface Visit {
  readonly place: number;
  readonly t: number;
  readonly before?: Visit;
}

/** A visit, its entry in the set of those seen, and its entry in the queue. */
const VISIT_BYTES = 112;
/** A step of a path, and its entry in the reservation table. */
const STEP_BYTES = 32;

/** Space-time A*: the earliest arrival that keeps clear of the reservation table. Waiting in the dock always gives one. */
function earliestPath(robot: Traveller, table: ReservationTable, cells: number, budget: Budget): Path {
  const open = new FlatQueue<Visit>();
  const seen = new Set<number>();
  let visit: Visit = { place: DOCKED, t: robot.job.start ?? 0 };
  for (; visit.place !== robot.job.to; visit = open.pop() as Visit) {
    budget.check(seen.size * VISIT_BYTES);
    const t = visit.t + 1;
    for (const place of robot.moves(visit.place)) {
      const key = t * (cells + 1) + place;
      if (seen.size === seen.add(key).size || table.rival(place, t) !== NOBODY) continue;
      const left = robot.stepsLeft(place);
      // Among equals, the one nearest the goal goes first.
      open.push({ place, t, before: visit }, t + left + left / (cells + 2));
    }
  }
  const path = new Array<number>(visit.t + 1).fill(DOCKED);
  for (let it: Visit | undefined = visit; it; it = it.before) path[it.t] = it.place;
  return path;
}

/** Prioritized planning: each robot in turn avoids those before it. Late robots go last, and otherwise job order. */
export const prioritized: Planner = (map, jobs, budget) => {
  const table = new ReservationTable(map, jobs.length);
  const distances = new Int32Array(map.slots.count);
  const paths = new Array<Path>(jobs.length);
  for (const i of [...jobs.keys()].sort((a, b) => (jobs[a].start ?? 0) - (jobs[b].start ?? 0))) {
    paths[i] = earliestPath(new Traveller(map, jobs[i], i, distances), table, map.size, budget);
    table.add(i, paths[i]);
    budget.keep(paths[i].length * STEP_BYTES);
  }
  return paths;
};
