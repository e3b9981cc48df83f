// Renumbers the passing order into a forecast: when each move would start if nobody were late from now on.
import type { PlannedRobot, TimedMove } from "./plan.js";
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

/** One robot's way through the sweep. `moves` is copied when its first number changes. */
interface Progress {
  readonly robot: PlannedRobot;
  moves: readonly TimedMove[];
  index: number;
}

export class Forecaster {
  /** By resource: the end of its last stay so far. */
  private readonly freeAt: Float64Array;

  constructor(private readonly table: Timetable) {
    this.freeAt = new Float64Array(table.closures.length);
  }

  renumber(): void {
    const { table } = this;
    this.freeAt.fill(0);
    const all = [...table.robots.values()].map((robot) => this.afterReleased(robot));
    const turns = Float64Array.from(all, ({ moves, index }) => moves.at(index)?.start ?? Infinity);
    // In the order of the old turns, every stay that goes before a move has been given its end by then.
    for (let turn = -Infinity; turn < Infinity;) {
      let next = Infinity;
      for (let i = 0; i < turns.length; i++) {
        if (turns[i] === turn) turns[i] = this.advance(all[i]);
        if (turns[i] < next) next = turns[i];
      }
      turn = next;
    }
    for (const { robot, moves } of all)
      if (moves !== robot.route.moves) table.renumber(robot, { moves, goal: robot.route.goal });
  }

  /** Times the robot's next move, and returns the old turn of the one after it. */
  private advance(progress: Progress): number {
    const { table } = this;
    const { robot, moves, index } = progress;
    const { edge } = moves[index];
    const ready = table.readyAfter(robot, index - 1, moves[index - 1].end);
    const offset = table.heldBy(robot, 0);
    const last = table.edges.entersRun[moves[index].edge]
      ? endOfRun(table.floor, moves, robot.route.goal, index)
      : index;
    let start = ready;
    for (let i = index; i <= last; i++)
      start = Math.max(
        start,
        this.clearAt(offset + moves[i].place),
        this.clearAt(offset + table.floor.places.length + moves[i].edge),
      );
    this.time(progress, start, start + robot.steps[edge]);
    return index + 1 < moves.length ? moves[index + 1].start : Infinity;
  }

  /** Released moves wait for nobody. */
  private afterReleased(robot: PlannedRobot): Progress {
    const progress: Progress = { robot, moves: robot.route.moves, index: 1 };
    for (let end = 0; progress.index <= robot.released;) {
      const { edge, start } = progress.moves[progress.index];
      end = progress.index === 1 ? endOfPresentMove(this.table, robot) : end + robot.steps[edge];
      this.time(progress, Math.min(start, end - 1), end);
    }
    return progress;
  }

  private clearAt(resource: number): number {
    const { table, freeAt } = this;
    let step = table.closures[resource] > 0 ? Math.max(table.horizon, freeAt[resource]) : freeAt[resource];
    if (table.edges.hasConflicts[resource])
      for (const other of table.floor.conflicts[resource]) step = Math.max(step, freeAt[other]);
    return step;
  }

  private time(progress: Progress, start: number, end: number): void {
    const { table, freeAt } = this;
    const index = progress.index++;
    const move = progress.moves[index];
    const { edge, place } = move;
    const offset = table.heldBy(progress.robot, 0);
    freeAt[offset + table.edges.from[edge]] = freeAt[offset + table.floor.places.length + edge] = end;
    if (start === move.start && end === move.end) return;
    if (progress.moves === progress.robot.route.moves) progress.moves = progress.moves.slice();
    (progress.moves as TimedMove[])[index] = { edge, place, start, end };
  }
}
