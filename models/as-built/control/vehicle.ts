// A vehicle and its jobs, as the controller holds them.
import type { RobotTotals, Totals } from "../../results/totals.js";
import { noTotals } from "../../results/totals.js";
import type { WaitCause } from "../order/route-history.js";
import type { TrafficRule } from "../order/traffic-rule.js";
import type { BuiltJob } from "../robots/robots.js";
import type { DelayTotals } from "./summary.js";
import type { BusySteps } from "./transport-summary.js";

/** A vehicle that the controller may be asked to put on the floor. */
export interface ControlledVehicle {
  readonly id: number;
  readonly name?: string;
  readonly owner?: string;
  /** An index into the floor's fleets. Default 0. */
  readonly fleet?: number;
  /** In metres a second. Default: the floor's usual speed. */
  readonly speed?: number;
  /** The place where it parks. */
  readonly home?: number;
  /** Jobs that it does in turn. */
  readonly jobs?: readonly BuiltJob[];
  /** Whether it takes the controller's random jobs when it has no other. */
  readonly takesRandomJobs?: boolean;
}

/** What a transport has beyond a job. Its pickup is the job's `via`, and its drop takes the job's `dwell`. */
export interface Transport {
  readonly owner?: string;
  readonly requestedAt: number;
  /** The steps that the pick takes. */
  readonly pick: number;
  readonly fromActions?: readonly unknown[];
  readonly toActions?: readonly unknown[];
}

/** A job that is not over. It is replaced when it changes, so a snapshot can share it. */
export interface OpenJob {
  /** The owner's number for it, if it was submitted. */
  readonly id?: number;
  /** Which of the vehicle's listed or random jobs it is, from 1. */
  readonly number?: number;
  /** A place that the vehicle has still to drive to first. */
  readonly via?: number;
  readonly to: number;
  readonly weight: number;
  readonly dwell: number;
  readonly start?: number;
  /** Whether the vehicle carries a load from `via` on. */
  readonly loaded?: boolean;
  readonly transport?: Transport;
  /** What the vehicle has paid on this job, and what it has been paid for giving way. */
  readonly paid: number;
  readonly got: number;
  /** Once it is begun: the step from which it counts, and the steps that it would take on an empty floor. */
  readonly begun?: { readonly at: number; readonly shortest: number };
}

/** Why a vehicle waits at the end of its released edges, as a snapshot keeps it. */
export interface StoredWait {
  readonly waitsFor: number;
  readonly cause: WaitCause;
  /** With `planned-first`, the rule under which it was so. */
  readonly traffic?: TrafficRule;
}

export interface VehicleState extends RobotTotals<Totals & DelayTotals>, ControlledVehicle {
  readonly fleet: number;
  /** The place that it last reported, while it is in the passing order, and the edges released from there. */
  place?: number;
  released: number[];
  isHeld: boolean;
  /** Whether it shares in the rebates. It does from its first placing until it is removed. */
  isInFleet: boolean;
  /** Whether it has been removed, and not placed since. */
  isRemoved: boolean;
  open: OpenJob[];
  readonly busy: BusySteps;
  /** How many of the open jobs the planner has been given. */
  planned: number;
  /** How many listed or random jobs it has taken, and how many numbers its random stream has given. */
  taken: number;
  drawn: number;
  /** Where its last job ends, or else where it was placed. */
  lastGoal: number;
  /** The step at which its dwell ends. */
  freeAt: number;
  /** The owner's number for the job that it has done last, which that dwell belongs to. */
  lastDone?: number;
  /** Whether that job had a load, so that the dwell is its drop. */
  hasDropped: boolean;
  /** Whether it may still carry the load of a job that was cancelled. */
  keepsLoad?: boolean;
  /** The step before which it makes no offers, as a job that held a contest has given up its route. */
  noOffersUntil?: number;
  /** The wait that it was restored with, until its released edges end elsewhere. */
  restoredWait?: StoredWait;
  /** The steps in a row that it has had to stand. */
  standing: number;
}

export const newVehicle = (vehicle: ControlledVehicle): VehicleState => ({
  id: vehicle.id,
  name: vehicle.name,
  owner: vehicle.owner,
  fleet: vehicle.fleet ?? 0,
  speed: vehicle.speed,
  home: vehicle.home,
  jobs: vehicle.jobs,
  takesRandomJobs: vehicle.takesRandomJobs,
  place: undefined,
  released: [],
  isHeld: false,
  isInFleet: false,
  isRemoved: false,
  open: [],
  busy: { loaded: 0, empty: 0, waiting: 0 },
  planned: 0,
  taken: 0,
  drawn: 0,
  lastGoal: 0,
  freeAt: 0,
  lastDone: undefined,
  hasDropped: false,
  keepsLoad: undefined,
  noOffersUntil: undefined,
  restoredWait: undefined,
  standing: 0,
  totals: { ...noTotals(), weighted: 0, longest: 0 },
});
