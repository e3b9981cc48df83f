// When a route is replaced, those that waited for it can go earlier, and then those that waited for them.
// This gives the forecast that renumbering would, and touches only the moves that change.
import { NumberQueue } from "../../math/number-queue.js";
import { edgeResource } from "../floor/floor.js";
import { firstStartingFrom, type PlannedRobot, type TimedMove } from "./plan.js";
import { endOfRun } from "./runs.js";
import type { Timetable, Trial } from "./timetable.js";

export class Slack {
  private noted: Trial[] = [];
  /** The robots with a run that may be able to start earlier, and their indices by the start of that run. */
  private readonly woken: PlannedRobot[] = [];
  private readonly queue = new NumberQueue();

  constructor(private readonly table: Timetable) {}

  /** These routes are about to come into force. */
  note(trials: readonly Trial[]): void {
    for (const trial of trials) this.noted.push(trial);
  }

  forget(): void {
    this.noted = [];
  }

  /** Brings forward every move that the noted routes leave free to start earlier. */
  takeUp(): void {
    const { table, queue } = this;
    if (this.noted.length === 0) return;
    for (const { robot, before } of this.noted) {
      before.moves.forEach((_, i) => i > 0 && this.wakeAfter(robot, before.moves, i));
      if (table.robots.get(robot.id) === robot) this.wakeAtWaits(robot);
    }
    this.forget();
    // In the order of the old starts, all that a move waits for has been brought forward before it.
    while (queue.least < Infinity) {
      const start = queue.least;
      this.retime(this.woken[queue.pop() as number], start);
    }
    this.woken.length = 0;
  }

  private wake(robot: PlannedRobot, start: number): void {
    this.queue.push(this.woken.push(robot) - 1, start);
  }

  private wakeAtWaits(robot: PlannedRobot): void {
    const { moves } = robot.route;
    for (let i = robot.released + 1; i < moves.length; i++)
      if (i === 1 || moves[i].start !== moves[i - 1].end) this.wake(robot, moves[i].start);
  }

  /** Queues the robots that set out just as this move ends, onto what it frees. */
  private wakeAfter(robot: PlannedRobot, moves: readonly TimedMove[], index: number): void {
    const { floor, edges } = this.table;
    const { edge, end } = moves[index];
    const left = this.table.heldBy(robot, moves[index - 1].place);
    const along = this.table.heldBy(robot, edgeResource(floor, edge));
    this.wakeOn(left, end);
    if (edges.hasConflicts[left]) for (const other of floor.conflicts[left]) this.wakeOn(other, end);
    if (!edges.hasConflicts[along]) return;
    this.wakeOn(along, end);
    for (const other of floor.conflicts[along]) this.wakeOn(other, end);
  }

  private wakeOn(resource: number, step: number): void {
    const { first, end, from, robot } = this.table.stays;
    for (let stay = first[resource]; stay < end[resource] && from[stay] <= step; stay++)
      if (from[stay] === step) this.wake(this.table.robots.get(robot[stay]) as PlannedRobot, step);
  }

  /** Starts the robot's run that is due at `due` as early as it can. */
  private retime(robot: PlannedRobot, due: number): void {
    const { table } = this;
    const { floor } = table;
    const { moves, goal } = robot.route;
    const first = firstStartingFrom(robot.route, due);
    if (first <= robot.released || moves.at(first)?.start !== due) return;
    const last = endOfRun(table.edges, moves, goal, first);
    let start = table.readyAfter(robot, first - 1, moves[first - 1].end);
    for (let i = first; i <= last && start < due; i++)
      start = Math.max(
        start,
        this.clearAt(table.heldBy(robot, moves[i].place), due),
        this.clearAt(table.heldBy(robot, edgeResource(floor, moves[i].edge)), due),
      );
    if (start >= due) return;
    for (let i = first; i <= last; i++) this.wakeAfter(robot, moves, i);
    if (last + 1 < moves.length) this.wake(robot, moves[last + 1].start);
    table.bringForward(robot, first, last, start);
  }

  /** When a resource is open, and left by all that go before a move that is due at this step. */
  private clearAt(resource: number, due: number): number {
    const { closures, edges, floor, horizon } = this.table;
    let step = Math.max(closures[resource] > 0 ? horizon : 0, this.lastEnd(resource, due));
    if (edges.hasConflicts[resource])
      for (const other of floor.conflicts[resource]) step = Math.max(step, this.lastEnd(other, due));
    return step;
  }

  private lastEnd(resource: number, due: number): number {
    const { first, end, from, to } = this.table.stays;
    let step = 0;
    for (let stay = first[resource]; stay < end[resource] && from[stay] < due; stay++)
      if (to[stay] <= due && to[stay] > step) step = to[stay];
    return step;
  }
}
