import { InputError, requireWhole } from "../io/input-error.js";
import { seeded, type Random } from "../math/random.js";
import { componentsOf } from "../network/components.js";
import type { Job } from "../network/job.js";
import { placeName } from "../network/network.js";
import type { Roads } from "../network/roads.js";
import type { Summary, Trip, Wait } from "../results/summary.js";
import { addTrip, noTotals, summaryOf, type RobotTotals } from "../results/totals.js";
import type { TraceStep } from "../results/trace.js";
import { Breakdowns, type Breakable } from "./breakdowns.js";
import { declined, waitingCycle, type Standing } from "./jam.js";
import { checkJob, MAX_ROBOTS, MAX_STEPS, randomDock, requireTwoDocks } from "./jobs.js";
import { Robot } from "./robot.js";
import type { Simulation, Site } from "./setup.js";
import type { Stepped } from "./traffic.js";

/** The robots of a run, whether the simulator moves them or they move themselves. */
export interface Fleet extends Standing, Breakable<Robot> {
  readonly docks: { readonly isEmpty: boolean };
  join(robot: Robot): void;
}

/** A mechanism may leave robots standing until their bids have grown, but not for longer than this. */
const LONGEST_STALL = 1000;

export function checkJobs({ laneOf }: Roads, jobs: readonly Job[]): Set<number> {
  requireWhole("number of jobs", jobs.length, 1, MAX_ROBOTS);
  const ids = new Set<number>();
  jobs.forEach((job, i) => {
    checkJob(`jobs[${i}]`, job);
    if (ids.size === ids.add(job.id).size) throw new InputError(`jobs[${i}]: id ${job.id} is used twice`);
    for (const cell of [job.from, job.to])
      if (!(laneOf[cell] >= 0)) throw new InputError(`jobs[${i}]: cell ${cell} is not on a lane`);
  });
  return ids;
}

export function robotFor({ roads, router }: Site, job: Job, trip?: number): Robot {
  const route = router.route(job.from, job.to);
  if (route) return new Robot(job, route, trip);
  const [from, to] = [job.from, job.to].map((cell) => placeName(roads.network, cell));
  throw new InputError(`robot ${job.id}: no road leads from ${from} to ${to}`);
}

/** In continuous operation each robot must be able to go on from its first goal. */
function requireNextJobs({ roads: { network }, router }: Site, jobs: readonly Job[]): void {
  requireTwoDocks(network);
  const { largest, around } = componentsOf(network);
  const stranded = jobs.find(({ to }) => !around(to) && !router.route(to, largest[0].cell));
  if (stranded)
    throw new InputError(
      `robot ${stranded.id}: with --steps it needs a next job, but no road leads back from ${placeName(network, stranded.to)}`,
    );
}

function tripOf(robot: Robot, now: number): Trip {
  const { job, start, departedAt, value, paid, rebate, lifted, longestStand } = robot;
  return {
    key: robot.trip,
    job,
    arrivedAt: robot.arrivedAt || null,
    // The first step is the one from the dock onto the road.
    shortest: robot.route.length + 1,
    dockWait: Math.max(0, (departedAt ? departedAt - 1 : now) - start),
    roadWait: robot.waited,
    longestStand,
    value,
    paid,
    rebate,
    lifted,
  };
}

function traceStep({ time, onRoad }: Fleet, lifted: readonly Robot[]): TraceStep {
  const at: Record<string, number> = {};
  for (const { trip, cell } of onRoad) at[trip] = cell;
  return { t: time, at, ...(lifted.length > 0 && { lifted: lifted.map(({ trip }) => trip) }) };
}

interface CountedTrips {
  readonly robots: Map<number, RobotTotals>;
  lifted: number;
  longestDockWait: number;
  longestRoadWait: number;
}

const noTrips = (): CountedTrips => ({
  robots: new Map(),
  lifted: 0,
  longestDockWait: 0,
  longestRoadWait: 0,
});

function count(counted: CountedTrips, trip: Trip): void {
  const { id, name, owner } = trip.job;
  const robot = counted.robots.get(id) ?? { id, name, owner, totals: noTotals() };
  counted.robots.set(id, robot);
  addTrip(robot.totals, trip);
  if (trip.lifted) counted.lifted++;
  counted.longestDockWait = Math.max(counted.longestDockWait, trip.dockWait);
  counted.longestRoadWait = Math.max(counted.longestRoadWait, trip.longestStand);
}

/** All of a run but its moves: who starts when, new jobs, breakdowns, the trace, and when it is over. */
export class RunLifecycle {
  private readonly breakdowns: Breakdowns<Robot>;
  /** The last to start is first, so that the next one is popped off the end. */
  private readonly later: Robot[];
  private readonly underWay: Set<Robot>;
  private readonly done: Trip[] = [];
  /** The totals of the trips that are over and not kept. */
  private readonly dropped = noTrips();
  private readonly random: Random;
  private lastKey: number;
  private waiting: Wait[] | undefined;
  private stalled = 0;

  constructor(
    private readonly site: Site,
    private readonly plan: Pick<
      Simulation,
      "jobs" | "steps" | "seed" | "breakdowns" | "onStep" | "onJob" | "keepTrips"
    >,
    private readonly fleet: Fleet,
  ) {
    const { jobs, steps } = plan;
    this.breakdowns = new Breakdowns(plan.breakdowns ?? [], checkJobs(site.roads, jobs));
    if (steps !== undefined) requireWhole("steps", steps, 1, MAX_STEPS);
    if (steps !== undefined) requireNextJobs(site, jobs);
    this.later = jobs.map((job) => robotFor(site, job)).sort((a, b) => b.start - a.start || b.id - a.id);
    this.underWay = new Set(this.later);
    // A different stream from the one that `randomJobs` draws with the same seed.
    this.random = seeded(seeded(plan.seed ?? 1)(2 ** 32));
    this.lastKey = jobs.reduce((highest, { id }) => Math.max(highest, id), 0);
  }

  get isOver(): boolean {
    const { fleet, later, plan } = this;
    if (this.waiting) return true;
    if (plan.steps !== undefined) return fleet.time >= plan.steps;
    return later.length === 0 && fleet.docks.isEmpty && fleet.onRoad.every(({ arrivedAt }) => arrivedAt);
  }

  /** Call before each step. */
  begin(): void {
    const { fleet, later } = this;
    while (later.length > 0 && later[later.length - 1].start <= fleet.time) fleet.join(later.pop() as Robot);
    this.breakdowns.begin(fleet);
  }

  /** Call after each step. */
  end({ moved, docked }: Stepped): void {
    const { fleet, breakdowns, site, plan } = this;
    const excused = moved || breakdowns.anyBroken || (fleet.onRoad.length === 0 && fleet.docks.isEmpty);
    const lifted = breakdowns.end(fleet);
    plan.onStep?.(traceStep(fleet, lifted));

    for (const robot of docked) {
      this.underWay.delete(robot);
      if (plan.keepTrips === false) count(this.dropped, tripOf(robot, fleet.time));
      else this.done.push(tripOf(robot, fleet.time));
      if (plan.steps === undefined || fleet.time >= plan.steps) continue;
      const { job } = robot;
      const to = randomDock(site.roads.network, this.random, job.to);
      const next = robotFor(site, { ...job, from: job.to, to, start: fleet.time }, ++this.lastKey);
      plan.onJob?.(next.trip, next.job);
      this.underWay.add(next);
      fleet.join(next);
    }
    this.stalled = excused ? 0 : this.stalled + 1;
    if (this.stalled === 1) this.waiting = waitingCycle(fleet, true);
    if (this.stalled === LONGEST_STALL) this.waiting = declined(fleet);
  }

  /** Those that are kept or still under way, in the order of their keys. */
  trips(): Trip[] {
    const unfinished = [...this.underWay].map((robot) => tripOf(robot, this.fleet.time));
    return this.done.concat(unfinished).sort((a, b) => a.key - b.key);
  }

  /** Of `trips` and those that were not kept. With any of the latter, call it only once. */
  summary(trips: readonly Trip[], held: number): Summary {
    const counted = this.plan.keepTrips === false ? this.dropped : noTrips();
    for (const trip of trips) count(counted, trip);
    const { robots, lifted, longestDockWait, longestRoadWait } = counted;
    const byId = [...robots.values()].sort((a, b) => a.id - b.id);
    return summaryOf(byId, {
      mechanism: this.site.mechanism.name,
      makespan: this.fleet.time,
      held,
      longestWait: Math.max(longestRoadWait, longestDockWait),
      longestRoadWait,
      lifted,
      breakdowns: this.breakdowns.count,
      hasThroughput: this.plan.steps !== undefined,
      // Some robots may be locked while others still circulate.
      waiting: this.waiting ?? waitingCycle(this.fleet, false),
    });
  }
}
