import { sparcas, type Mechanism } from "../kernel/index.js";
import { auctioneer, type Auctioneer } from "./adapter.js";
import { reporting, type HeldAuction } from "./auction-record.js";
import { Breakdowns, type Breakdown } from "./breakdowns.js";
import { InputError, requireWhole } from "./input-error.js";
import { declined, waitingCycle, type Wait } from "./jam.js";
import { checkJob, MAX_ROBOTS, MAX_STEPS, randomDock, requireTwoDocks, type Job } from "./jobs.js";
import { PATIENCE } from "./metering.js";
import { placeName, type Network } from "./network.js";
import { seeded } from "./random.js";
import { Roads } from "./roads.js";
import { Robot } from "./robot.js";
import { Router, type RouteChoice } from "./router.js";
import { summarise, tripOf, type Summary, type Trip } from "./summary.js";
import type { TraceStep } from "./trace.js";
import { Traffic } from "./traffic.js";

/** What to simulate. */
export interface Simulation {
  readonly network: Network;
  readonly jobs: readonly Job[];
  /** Default `sparcas`. */
  readonly mechanism?: Mechanism;
  /** Run this many steps, and give each robot a new random job when it docks. */
  readonly steps?: number;
  /** For those new jobs. Default 1. */
  readonly seed?: number;
  readonly breakdowns?: readonly Breakdown[];
  /** By default, on for a guarded mechanism. */
  readonly metering?: boolean;
  /** By default `straight` for a guarded mechanism, and `any`, as in the paper, for the others. */
  readonly routes?: RouteChoice;
  /** Receives each line of the trace. */
  readonly onStep?: (step: TraceStep) => void;
  /** Receives each auction, before the line of its step. */
  readonly onAuction?: (held: HeldAuction) => void;
}

/** A finished simulation. */
export interface Run {
  readonly summary: Summary;
  /** In the order of their keys. */
  readonly trips: readonly Trip[];
}

/** A mechanism may leave robots standing until their bids have grown, but not for longer than this. */
const LONGEST_STALL = 1000;

function checkJobs({ laneOf }: Roads, jobs: readonly Job[]): Set<number> {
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

function traceStep({ time, onRoad }: Traffic, lifted: readonly Robot[]): TraceStep {
  const at: Record<string, number> = {};
  for (const { trip, cell } of onRoad) at[trip] = cell;
  return { t: time, at, ...(lifted.length > 0 && { lifted: lifted.map(({ trip }) => trip) }) };
}

/**
 * Drives the robots to their goals, or until they lock. The same input gives the same run.
 * @throws InputError if the network or a job is invalid, or a goal cannot be reached.
 */
export const simulate = (simulation: Simulation): Run => run(setUp(simulation), simulation);

/** What can serve many runs on one network. */
export interface Site {
  readonly mechanism: Mechanism;
  readonly roads: Roads;
  readonly router: Router;
  readonly decide: Auctioneer;
}

export function setUp(
  { network, mechanism = sparcas, routes }: Omit<Simulation, "jobs">,
  decide = auctioneer(mechanism),
): Site {
  const roads = new Roads(network);
  const router = new Router(roads, routes ?? (mechanism.guarded ? "straight" : "any"));
  return { mechanism, roads, router, decide };
}

export function run(site: Site, simulation: Omit<Simulation, "network" | "mechanism" | "routes">): Run {
  const { mechanism, roads, router, decide } = site;
  const { network } = roads;
  const { guarded = false } = mechanism;
  const { jobs, steps, onStep, onAuction, metering = guarded } = simulation;
  const ids = checkJobs(roads, jobs);
  const breakdowns = new Breakdowns(simulation.breakdowns ?? [], ids);
  const continuous = steps !== undefined;
  if (continuous) requireWhole("steps", steps, 1, MAX_STEPS);
  if (continuous) requireTwoDocks(network);

  const robotFor = (job: Job, trip?: number): Robot => {
    const route = router.route(job.from, job.to);
    if (route) return new Robot(job, route, trip);
    const [from, to] = [job.from, job.to].map((cell) => placeName(network, cell));
    throw new InputError(`robot ${job.id}: no road leads from ${from} to ${to}`);
  };
  // The last to start is first, so that the next one is popped off the end.
  const later = jobs.map((job) => robotFor(job)).sort((a, b) => b.start - a.start || b.id - a.id);
  const underWay = new Set(later);
  const trips: Trip[] = [];
  // A different stream from the one that `randomJobs` draws with the same seed.
  const random = seeded(seeded(simulation.seed ?? 1)(2 ** 32));
  let lastKey = jobs.reduce((highest, { id }) => Math.max(highest, id), 0);

  const patience = guarded ? PATIENCE : Infinity;
  const holder = onAuction ? reporting(decide, roads, () => traffic.time, onAuction) : decide;
  const traffic: Traffic = new Traffic(roads, holder, { guard: guarded, metering, patience });
  let waiting: Wait[] | undefined;
  let stalled = 0;
  const isOver = (): boolean =>
    continuous
      ? traffic.time >= steps
      : later.length === 0 && traffic.docks.isEmpty && traffic.onRoad.every(({ arrivedAt }) => arrivedAt);

  while (!waiting && !isOver()) {
    while (later.length > 0 && later[later.length - 1].start <= traffic.time)
      traffic.join(later.pop() as Robot);
    breakdowns.begin(traffic);
    const { moved, docked } = traffic.step();
    const excused = moved || breakdowns.anyBroken || (traffic.onRoad.length === 0 && traffic.docks.isEmpty);
    const lifted = breakdowns.end(traffic);
    onStep?.(traceStep(traffic, lifted));

    for (const robot of docked) {
      underWay.delete(robot);
      trips.push(tripOf(robot, traffic.time));
      if (!continuous || traffic.time >= steps) continue;
      const { job } = robot;
      const to = randomDock(network, random, job.to);
      const next = robotFor({ ...job, from: job.to, to, start: traffic.time }, ++lastKey);
      underWay.add(next);
      traffic.join(next);
    }
    stalled = excused ? 0 : stalled + 1;
    if (stalled === 1) waiting = waitingCycle(traffic, true);
    if (stalled === LONGEST_STALL) waiting = declined(traffic);
  }
  // Some robots may be locked while others still circulate.
  waiting ??= waitingCycle(traffic, false);

  traffic.ledger.creditAll();
  for (const robot of underWay) trips.push(tripOf(robot, traffic.time));
  trips.sort((a, b) => a.key - b.key);
  const { time, ledger } = traffic;
  const ending = {
    mechanism: mechanism.name,
    time,
    held: ledger.held,
    breakdowns: breakdowns.count,
    continuous,
    waiting,
  };
  return { summary: summarise(trips, ending), trips };
}
