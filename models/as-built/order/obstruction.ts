// What keeps a robot from its next move, for telling people. Nothing here changes a route.
import { edgeResource } from "../floor/floor.js";
import { isUnplanned, mobilityFor, releasedPlace, type PlannedRobot } from "./plan.js";
import type { Planner } from "./planner.js";
import type { HeldContest, RouteHistory, WaitCause } from "./route-history.js";
import { endOfRun } from "./runs.js";

export interface Obstruction {
  readonly state: "waiting" | "closed" | "blocked" | "no-route";
  readonly waitsFor?: number;
  /** The places in dispute, or the two ends of the edge that cannot be entered. */
  readonly stretch?: readonly number[];
  readonly cause?: WaitCause;
  readonly contest?: HeldContest;
}

export class Obstructions {
  /** A wait keeps its stretch and its cause while neither route changes, though the other robot drives on. */
  private readonly waits = new WeakMap<PlannedRobot, { key: string; wait: Obstruction }>();

  constructor(
    private readonly planner: Planner,
    private readonly closed: ReadonlySet<number>,
    private readonly history?: RouteHistory,
  ) {}

  /** @param other The robot that it waits for, if there is any. */
  of(robot: PlannedRobot, other: PlannedRobot | undefined): Obstruction | undefined {
    const { table, distances } = this.planner;
    const { route, released, jobs } = robot;
    // It has done a job since the last update, so nothing has been tried for the next.
    if (robot.atGoal) return undefined;
    if (route.moves.length > released + 1) {
      const last = endOfRun(table.edges, route.moves, route.goal, released + 1);
      const run = route.moves.slice(released + 1, last + 1).map(({ edge }) => edge);
      return this.closureOn(robot, run) ?? (other && this.waitFor(robot, other));
    }
    if (!isUnplanned(robot, table.now)) return undefined;
    const way = distances.way(releasedPlace(robot), jobs[0].goal, mobilityFor(robot, 0));
    return { state: "no-route", waitsFor: other?.id, stretch: this.closureOn(robot, way)?.stretch };
  }

  private closureOn(robot: PlannedRobot, edges: readonly number[]): Obstruction | undefined {
    const { table } = this.planner;
    const { floor } = table;
    const edge = edges.find(
      (it) => table.isClosed(robot, edgeResource(floor, it)) || table.isClosed(robot, floor.edges[it].to),
    );
    if (edge === undefined) return undefined;
    const { from, to } = floor.edges[edge];
    return { state: this.closed.has(edge) ? "closed" : "blocked", stretch: [from, to] };
  }

  private waitFor(robot: PlannedRobot, other: PlannedRobot): Obstruction {
    const { history } = this;
    const { soon } = this.planner.table;
    const next = robot.route.moves[robot.released + 1];
    const isPutOff = next.start >= soon;
    const versions = [robot, other].map((it) => history?.versionOf(it));
    const key = [other.id, next.edge, robot.route.moves.length, isPutOff, ...versions].join();
    const known = this.waits.get(robot);
    if (history && known?.key === key) return known.wait;
    const { stretch, firstMove } = this.dispute(robot, other);
    // If the other is to be gone in good time, it is not what puts this robot's route off.
    const isLast = isPutOff && firstMove > other.released && other.route.moves.every(({ end }) => end < soon);
    const why = isLast ? { cause: "put-off" as const } : history?.causeOf(robot, other, firstMove);
    const wait: Obstruction = { state: "waiting", waitsFor: other.id, stretch, cause: "unknown", ...why };
    this.waits.set(robot, { key, wait });
    return wait;
  }

  /** The robot's next places on which the other comes first, and the index of the other's first move among them. */
  private dispute(robot: PlannedRobot, other: PlannedRobot): { stretch: number[]; firstMove: number } {
    const { table } = this.planner;
    const { floor } = table;
    const held = (by: PlannedRobot, index: number): number[] => {
      const { edge, place } = by.route.moves[index];
      return (index === 0 ? [place] : [place, edgeResource(floor, edge)]).map((it) => table.heldBy(by, it));
    };
    const firstMoveOn = new Map<number, number>();
    for (let j = other.route.moves.length - 1; j >= 0; j--)
      for (const resource of held(other, j)) firstMoveOn.set(resource, j);
    const { moves, goal } = robot.route;
    const last = goal > robot.released ? goal : moves.length - 1;
    const stretch: number[] = [];
    let firstMove = other.route.moves.length - 1;
    for (let i = robot.released + 1; i <= last; i++) {
      const earlier = held(robot, i)
        .flatMap((resource) => [resource, ...floor.conflicts[resource]])
        .flatMap((resource) => firstMoveOn.get(resource) ?? [])
        .filter((j) => j <= other.released || other.route.moves[j].start < moves[i].start);
      if (earlier.length === 0 && stretch.length > 0) break;
      if (earlier.length > 0) stretch.push(moves[i].place);
      firstMove = Math.min(firstMove, ...earlier);
    }
    return { stretch, firstMove };
  }
}
