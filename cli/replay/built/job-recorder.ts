import type { BuiltTraceStep } from "../../../models/as-built/control/trace.js";
import { addTo } from "../../../models/math/lists.js";
import { kindOf } from "../kinds.js";
import type { RecordedJob } from "./recording.js";

/** Follows each job of a trace from the line that gives it out to the line on which it is over. */
export class JobRecorder {
  readonly all: RecordedJob[] = [];
  /** By the robot's id. */
  private readonly open = new Map<number, RecordedJob[]>();

  note(line: BuiltTraceStep, t: number, indexOf: (id: number) => number): void {
    const { at, done = [], cancelled = [], dropped = [], added = [], resumed = [], jobs = [] } = line;
    for (const id of done) this.end(id, t);
    for (const id of cancelled) this.end(id, t, "cancelled");
    for (const id of dropped) this.end(id, t, "dropped");
    // An older trace lists a job again when its robot is put back on the floor, and says nothing of one that was dropped.
    const isRelisted = ({ robot, to }: (typeof jobs)[number]): boolean =>
      added.includes(robot) && this.open.get(robot)?.at(0)?.to === to;
    const goOn = [...resumed, ...jobs.filter(isRelisted).map(({ robot }) => robot)];
    for (const id of added) if (!goOn.includes(id)) this.end(id, t, "dropped");
    for (const { robot, to, weight, via, loaded } of jobs.filter((it) => !isRelisted(it))) {
      const job = { robot: indexOf(robot), to, kind: kindOf(weight), given: t, via, loaded };
      this.all.push(job);
      addTo(this.open, robot, job);
    }
    for (const [id, jobs] of this.open) if (jobs[0]?.via === at[id] && id in at) jobs[0].picked ??= t;
  }

  private end(id: number, ended: number, undone?: RecordedJob["undone"]): void {
    Object.assign(this.open.get(id)?.shift() ?? {}, { ended, undone });
  }
}
