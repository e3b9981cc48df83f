// A recording of a run as built, unpacked and indexed. The page draws from this, and it needs no browser.
import { NumberReader, splitRecording } from "../numbers.js";
import { FIELDS, NONE, type BuiltFacts, type Field, type RecordedJob } from "./recording.js";

/** A robot is `share` of the way from one cell to another, which is the same if it stands. */
export interface Progress {
  readonly from: number;
  readonly to: number;
  readonly share: number;
}

/** Robots are numbered by their place in `facts.robots`. */
export class BuiltReplay {
  readonly facts: BuiltFacts;
  /** By cell: the steps that robots stood there and waited for another. */
  readonly lost: Float64Array;
  /** What the page calls a contest for right of way: only one rule makes it an auction. */
  readonly contestNoun: "auction" | "contest";
  private readonly states: Record<Field, Int32Array>[];
  private readonly jobs: RecordedJob[][];
  private readonly indices: ReadonlyMap<number, number>;

  constructor(bytes: Uint8Array) {
    const { facts, numbers } = splitRecording(bytes);
    const { robots, steps, floor, jobs, traffic, rule, auctions } = (this.facts = facts as BuiltFacts);
    const hasOtherRule = auctions.some(({ auction }) => (auction.rule ?? "auction") !== "auction");
    this.contestNoun = hasOtherRule || traffic === "trade" || rule !== undefined ? "contest" : "auction";
    const reader = new NumberReader(numbers);
    this.indices = new Map(robots.map(({ id }, index) => [id, index]));
    this.lost = new Float64Array(floor.cells.length);
    this.states = robots.map(() => {
      const lists = FIELDS.map(() => new Int32Array(steps + 1));
      for (let t = 0; t <= steps; t++)
        for (const list of lists) list[t] = (t ? list[t - 1] : NONE) + reader.take();
      const [at, moving, waitsFor, broken] = lists;
      at.forEach((cell, t) => waitsFor[t] !== NONE && this.lost[cell]++);
      return { at, moving, waitsFor, broken };
    });
    this.jobs = robots.map(() => []);
    for (const job of jobs) this.jobs[job.robot]?.push(job);
  }

  /** What the trace's line `t` says of the robot, or `NONE`. */
  read(robot: number, field: Field, t: number): number {
    return this.states[robot][field][t] ?? NONE;
  }

  indexOf(id: number): number {
    return this.indices.get(id) ?? NONE;
  }

  nameOf(robot: number): string {
    const { id, name } = this.facts.robots[robot];
    return name ?? `${id}`;
  }

  /** A cell by its name, or else by its position. */
  placeName(cell: number): string {
    const { node, x, y } = this.facts.floor.cells[cell];
    return node ?? `(${+x.toFixed(2)}, ${+y.toFixed(2)})`;
  }

  /** The job that the robot works on during step `t`. */
  jobOf(robot: number, t: number): RecordedJob | undefined {
    return this.jobs[robot].find(({ given, done = Infinity }) => given < Math.max(1, t) && t <= done);
  }

  closedAt(t: number): readonly (readonly [number, number])[] {
    return this.facts.closures.findLast((it) => it.t <= t)?.edges ?? [];
  }

  /** Where the robot is at a time that may lie within a step. A slow move is spread over the steps in which it drove. */
  progress(robot: number, time: number): Progress | undefined {
    const { at, moving, broken } = this.states[robot];
    const t = Math.ceil(time);
    if (at[t] === NONE) return undefined;
    const hasArrived = t > 0 && at[t - 1] !== NONE && at[t - 1] !== at[t];
    const [from, to] = hasArrived ? [at[t - 1], at[t]] : [at[t], moving[t] === NONE ? at[t] : moving[t]];
    if (from === to) return { from, to, share: 0 };
    const isOnWay = (step: number): boolean => at[step] === from && moving[step] === to;
    let [first, last] = [t, t];
    while (isOnWay(first - 1)) first--;
    while (isOnWay(last)) last++;
    let [driven, needed] = [0, 0];
    for (let step = first; step <= last; step++) {
      if (broken[step] === 1) continue;
      driven += Math.max(0, Math.min(1, time - step + 1));
      needed++;
    }
    return { from, to, share: driven / needed };
  }

  /** The cells that the robot passes from step `t` until its job is done. */
  wayAhead(robot: number, t: number): number[] {
    const job = this.jobOf(robot, t);
    const cells = this.states[robot].at.subarray(t, job ? (job.done ?? this.facts.steps) + 1 : t);
    return [...cells.filter((cell, k) => cell !== NONE && cell !== cells[k - 1])];
  }
}
