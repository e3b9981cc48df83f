// The rules of the road as one robot meets them. The simulator and the live robots both drive by these.
import { mayDepart, mayDriveOn } from "../../kernel/guard.js";
import { integers, type Mechanism } from "../../kernel/index.js";
import { InputError } from "../io/input-error.js";
import { isClearAhead, PATIENCE, type Loads } from "./metering.js";
import type { Roads } from "../network/roads.js";
import type { Robot } from "./robot.js";

/** The rules that hold between the auctions. */
export interface Policy {
  readonly guard: boolean;
  readonly metering: boolean;
  /** How long a robot may stand before the docks close for its sake. */
  readonly patience: number;
}

export const policyOf = ({ guarded = false }: Mechanism, metering = guarded): Policy => ({
  guard: guarded,
  metering,
  patience: guarded ? PATIENCE : Infinity,
});

/** A mechanism moved a robot where it must not go. */
export class Collision extends InputError {}

export const collision = (step: number, what: string): Collision =>
  new Collision(`step ${step}: the mechanism ${what}; verify it for collision-free`);

/** The cell that a robot on the road wants next. */
export const wantedCell = ({ laneOut, ahead, firstCell }: Roads, robot: Robot): number =>
  laneOut[robot.cell] === robot.lane ? firstCell[robot.lane] : ahead[robot.cell];

/** The ring that a robot on `cell` bids at, or `NONE`. A slot's next cell is in its ring too. */
export const ringAt = ({ ringOf, ahead }: Roads, cell: number): number => ringOf[ahead[cell]];

/** Rule M1, for a robot that is no bidder. */
export const drivesOn = (robot: Robot, isNextTaken: boolean): boolean =>
  !robot.arrivedAt && mayDriveOn(integers, robot.broken, isNextTaken);

/** Readies a robot inside a ring for its auction, under rule M2. */
export function prepareInside(roads: Roads, robot: Robot, isWantedTaken: boolean): void {
  const leaves = roads.laneOut[robot.cell] === robot.lane;
  const barred = leaves && !mayDriveOn(integers, robot.broken, isWantedTaken);
  robot.prepare(leaves ? "leave" : "circle", roads.placeOf[robot.cell], barred);
}

/** Readies a robot on a lane's last cell for its auction. Returns the slot by which it will leave. */
export function prepareEntrant({ placeOf, ahead, exitSlot }: Roads, robot: Robot, barred: boolean): number {
  const exit = exitSlot[robot.nextLane];
  robot.prepare("enter", placeOf[ahead[robot.cell]], barred, exit);
  return exit;
}

export const isOverdue = (policy: Policy, stood: number): boolean => stood >= policy.patience;

/** Rule S1. Emptying the roads would not free a robot that is stuck behind a broken one. */
export const isDraining = (anyOverdue: boolean, anyBroken: boolean): boolean => anyOverdue && !anyBroken;

/** What every dock hears of the whole fleet. */
export interface FleetStatus {
  readonly draining: boolean;
  readonly anyBroken: boolean;
}

const isHeldBack = (policy: Policy, { draining }: FleetStatus, robot: Robot): boolean =>
  draining && !isOverdue(policy, robot.stood);

/** Whether a dock's front robot takes the road. `lanes` counts this step's admissions and earlier departures. */
export const mayLeaveDock = (
  policy: Policy,
  signal: FleetStatus,
  lanes: Loads,
  robot: Robot,
  isClear: boolean,
): boolean =>
  !isHeldBack(policy, signal, robot) &&
  (policy.guard ? mayDepart(integers, lanes.size[robot.lane] - lanes.load[robot.lane], isClear) : isClear) &&
  (!policy.metering || isClearAhead(lanes, robot));

/**
 * The rules that can keep a dock's front robot off a clear cell: S1, G3 and S2.
 * @inline
 */
export type DockRule = "patience" | "guard" | "metering";

/** Which of them did, when `mayLeaveDock` has said no. */
export function ruleThatHolds(policy: Policy, signal: FleetStatus, lanes: Loads, robot: Robot): DockRule {
  if (isHeldBack(policy, signal, robot)) return "patience";
  return mayLeaveDock({ ...policy, metering: false }, signal, lanes, robot, true) ? "metering" : "guard";
}

/**
 * The front robot of a dock stays in it. `stood` does not grow while it is held back, or held robots would keep the
 * docks closed.
 */
export function stayInDock(policy: Policy, signal: FleetStatus, robot: Robot): void {
  if (!signal.anyBroken && !isHeldBack(policy, signal, robot)) robot.stood++;
}
