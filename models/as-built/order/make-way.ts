// Robots that would stand in a job's way for good are sent aside.
import { NumberQueue } from "../../math/number-queue.js";
import { edgeResource } from "../floor/floor.js";
import { arrivalOf, isUnderWay, isUnplanned, mobilityFor, releasedPlace, type PlannedRobot } from "./plan.js";
import type { Planner } from "./planner.js";
import { NEARER } from "./search.js";
import type { Timetable } from "./timetable.js";

/** A way to a job's goal. */
export interface Way {
  /** Those on which a standing robot would block it, and others in conflict with it. */
  readonly resources: ReadonlySet<number>;
  /** The robots that stand in it for good, in the order in which they are met. */
  readonly blockers: readonly PlannedRobot[];
}

/** The steps of detour that are taken rather than send a robot aside. */
const COST_OF_ASKING = 3;

/** Visits the robots that, by the forecast, will stand in conflict with a resource for good or for long. */
function eachStanding(
  table: Timetable,
  resource: number,
  robot: PlannedRobot,
  visit: (other: PlannedRobot) => void,
): void {
  table.eachRival(resource, robot, ({ robot: other, from, to }) => {
    if (to === Infinity || (from < table.soon && to > table.soon)) visit(other);
  });
}

/** The best way to the robot's goal if those that `mayAsk` step aside. It keeps off closures and all other robots. */
export function wayThrough(
  { table, distances }: Planner,
  robot: PlannedRobot,
  mayAsk: (other: PlannedRobot) => boolean,
): Way | undefined {
  const { floor, edges } = table;
  const [start, { goal }] = [releasedPlace(robot), robot.jobs[0]];
  const mobility = mobilityFor(robot, 0);
  const left = distances.to(goal, mobility);
  const toll = (resource: number): number => {
    let steps = table.isClosed(robot, resource) ? Infinity : 0;
    if (!table.mayBeHeldLong(resource, robot)) return steps;
    eachStanding(
      table,
      resource,
      robot,
      (other) => (steps += !other.held && mayAsk(other) ? COST_OF_ASKING : Infinity),
    );
    return steps;
  };
  const { first, edge: leaving, next } = edges.leaving[edges.accessOf(mobility)];
  const costs = new Float64Array(floor.places.length).fill(Infinity);
  const cameBy = new Int32Array(floor.places.length);
  const isExpanded = new Uint8Array(floor.places.length);
  const queue = new NumberQueue();
  costs[start] = 0;
  for (let place: number | undefined = start; place !== goal; place = queue.pop()) {
    if (place === undefined) return undefined;
    if (isExpanded[place]) continue;
    isExpanded[place] = 1;
    for (let k = first[place]; k < first[place + 1]; k++) {
      const edge = leaving[k];
      const to = next[k];
      const least: number = costs[place] + robot.steps[edge];
      if (left[to] === Infinity || isExpanded[to] || least >= costs[to]) continue;
      const cost = least + toll(to) + toll(edgeResource(floor, edge));
      if (cost >= costs[to]) continue;
      costs[to] = cost;
      cameBy[to] = edge;
      queue.push(to, cost + left[to] * NEARER);
    }
  }
  const used = [goal];
  for (let place = goal; place !== start; place = edges.from[cameBy[place]])
    used.push(edgeResource(floor, cameBy[place]), edges.from[cameBy[place]]);
  const blockers = new Set<PlannedRobot>();
  for (const resource of used.reverse()) {
    const here: PlannedRobot[] = [];
    eachStanding(table, resource, robot, (other) => here.push(other));
    for (const other of here.sort((a, b) => a.id - b.id)) blockers.add(other);
  }
  const held = used.map((resource) => table.heldBy(robot, resource));
  return { resources: new Set(held.flatMap((it) => [it, ...floor.conflicts[it]])), blockers: [...blockers] };
}

/** Tries a new route for one blocker. A job that waits for nothing unusual is not put back by it. */
function sendAside(
  planner: Planner,
  blocker: PlannedRobot,
  vacate: ReadonlySet<number>,
  isNeeded: boolean,
): boolean {
  const { table } = planner;
  const arrival = arrivalOf(blocker.route);
  const before = arrival < table.soon ? arrival + 1 : Infinity;
  const route =
    !blocker.held &&
    planner.plan(blocker, { vacate, before, anywhere: isNeeded || planner.endsOffParking(blocker) });
  if (route) table.try(blocker, route);
  return Boolean(route);
}

/**
 * Tries routes that take the blockers off the way, for as many as can find one. A blocker gives up having a parking place
 * at the end of its route only if the job `isNeeded`, that is, has no other route.
 */
export function makeWay(planner: Planner, { resources, blockers }: Way, isNeeded: boolean): void {
  // One may have to leave before another can. The furthest goes first, as it is least likely to be shut in.
  let left = blockers.toReversed();
  for (let before = Infinity; left.length > 0 && left.length < before;) {
    before = left.length;
    left = left.filter((blocker) => !sendAside(planner, blocker, resources, isNeeded));
  }
}

export const isIdle = (robot: PlannedRobot): boolean => !isUnderWay(robot);

/**
 * For a robot that stands for want of a route, the first whose route meets its shortest way. Others that stand for
 * the same reason are passed over, since the two do not wait for each other: making way will part them.
 */
export function firstInTheWay({ table, distances }: Planner, robot: PlannedRobot): PlannedRobot | undefined {
  const lacksRoute = (it: PlannedRobot): boolean =>
    it.route.moves.length === 1 && !it.held && isUnplanned(it, table.now);
  const met: PlannedRobot[] = [];
  for (const edge of lacksRoute(robot)
    ? distances.way(releasedPlace(robot), robot.jobs[0].goal, mobilityFor(robot, 0))
    : []) {
    for (const resource of [table.edges.to[edge], edgeResource(table.floor, edge)])
      table.eachRival(resource, robot, (stay) => lacksRoute(stay.robot) || met.push(stay.robot));
    if (met.length > 0) break;
  }
  return met.sort((a, b) => a.id - b.id).at(0);
}
