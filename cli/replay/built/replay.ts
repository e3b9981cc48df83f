// A recording of a run as built, unpacked and indexed. The page draws from this, and it needs no browser.
import type { Activity, ActivityState } from "../../../models/as-built/control/activity.js";
import { PlaceNames } from "../../../models/as-built/control/place-names.js";
import { NumberReader, splitRecording } from "../numbers.js";
import { shortName } from "../words.js";
import { FIELDS, NONE, type BuiltFacts, type Field, type RecordedJob } from "./recording.js";

const DRIVING: readonly ActivityState[] = ["driving", "making-way", "parking"];
/** In these a robot has somewhere to go, and has not been released. */
const WAITING: readonly ActivityState[] = ["waiting", "closed", "blocked", "no-route", "held-back", "ready"];

/** A robot is `share` of the way from one cell to another, which is the same if it stands. */
export interface Progress {
  readonly from: number;
  readonly to: number;
  readonly share: number;
}

/** Robots are numbered by their place in `facts.robots`. */
export class BuiltReplay {
  /** By cell: the steps that robots with a job had to stand there. */
  readonly lost: Float64Array;
  /** What the page calls a contest for right of way: only one rule makes it an auction. */
  readonly contestNoun: "auction" | "contest";
  private readonly states: Record<Field, Int32Array>[];
  private readonly jobs: RecordedJob[][];
  private readonly indices: ReadonlyMap<number, number>;

  /** @param places Those of an earlier recording of the same floor, which has done some of the work. */
  constructor(
    readonly facts: BuiltFacts,
    numbers: Uint8Array,
    readonly places = new PlaceNames(facts.floor.cells, shortName),
  ) {
    const { robots, steps, floor, jobs, traffic, rule, auctions, lost } = facts;
    const hasOtherRule = auctions.some(({ auction }) => (auction.rule ?? "auction") !== "auction");
    this.contestNoun = hasOtherRule || traffic === "trade" || rule !== undefined ? "contest" : "auction";
    const reader = new NumberReader(numbers);
    this.indices = new Map(robots.map(({ id }, index) => [id, index]));
    this.states = robots.map(() => {
      const lists = FIELDS.map(() => new Int32Array(steps + 1));
      for (let t = 0; t <= steps; t++)
        for (const list of lists) list[t] = (t ? list[t - 1] : NONE) + reader.take();
      const [at, moving, activity] = lists;
      return { at, moving, activity };
    });
    this.lost = Float64Array.from(floor.cells, (_, cell) => lost?.[cell] ?? 0);
    if (!lost)
      this.states.forEach(({ at }, robot) =>
        at.forEach((cell, t) => this.waits(robot, t) && this.lost[cell]++),
      );
    this.jobs = robots.map(() => []);
    for (const job of jobs) this.jobs[job.robot]?.push(job);
  }

  static unpack(bytes: Uint8Array): BuiltReplay {
    const { facts, numbers } = splitRecording(bytes);
    return new BuiltReplay(facts as BuiltFacts, numbers);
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

  /** What the robot does during step `t`, if the trace says. */
  activityOf(robot: number, t: number): Activity<number> | undefined {
    return this.facts.activities[this.read(robot, "activity", t)];
  }

  /** Whether it is known not to drive, for whatever reason. */
  stands(robot: number, t: number): boolean {
    const state = this.activityOf(robot, t)?.state;
    return state !== undefined && !DRIVING.includes(state);
  }

  waits(robot: number, t: number): boolean {
    const state = this.activityOf(robot, t)?.state;
    return state !== undefined && WAITING.includes(state);
  }

  /** Whether it waits with a job. The summary counts just these steps, and not those of a robot that only parks or makes way. */
  losesStep(robot: number, t: number): boolean {
    return this.waits(robot, t) && this.jobOf(robot, t) !== undefined;
  }

  /** The robot that this one waits for, or `NONE`. */
  waitsFor(robot: number, t: number): number {
    return this.indexOf(this.activityOf(robot, t)?.waitsFor ?? NONE);
  }

  /** The job that the robot works on during step `t`. An event of a manager takes no time, so its step shows what follows. */
  jobOf(robot: number, t: number): RecordedJob | undefined {
    const before = this.facts.isByEvent ? t : Math.max(0, t - 1);
    return this.jobs[robot].find(({ given, ended = Infinity }) => given <= before && before < ended);
  }

  /** Whether the job's pickup is behind the robot, or the job has none. */
  isPastPickup(job: RecordedJob, t: number): boolean {
    const isPicking = this.activityOf(job.robot, t)?.state === "picking";
    return !isPicking && (job.via === undefined || t > (job.picked ?? Infinity));
  }

  isLoaded(robot: number, t: number): boolean {
    const [job, state] = [this.jobOf(robot, t), this.activityOf(robot, t)?.state];
    if (state === "dropping" || state === "dwelling") return state === "dropping";
    return job?.loaded === true && this.isPastPickup(job, t);
  }

  closedAt(t: number): readonly (readonly [number, number])[] {
    return this.facts.closures.findLast((it) => it.t <= t)?.edges ?? [];
  }

  /** Where the robot is at a time that may lie within a step. A slow move is spread over the steps in which it drove. */
  progress(robot: number, time: number): Progress | undefined {
    const { at, moving } = this.states[robot];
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
      if (this.activityOf(robot, step)?.state === "broken") continue;
      driven += Math.max(0, Math.min(1, time - step + 1));
      needed++;
    }
    return { from, to, share: driven / needed };
  }

  /** The cells that the robot passes from step `t` until its job is over, or with no job until it rests or gets one. */
  wayAhead(robot: number, t: number): number[] {
    const { steps, routes, robots } = this.facts;
    const job = this.jobOf(robot, t);
    const isOnItsWay = (step: number): boolean =>
      !this.jobOf(robot, step) && (!this.stands(robot, step) || this.waits(robot, step));
    let last = job ? (job.ended ?? Infinity) : t;
    if (!job) while (last <= steps && isOnItsWay(Math.min(steps, last + 1))) last++;
    const planned = last > steps ? (routes?.[robots[robot].id] ?? []) : [];
    const cells = [...this.states[robot].at.subarray(t, Math.min(steps, last) + 1), ...planned];
    return cells.filter((cell, k) => cell !== NONE && cell !== cells[k - 1]);
  }
}
