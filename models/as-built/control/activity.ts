// What a vehicle is doing, and why it stands if it does. Traces, the operator's status and the pages all take it from here.
import type { Obstruction } from "../order/obstruction.js";
import type { HeldContest, WaitCause } from "../order/route-history.js";
import type { TrafficRule } from "../order/traffic-rule.js";
import type { VehicleState } from "./vehicle.js";

/** The controller says `held`. Only its driver can tell `broken` and `paused` from that, and `late` from `driving`. */
export type ActivityState =
  /** It has an edge to drive: for a job, to clear another's way, or to a place where it can rest. */
  | "driving"
  | "making-way"
  | "parking"
  /** It spends the time of a goal, a pickup or a drop. */
  | "dwelling"
  | "picking"
  | "dropping"
  /** It has no job, its job may not start yet, or its job is kept from the planner. */
  | "idle"
  | "early"
  | "held-back"
  /** It waits for another vehicle, at a closed edge, before a blocked place, or for a route. */
  | "waiting"
  | "closed"
  | "blocked"
  | "no-route"
  /** Nothing is in its way: it is about to be released, or it is slow to set out. */
  | "ready"
  | "late"
  | "held"
  | "broken"
  | "paused";

/** What a vehicle is doing. `Contest` is how a contest is referred to. */
export interface Activity<Contest = HeldContest> {
  readonly state: ActivityState;
  /** With `waiting`, the vehicle that goes first. With `no-route`, one that is in its shortest way. */
  readonly waitsFor?: number;
  /** With `waiting`, the places in dispute, in the order of its route. Otherwise the ends of an edge that it cannot enter. */
  readonly stretch?: readonly number[];
  readonly cause?: WaitCause;
  /** With `planned-first`, the rule under which it was so. A manager may be started again with another. */
  readonly traffic?: TrafficRule;
  /** The contest that decided the wait. */
  readonly contest?: Contest;
  /** For a vehicle with no job, the one whose way it clears. */
  readonly makesWayFor?: number;
  /** With `held`, `ready`, `late` or `dwelling`: the driver's reason, as the rest of a sentence about the vehicle. */
  readonly trouble?: string;
}

/** The planner's account, with what it cannot know: the rule for traffic, and the cause of a wait from before a restart. */
export function explained(
  obstruction: Obstruction | undefined,
  { restoredWait }: VehicleState,
  traffic: TrafficRule,
): Activity | undefined {
  if (obstruction?.cause === "planned-first") return { ...obstruction, traffic };
  const isRestored = obstruction?.cause === "unknown" && obstruction.waitsFor === restoredWait?.waitsFor;
  return isRestored ? { ...obstruction, ...restoredWait } : obstruction;
}

/** What the controller knows of a vehicle beyond its own record. */
export interface Circumstances {
  readonly now: number;
  readonly hasActionsDue: boolean;
  obstruction(): Activity | undefined;
  makesWayFor(): number | undefined;
}

export function activityOf(vehicle: VehicleState, circumstances: Circumstances): Activity {
  const { now, hasActionsDue } = circumstances;
  const { isHeld, released, freeAt, open, planned, hasDropped } = vehicle;
  if (isHeld) return { state: "held" };
  const job = open.at(0);
  const makesWayFor = job?.begun ? undefined : circumstances.makesWayFor();
  if (released.length > 0) {
    if (job?.begun) return { state: "driving" };
    return makesWayFor === undefined ? { state: "parking" } : { state: "making-way", makesWayFor };
  }
  // A job that is begun during the dwell of the one before counts from the end of that dwell.
  const isPicking = job?.begun !== undefined && job.begun.at < freeAt;
  if (freeAt > now) return { state: isPicking ? "picking" : hasDropped ? "dropping" : "dwelling" };
  if (hasActionsDue) return { state: job?.via === undefined ? "dropping" : "picking" };
  const obstruction = circumstances.obstruction();
  if (obstruction) return { ...obstruction, ...(makesWayFor !== undefined && { makesWayFor }) };
  if (!job) return { state: "idle" };
  if ((job.start ?? 0) > now) return { state: "early" };
  return { state: planned === 0 ? "held-back" : "ready" };
}
