import { bearing, type Point } from "../../models/math/geometry.js";

/** Metres, and radians from the x axis towards the y axis. */
export interface Pose extends Point {
  readonly yaw: number;
}

/** Metres a second forwards, and radians a second to the left. */
export interface Velocity {
  readonly linear: number;
  readonly angular: number;
}

export const ORIGIN: Pose = { x: 0, y: 0, yaw: 0 };
export const REST: Velocity = { linear: 0, angular: 0 };

export const isMoving = ({ linear, angular }: Velocity): boolean => linear !== 0 || angular !== 0;

/** The same angle, from -pi to pi. */
export const wrapped = (angle: number): number => Math.atan2(Math.sin(angle), Math.cos(angle));

export const facing = (at: Point, towards: Point): Pose => ({ x: at.x, y: at.y, yaw: bearing(at, towards) });

/** Where `pose` is, given that it is measured in a frame that stands at `frame`. */
export function placed(frame: Pose, pose: Pose): Pose {
  const [cos, sin] = [Math.cos(frame.yaw), Math.sin(frame.yaw)];
  return {
    x: frame.x + cos * pose.x - sin * pose.y,
    y: frame.y + sin * pose.x + cos * pose.y,
    yaw: wrapped(frame.yaw + pose.yaw),
  };
}

/** Where a frame stands, given that what it measures as `measured` is at `pose`. */
export function frameOf(pose: Pose, measured: Pose): Pose {
  const yaw = wrapped(pose.yaw - measured.yaw);
  const { x, y } = placed({ x: 0, y: 0, yaw }, measured);
  return { x: pose.x - x, y: pose.y - y, yaw };
}

/** Where a differential drive is after holding a velocity: on an arc, which may be a line or a point. */
export function driven(pose: Pose, { linear, angular }: Velocity, seconds: number): Pose {
  const half = (angular * seconds) / 2;
  const chord = linear * seconds * (half === 0 ? 1 : Math.sin(half) / half);
  return placed(pose, { x: chord * Math.cos(half), y: chord * Math.sin(half), yaw: 2 * half });
}
