import type { SiteController } from "../control/controller.js";
import type { TaskProblem } from "../robots/robots.js";

/** A task under way, and how many of its places the controller has been given. */
interface Progress {
  readonly places: readonly number[];
  given: number;
}

/** Gives each robot of a problem the next place of its task whenever it has no job, and its next task after the last. */
export class TaskFeed {
  done = 0;
  private readonly underWay = new Map<number, Progress>();
  /** How many tasks have been taken, in all and by each robot. */
  private taken = 0;
  private readonly takenBy: number[];

  /** @param isEndless Whether the run has a set length, without which a list that repeats is gone through once. */
  constructor(
    private readonly problem: TaskProblem,
    private readonly isEndless: boolean,
  ) {
    this.takenBy = problem.starts.map(() => 0);
  }

  /** @param robots Those on the floor, by rising id. */
  submit(controller: SiteController, robots: readonly { readonly id: number }[]): void {
    for (const { id } of robots) {
      if (controller.view(id).open.length > 0) continue;
      const task = this.progressOf(id);
      if (task) controller.submit({ vehicles: [id], to: [task.places[task.given++]] });
    }
  }

  private progressOf(id: number): Progress | undefined {
    const last = this.underWay.get(id);
    if (last && last.given < last.places.length) return last;
    this.done += Number(this.underWay.delete(id));
    const { starts, tasks, isRoundRobin, repeats } = this.problem;
    const index = isRoundRobin ? this.takenBy[id - 1] * starts.length + id - 1 : this.taken;
    if (index >= tasks.length && !(repeats && this.isEndless)) return undefined;
    this.taken++;
    this.takenBy[id - 1]++;
    const next = { places: tasks[index % tasks.length], given: 0 };
    this.underWay.set(id, next);
    return next;
  }
}
