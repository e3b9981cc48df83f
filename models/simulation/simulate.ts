import { sparcas, type Mechanism, type Outcome } from "../../kernel/index.js";
import { auctioneer, type Auctioneer } from "./adapter.js";
import { reporting, type HeldAuction } from "./auction-record.js";
import type { Breakdown } from "./breakdowns.js";
import { Course } from "./run-lifecycle.js";
import { policyOf } from "./driving.js";
import type { Job } from "./jobs.js";
import type { Network } from "../network/network.js";
import { Roads } from "../network/roads.js";
import { Router, type RouteChoice } from "../network/router.js";
import type { Summary, Trip } from "../results/summary.js";
import type { TraceStep } from "../results/trace.js";
import { Traffic, type OpenAuction } from "./traffic.js";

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

type OnSite = Omit<Simulation, "network" | "mechanism" | "routes">;

function ending(course: Course, { ledger }: Traffic): Run {
  ledger.creditAll();
  const trips = course.trips();
  return { summary: course.summary(trips, ledger.held), trips };
}

export function run(site: Site, simulation: OnSite): Run {
  const { onAuction, metering } = simulation;
  const decide = onAuction ? reporting(site.decide, site.roads, () => traffic.time, onAuction) : site.decide;
  const traffic: Traffic = new Traffic(site.roads, decide, policyOf(site.mechanism, metering));
  const course = new Course(site, simulation, traffic);
  while (!course.isOver) {
    course.begin();
    course.end(traffic.step());
  }
  return ending(course, traffic);
}

/** A run that pauses at each step: it yields the step's auctions, and goes on when given their outcomes. */
export function* stepping(
  site: Site,
  simulation: Omit<OnSite, "onAuction">,
): Generator<readonly OpenAuction[], Run, readonly Outcome[]> {
  const traffic = new Traffic(site.roads, site.decide, policyOf(site.mechanism, simulation.metering));
  const course = new Course(site, simulation, traffic);
  while (!course.isOver) {
    course.begin();
    const auctions = traffic.open();
    course.end(traffic.close(auctions, yield auctions));
  }
  return ending(course, traffic);
}
