/** What a trace shows. */
export interface TraceVerdict {
  /** No rule is broken, and every robot is home or lifted off, or the run was cut off where its header says. */
  readonly ok: boolean;
  readonly steps: number;
  readonly robots: number;
  /** The trips that ended at their goal, or on a site as built the jobs that did. */
  readonly arrived: number;
  /** On a site as built: the jobs that were given out, and the clearance in metres that the robots were held to. */
  readonly jobs?: number;
  readonly clearance?: number;
  /** Those of the jobs that were cancelled, if any were. */
  readonly cancelled?: number;
  /** The ids of the robots that are neither home nor lifted off. On a site as built, home means with no job left. */
  readonly unfinished: readonly number[];
  /** The first 10 breaches of each rule. */
  readonly violations: readonly Violation[];
}

/** A broken rule. `path` is about one robot's own way, and `steps` about missing or surplus lines. */
export interface Violation {
  readonly rule: "collision" | "full-ring" | "path" | "steps" | "jobs" | "deadlock";
  readonly step: number;
  readonly message: string;
}

const MOST_OF_A_RULE = 10;

export class Violations {
  readonly list: Violation[] = [];

  /** Returns whether there was still room for one of its rule. */
  add(violation: Violation): boolean {
    const hasRoom = this.list.filter(({ rule }) => rule === violation.rule).length < MOST_OF_A_RULE;
    if (hasRoom) this.list.push(violation);
    return hasRoom;
  }
}
