// Renumbers the passing order into a forecast: when each move would start if nobody were late from now on.
import { edgeResource } from "../floor/floor.js";
import { setSteps, type PlannedRobot } from "./plan.js";
import { endOfRun } from "./runs.js";
import type { Timetable } from "./timetable.js";

/** When the robot's present move will end. One that is overdue is expected to take as long again. */
function endOfPresentMove({ now, horizon }: Timetable, { route, since, held, steps }: PlannedRobot): number {
  const due = since + steps[route.moves[1].edge];
  return held ? horizon : due > now ? due : now + 1 + (now - due);
}

/** Whether the robot is earlier or later than its forecast. */
export function isOffForecast(table: Timetable, robot: PlannedRobot): boolean {
  const next = robot.route.moves.at(1);
  if (!next) return false;
  return robot.released > 0 ? next.end !== endOfPresentMove(table, robot) : next.start < table.ready(robot);
}

/** One robot's way through the sweep. */
interface Progress {
  readonly robot: PlannedRobot;
  /** The first resource of its layer. */
  readonly offset: number;
  /** Its next move, and the last of the run that is under way. */
  index: number;
  last: number;
  /** The step from which it holds that run, which is `RELEASED` for released moves. */
  from: number;
}

/** Stands for a stay that has begun. Unlike `-Infinity`, it is a number that needs no box. */
const RELEASED = -1;

/** It times the moves in place and lists every stay anew, so no route may be on trial. */
export class Forecaster {
  /** By resource: the end of its last stay so far. */
  private readonly freeAt: Float64Array;

  constructor(private readonly table: Timetable) {
    this.freeAt = new Float64Array(table.closures.length);
  }

  renumber(): void {
    const { table } = this;
    this.freeAt.fill(0);
    table.stays.clearAll();
    const all = [...table.robots.values()].map((robot) => this.afterReleased(robot));
    const turns = Float64Array.from(
      all,
      ({ robot, index }) => robot.route.moves.at(index)?.start ?? Infinity,
    );
    // In the order of the old turns, every stay that goes before a move has been given its end by then.
    for (let turn = -Infinity; turn < Infinity;) {
      let next = Infinity;
      for (let i = 0; i < turns.length; i++) {
        if (turns[i] === turn) turns[i] = this.advance(all[i]);
        if (turns[i] < next) next = turns[i];
      }
      turn = next;
    }
    for (const progress of all) this.leavePlace(progress, Infinity);
  }

  /** Times the robot's next move, and returns the old turn of the one after it. */
  private advance(progress: Progress): number {
    const { table } = this;
    const { robot, offset, index } = progress;
    const { moves, goal } = robot.route;
    const last = endOfRun(table.edges, moves, goal, index);
    let start = table.readyAfter(robot, index - 1, moves[index - 1].end);
    for (let i = index; i <= last; i++)
      start = Math.max(
        start,
        this.clearAt(offset + moves[i].place),
        this.clearAt(offset + edgeResource(table.floor, moves[i].edge)),
      );
    this.time(progress, start, start + robot.steps[moves[index].edge], last);
    return index + 1 < moves.length ? moves[index + 1].start : Infinity;
  }

  /** Released moves wait for nobody. */
  private afterReleased(robot: PlannedRobot): Progress {
    const { route, released, steps } = robot;
    const offset = this.table.heldBy(robot, 0);
    const progress: Progress = { robot, offset, index: 1, last: released, from: RELEASED };
    for (let end = 0; progress.index <= released;) {
      const { edge, start } = route.moves[progress.index];
      end = progress.index === 1 ? endOfPresentMove(this.table, robot) : end + steps[edge];
      this.time(progress, Math.min(start, end - 1), end, released);
    }
    return progress;
  }

  private clearAt(resource: number): number {
    const { table, freeAt } = this;
    const step = table.closures[resource] > 0 ? Math.max(table.horizon, freeAt[resource]) : freeAt[resource];
    return table.edges.hasConflicts[resource] ? Math.max(step, this.conflictsClearAt(resource)) : step;
  }

  private conflictsClearAt(resource: number): number {
    let step = 0;
    for (const other of this.table.floor.conflicts[resource]) step = Math.max(step, this.freeAt[other]);
    return step;
  }

  /** Gives the robot's next move its steps. `last` is the index of the last move of its run. */
  private time(progress: Progress, start: number, end: number, last: number): void {
    const { table } = this;
    const move = setSteps(progress.robot.route.moves[progress.index], start, end);
    this.leavePlace(progress, end);
    // All of a run is held from the start of its first move.
    if (progress.index++ > progress.last) {
      progress.from = move.start;
      progress.last = last;
    }
    const along = progress.offset + edgeResource(table.floor, move.edge);
    if (table.edges.hasConflicts[along]) this.addStay(progress, along, end);
    else this.freeAt[along] = end;
  }

  private leavePlace(progress: Progress, step: number): void {
    this.addStay(progress, progress.offset + progress.robot.route.moves[progress.index - 1].place, step);
  }

  /** The stays on a resource end in their order, so each is added at the end of its list. */
  private addStay({ robot, from }: Progress, resource: number, to: number): void {
    this.table.stays.add(resource, robot.id, from === RELEASED ? -Infinity : from, to);
    this.freeAt[resource] = to;
  }
}
