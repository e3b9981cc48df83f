import * as Schema from "effect/Schema";
import { InputError } from "../../io/input-error.js";
import type { BuiltFloor } from "../floor/floor.js";
import { NO_GOAL } from "./plan.js";
import type { Timetable } from "./timetable.js";

const Whole = Schema.Int;
const Wholes = Schema.Array(Whole);

/** All that a coordinator knows, as plain JSON. Its size depends on the robots and their open jobs alone. */
export const OrderSnapshot = Schema.Struct({
  version: Schema.Literal(1),
  now: Whole,
  changes: Whole,
  closed: Wholes,
  blocked: Wholes,
  robots: Schema.Array(
    Schema.Struct({
      id: Whole,
      fleet: Whole,
      owner: Schema.optional(Schema.String),
      jobs: Schema.Array(
        Schema.Struct({
          goal: Whole,
          weight: Schema.Finite,
          dwell: Schema.optional(Whole),
          start: Schema.optional(Whole),
          key: Schema.optional(Schema.String),
        }),
      ),
      route: Schema.Struct({
        moves: Schema.Array(Schema.Struct({ edge: Whole, place: Whole, start: Whole, end: Whole })),
        goal: Whole,
      }),
      released: Whole,
      since: Whole,
      dwellsUntil: Whole,
      held: Schema.Boolean,
      atGoal: Schema.Boolean,
      expected: Whole,
      putBack: Whole,
      failedAt: Whole,
      failures: Whole,
      retryAt: Whole,
    }),
  ),
});
export type OrderSnapshot = typeof OrderSnapshot.Type;

type SavedRobot = OrderSnapshot["robots"][number];

const fits = (
  { places, edges, fleets }: BuiltFloor,
  { route: { moves, goal }, fleet, jobs }: SavedRobot,
): boolean =>
  moves.length > 0 &&
  moves.every(({ edge, place }, i) => place in places && (i === 0 || edge in edges)) &&
  fleet in fleets &&
  jobs.every((job) => job.goal in places) &&
  (goal === NO_GOAL || (goal in moves && moves[goal].place === jobs.at(0)?.goal));

/** Fills an empty timetable. The routes, and each move that had been released, go through the kernel's check again. */
export function restoreRobots(table: Timetable, robots: readonly SavedRobot[]): void {
  const invalid = new InputError(
    "the stored passing order is not valid on this floor; was the layout changed?",
  );
  const restored = robots.map((saved) => {
    if (!fits(table.floor, saved) || table.robots.has(saved.id)) throw invalid;
    const robot = { ...saved, jobs: saved.jobs.slice(), released: 0, steps: table.edges.stepsAt(undefined) };
    table.robots.set(robot.id, robot);
    table.try(robot, robot.route);
    return robot;
  });
  if (!table.commit()) throw invalid;
  restored.forEach((robot, i) => {
    while (robot.released < robots[i].released) if (!table.release(robot)) throw invalid;
    robot.since = robots[i].since;
  });
}
