import { sparcas, type Mechanism } from "../../kernel/mechanisms.js";
import type { Job } from "../network/job.js";
import type { Network } from "../network/network.js";
import { Roads } from "../network/roads.js";
import { Router, type RouteChoice } from "../network/router.js";
import type { TraceStep } from "../results/trace.js";
import { auctioneer, type Auctioneer } from "./adapter.js";
import type { HeldAuction } from "./auction-record.js";
import type { Breakdown } from "./breakdowns.js";
import { withConstantInputs } from "./inputs.js";
import type { DockHold } from "./traffic.js";

/** What to simulate. */
export interface Simulation {
  readonly network: Network;
  readonly jobs: readonly Job[];
  /** Default `sparcas`. */
  readonly mechanism?: Mechanism;
  /** Run this many steps, and give each robot a new random job when it docks. */
  readonly steps?: number;
  /** For those new jobs, and for the mechanism's random inputs. Default 1. */
  readonly seed?: number;
  readonly breakdowns?: readonly Breakdown[];
  /** By default, on for a guarded mechanism. */
  readonly metering?: boolean;
  /** By default `straight` for a guarded mechanism, and `any`, as in the paper, for the others. */
  readonly routes?: RouteChoice;
  /** Receives each line of the trace. */
  readonly onStep?: (step: TraceStep) => void;
  /** Receives each job that is drawn during the run, with its trip's key. */
  readonly onJob?: (key: number, job: Job) => void;
  /** If false, the run returns no trips, and its memory does not grow with the steps. Default true. */
  readonly keepTrips?: boolean;
  /** Receives each auction, before the line of its step. */
  readonly onAuction?: (held: HeldAuction) => void;
  /** Receives each step in which a rule keeps a robot in its dock, though the cell beside that is clear. */
  readonly onDockHold?: (hold: DockHold) => void;
}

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

/** A site for a live fleet, whose members must each reach the same outcome from the bids alone. */
export const setUpLive = (simulation: Omit<Simulation, "jobs">): Site =>
  setUp({ ...simulation, mechanism: withConstantInputs(simulation.mechanism ?? sparcas) });
