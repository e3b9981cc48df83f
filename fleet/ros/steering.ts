import { InputError } from "../../models/io/input-error.js";
import { bearing, distance, type Point } from "../../models/math/geometry.js";
import { wrapped, type Pose, type Velocity } from "./pose.js";

export interface Tuning {
  /** The top speeds, in metres and radians a second. */
  readonly speed: number;
  readonly turnRate: number;
  /** Within this many metres of a cell's centre, the robot is there. */
  readonly tolerance: number;
  /** With a greater error in radians, it turns on the spot. */
  readonly headingTolerance: number;
  /** Further than this from the line of its move, it gives up. */
  readonly offCourse: number;
  /** Seconds for which a reading of odom counts. */
  readonly odomTimeout: number;
}

/** Per second. Low enough to settle when commands take effect 0.3 s late. */
const LINEAR_GAIN = 1.5;
const ANGULAR_GAIN = 2;

export function requireBetween(flag: string, value: number, least: number, most: number): number {
  if (value >= least && value <= most) return value;
  throw new InputError(`${flag}: expected a number from ${least} to ${most}, got ${value}`);
}

/**
 * Fills in the defaults, with which a quarter turn and a move of 1 m take about the paper's 6.5 s.
 * @param gap The least distance between two cells that the robot passes.
 */
export function tuningFor(gap: number, wishes: Partial<Tuning> = {}): Tuning {
  const { speed = 0.25, turnRate = 1, tolerance = gap / 20, headingTolerance = 0.1 } = wishes;
  const { offCourse = 0.3 * gap, odomTimeout = 0.5 } = wishes;
  return {
    speed: requireBetween("--speed", speed, 0.01, 5),
    turnRate: requireBetween("--turn-rate", turnRate, 0.05, 10),
    tolerance: requireBetween("--tolerance", tolerance, gap / 1000, gap / 4),
    headingTolerance: requireBetween("--heading-tolerance", headingTolerance, 0.01, 0.5),
    offCourse: requireBetween("--off-course", offCourse, tolerance, gap / 2),
    odomTimeout: requireBetween("--odom-timeout", odomTimeout, 0.05, 10),
  };
}

/** Turns on the spot until the target is ahead, then drives at it, slowing as it comes near. */
export function steer(pose: Pose, target: Point, { speed, turnRate, headingTolerance }: Tuning): Velocity {
  const error = wrapped(bearing(pose, target) - pose.yaw);
  return {
    linear: Math.abs(error) > headingTolerance ? 0 : Math.min(speed, LINEAR_GAIN * distance(pose, target)),
    angular: Math.max(-turnRate, Math.min(turnRate, ANGULAR_GAIN * error)),
  };
}
