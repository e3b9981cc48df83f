import { MAX_BID } from "../../../kernel/auction.js";
import { InputError } from "../../io/input-error.js";
import { seeded, type Random } from "../../math/random.js";
import { CLASS_WEIGHTS } from "../../simulation/jobs.js";
import { placeLabel, type BuiltFloor } from "../floor/floor.js";
import type { Goal } from "../order/coordinator.js";
import { robotLabel, weightOf, type BuiltJob, type StartingRobot } from "./setup.js";
import type { DoneJob } from "./summary.js";
import type { TrafficControl } from "./unguarded.js";

/** What all robots of a run share. */
export interface Workplace {
  readonly floor: BuiltFloor;
  readonly control: TrafficControl;
  /** For each fleet, the goals of random jobs. */
  readonly stations: readonly (readonly number[])[];
  readonly dwell: number;
  /** Whether a robot that has no job left takes a random one. */
  readonly goesOn: boolean;
}

/** The key of the drive to a job's `from`, which is no job of its own. */
const APPROACH = "approach";
/** The coordinator is told of this many jobs at a time, so that no robot rests where its next one is out of reach. */
const AHEAD = 2;
const WEIGHTS = Object.values(CLASS_WEIGHTS);

/** A simulated robot: its jobs, its move, and its money. */
export class BuiltDriver {
  readonly id: number;
  readonly name: string | undefined;
  readonly owner: string | undefined;
  place: number;
  /** The edge that it is on, and the steps that it still needs. */
  edge: number | undefined;
  stepsLeft = 0;
  /** The steps in a row that it has had to stand. */
  standing = 0;
  broken = false;
  value = 0;
  paid = 0;
  rebate = 0;
  /** The job that it has been given, with the step from which that counts. */
  present?: { readonly job: BuiltJob; readonly since: number; readonly shortest: number; hasPaid: boolean };
  private readonly queue: BuiltJob[] = [];
  private assigned = 0;
  private lastGoal: number;
  private dwellsUntil = 0;
  private random?: Random;

  /** Each robot has a seed of its own, so that it gets the same jobs under every rule. */
  constructor(
    readonly robot: StartingRobot,
    private readonly workplace: Workplace,
    private readonly seed: number,
    private readonly weightScale = 1,
  ) {
    ({ id: this.id, name: this.name, owner: this.owner, from: this.place, from: this.lastGoal } = robot);
    this.fillQueue();
  }

  get hasJobs(): boolean {
    return this.queue.length > 0;
  }

  /** Takes up the next job if its time has come, and returns it. */
  takeJob(now: number): Required<Pick<BuiltJob, "to" | "weight" | "dwell">> | undefined {
    const job = this.queue.at(0);
    const since = Math.max(now, this.dwellsUntil);
    if (this.present || !job || (job.start ?? 0) > since) return undefined;
    const { to, from = this.place, dwell = this.workplace.dwell } = job;
    this.present = {
      job,
      since,
      shortest: this.steps(this.place, from) + this.steps(from, to),
      hasPaid: false,
    };
    return { to, weight: weightOf(job), dwell };
  }

  /** Takes note that it has reached a goal, and returns the job that this ends. */
  reach({ key, dwell = 0 }: Goal, now: number): DoneJob | undefined {
    if (key === APPROACH || !this.present) return undefined;
    const { job, since, shortest } = this.present;
    this.present = undefined;
    this.dwellsUntil = now + dwell;
    this.queue.shift();
    this.fillQueue();
    const travel = Math.max(0, now - since);
    return { weight: weightOf(job), travel, shortest: Math.min(travel, shortest) };
  }

  private steps(from: number, to: number): number {
    return from === to ? 0 : this.workplace.control.stepsBetween(from, to, this.robot);
  }

  private fillQueue(): void {
    const { jobs } = this.robot;
    while (this.queue.length < AHEAD && this.assigned < jobs.length) this.assign(jobs[this.assigned]);
    if (
      this.queue.length === 0 &&
      this.robot.takesRandomJobs &&
      (this.workplace.goesOn || this.assigned === 0)
    )
      this.assign(this.randomJob());
  }

  private assign(job: BuiltJob): void {
    const { floor, control } = this.workplace;
    const { to, start, from = this.lastGoal, dwell = this.workplace.dwell } = job;
    const weight = Math.min(MAX_BID, weightOf(job) * this.weightScale);
    for (const [a, b] of [
      [this.lastGoal, from],
      [from, to],
    ])
      if (this.steps(a, b) === Infinity)
        throw new InputError(
          `robot ${robotLabel(this.robot)}: no edges that it may use lead from ${placeLabel(floor, a)} to ${placeLabel(floor, b)}; check the directions of the edges, and which fleets they allow`,
        );
    const isElsewhere = from !== this.lastGoal;
    if (isElsewhere) control.assign(this.id, { goal: from, weight, start, key: APPROACH });
    control.assign(this.id, { goal: to, weight, start, dwell });
    this.queue.push({ ...job, from: isElsewhere ? from : undefined });
    this.lastGoal = to;
    this.assigned++;
  }

  private randomJob(): BuiltJob {
    const random = (this.random ??= seeded(this.seed));
    const { lastGoal } = this;
    const stations = this.workplace.stations[this.robot.fleet];
    const weight = WEIGHTS[random(WEIGHTS.length)];
    const suits = (to: number): boolean =>
      to !== lastGoal &&
      this.steps(lastGoal, to) < Infinity &&
      (this.robot.jobs.length === 0 || this.steps(to, lastGoal) < Infinity);
    const first = stations.length > 0 ? stations[random(stations.length)] : lastGoal;
    const others = suits(first)
      ? [first]
      : stations.filter(this.robot.jobs.length === 0 ? (to) => to !== lastGoal : suits);
    if (others.length > 0) return { to: others[random(others.length)], weight };
    throw new InputError(
      `robot ${robotLabel(this.robot)}: with --steps it needs a next job, but no other named place has a way from ${placeLabel(this.workplace.floor, lastGoal)} and back`,
    );
  }
}
