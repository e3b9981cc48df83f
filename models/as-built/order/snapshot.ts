// A robot's part of the passing order as plain JSON, and the way back from that.
import * as Schema from "effect/Schema";
import { InputError } from "../../io/input-error.js";
import { Forecaster } from "./forecast.js";
import {
  newRobot,
  NO_GOAL,
  releasedPart,
  timedMove,
  type Goal,
  type NewRobot,
  type PlannedRobot,
  type TimedMove,
} from "./plan.js";
import type { Timetable } from "./timetable.js";

const { Int, optional } = Schema;

export const SavedRoute = Schema.Struct({
  /** The place that the robot last reported, and the edges from there. */
  place: Int,
  edges: Schema.Array(Int),
  /** The turns that the kernel has accepted: that of the first edge, and then how much each rises. `-n` repeats a rise n times. */
  turns: Schema.Array(Int),
  /** How many of the edges are released, and after how many the robot is at its first goal. */
  released: Int,
  goal: optional(Int),
  /** The steps that yielding has cost its present job. */
  putBack: Int,
  /** Whether that job has held a contest as the newcomer. */
  hasBid: optional(Schema.Boolean),
});
export type SavedRoute = typeof SavedRoute.Type;

export interface SavedRobot extends Omit<NewRobot, "place">, Pick<PlannedRobot, "held" | "dwellsUntil"> {
  readonly jobs: readonly Goal[];
  readonly route: SavedRoute;
}

/** Most moves take as long as the one before, so this makes a long route's turns short. */
function withRepeats(rises: readonly number[]): number[] {
  const short: number[] = [];
  rises.forEach((rise, i) => {
    if (rise !== rises[i - 1]) short.push(rise);
    else if (short[short.length - 1] < 0) short[short.length - 1]--;
    else short.push(-1);
  });
  return short;
}

const withoutRepeats = (short: readonly number[], most: number): number[] =>
  short.flatMap((it, i) => (it < 0 ? new Array<number>(Math.min(-it, most)).fill(short[i - 1]) : it));

/** The kernel's turns change only with a proposal, while the forecast changes whenever a robot is late. */
export function savedRouteOf({ order }: Timetable, robot: PlannedRobot): SavedRoute {
  const { id, route, released, putBack } = robot;
  const { legAt, reached } = order.routeOf(id);
  const edges = route.moves.slice(1).map(({ edge }) => edge);
  const turns = edges.map((_, i) => legAt(reached + i + 1).turn - (i === 0 ? 0 : legAt(reached + i).turn));
  const goal = route.goal === NO_GOAL ? undefined : route.goal;
  const hasBid = robot.hasBid || undefined;
  return { place: route.moves[0].place, edges, turns: withRepeats(turns), released, goal, putBack, hasBid };
}

const invalid = (): InputError =>
  new InputError("the stored passing order is not valid on this floor; was the layout changed?");

function robotOf({ floor, edges: table, now }: Timetable, saved: SavedRobot): PlannedRobot {
  const { jobs, held, dwellsUntil, fleet = 0, speed } = saved;
  const { place, edges, released, goal = NO_GOAL, putBack } = saved.route;
  const turns = withoutRepeats(saved.route.turns, edges.length);
  const fits =
    place in floor.places &&
    fleet in floor.fleets &&
    edges.every((edge) => edge in floor.edges) &&
    jobs.every((job) => job.goal in floor.places) &&
    turns.length === edges.length &&
    turns.every(Number.isInteger) &&
    released >= 0 &&
    released <= edges.length;
  if (!fits) throw invalid();
  const robot = newRobot({ ...saved, place }, table.stepsAt(speed));
  const moves: TimedMove[] = [...robot.route.moves];
  let start = 0;
  edges.forEach((edge, i) => {
    start += turns[i];
    moves.push(timedMove(edge, floor.edges[edge].to, start, start + robot.steps[edge]));
  });
  if (goal !== NO_GOAL && !(goal in moves && moves[goal].place === jobs.at(0)?.goal)) throw invalid();
  const hasBid = saved.route.hasBid === true && jobs.length > 0;
  const kept = { jobs: [...jobs], route: { moves, goal }, released, held, dwellsUntil, putBack, hasBid };
  return { ...robot, ...kept, since: now, expected: Infinity };
}

/** Puts the routes, and each move that had been released, through the kernel's check. If it refuses, nothing changes. */
function tryRobots(table: Timetable, robots: readonly PlannedRobot[]): boolean {
  const fresh = robots.map(({ route, ...rest }) => {
    const robot = { ...rest, released: 0, route: { moves: route.moves.slice(0, 1), goal: NO_GOAL } };
    table.robots.set(robot.id, robot);
    table.try(robot, route);
    return robot;
  });
  const releasesAll = (robot: PlannedRobot, i: number): boolean => {
    while (robot.released < robots[i].released) if (!table.release(robot)) return false;
    return true;
  };
  if (table.commitStored() && fresh.every(releasesAll)) return true;
  for (const robot of fresh) table.remove(robot);
  return false;
}

/**
 * Fills an empty timetable. Under conflicts that the order was not made for, only what was released is kept.
 * @throws InputError if even that is in conflict.
 */
export function restoreRobots(table: Timetable, saved: readonly SavedRobot[]): void {
  if (new Set(saved.map(({ id }) => id)).size < saved.length) throw invalid();
  const robots = saved.map((robot) => robotOf(table, robot));
  const cutShort = (robot: PlannedRobot): PlannedRobot => ({ ...robot, route: releasedPart(robot) });
  if (!tryRobots(table, robots) && !tryRobots(table, robots.map(cutShort))) throw invalid();
  // Stored turns give the order, but are no steps.
  new Forecaster(table).renumber();
}
