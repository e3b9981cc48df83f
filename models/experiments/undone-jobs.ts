// A summary counts only the jobs that were done, so a job that is held up to the end of a run would cost nothing.
import type { BuiltFloor } from "../as-built/floor/floor.js";
import { Distances } from "../as-built/order/distances.js";
import { edgeTable } from "../as-built/order/edge-table.js";
import type { BuiltTraceHeader, BuiltTraceStep } from "../as-built/control/trace.js";
import { sum } from "../math/statistics.js";

interface UndoneJob {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
  readonly dwell: number;
  /** The step from which it counts, which is after the stop for the job before. */
  readonly since: number;
  /** Where its robot was last seen on a place, and when. */
  place: number;
  seen: number;
}

/** Follows a trace, and knows the jobs that are under way at its last line. */
export class UndoneJobs {
  private readonly jobs = new Map<number, UndoneJob>();
  private readonly distances: Distances;

  constructor(
    floor: BuiltFloor,
    private readonly robots: BuiltTraceHeader["robots"],
  ) {
    this.distances = new Distances(edgeTable(floor));
  }

  step({ t, at, done = [], moving = {}, jobs = [] }: BuiltTraceStep): void {
    const given = jobs.map(({ robot, to, weight, dwell = 0 }) => {
      const since = t + (this.jobs.get(robot)?.dwell ?? 0);
      return [robot, { from: at[robot], to, weight, dwell, since, place: at[robot], seen: t }] as const;
    });
    for (const robot of done) this.jobs.delete(robot);
    for (const [robot, job] of given) this.jobs.set(robot, job);
    for (const [robot, job] of this.jobs) if (!(robot in moving)) [job.place, job.seen] = [at[robot], t];
  }

  /** The sum, over one owner's jobs under way, of the weight times the steps that each has lost so far. */
  weightedDelay(owner: string): number {
    const delays = this.robots.map(({ id, fleet = 0, owner: own }) => {
      const job = this.jobs.get(id);
      if (!job || own !== owner) return 0;
      const left = this.distances.to(job.to, { fleet });
      return job.weight * Math.max(0, job.seen - job.since - (left[job.from] - left[job.place]));
    });
    return sum(delays);
  }
}
