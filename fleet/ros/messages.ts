// The three ROS messages that we use, converted to and from our own types.
import * as Schema from "effect/Schema";
import { decoder } from "../../models/io/decode.js";
import type { Reading } from "./controller.js";
import type { Velocity } from "./pose.js";

export const TWIST = "geometry_msgs/Twist";
export const ODOMETRY = "nav_msgs/Odometry";
export const CLOCK = "rosgraph_msgs/Clock";

const { Finite, Struct } = Schema;
const Time = Struct({ secs: Finite, nsecs: Finite });
const Twist = Struct({ linear: Struct({ x: Finite }), angular: Struct({ z: Finite }) });
const Pose = Struct({
  position: Struct({ x: Finite, y: Finite }),
  orientation: Struct({ x: Finite, y: Finite, z: Finite, w: Finite }).check(
    Schema.makeFilter(
      ({ x, y, z, w }) => Math.abs(Math.hypot(x, y, z, w) - 1) < 0.1 || "expected a unit quaternion",
    ),
  ),
});

const decodeTwist = decoder(Twist, "ignore");
const decodeClock = decoder(Struct({ clock: Time }), "ignore");
const decodeOdometry = decoder(
  Struct({ header: Struct({ stamp: Time }), pose: Struct({ pose: Pose }), twist: Struct({ twist: Twist }) }),
  "ignore",
);

const secondsOf = ({ secs, nsecs }: typeof Time.Type): number => secs + nsecs / 1e9;
const velocityOf = ({ linear, angular }: typeof Twist.Type): Velocity => ({
  linear: linear.x,
  angular: angular.z,
});

function timeOf(seconds: number): typeof Time.Type {
  const micros = Math.round(seconds * 1e6);
  return { secs: Math.floor(micros / 1e6), nsecs: (micros % 1e6) * 1000 };
}

export const readTwist = (message: unknown): Velocity => velocityOf(decodeTwist(message));

export const readClock = (message: unknown): number => secondsOf(decodeClock(message).clock);

export function readOdometry(message: unknown): Reading {
  const { header, pose, twist } = decodeOdometry(message);
  const { x, y, z, w } = pose.pose.orientation;
  const yaw = Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
  return {
    stamp: secondsOf(header.stamp),
    pose: { ...pose.pose.position, yaw },
    velocity: velocityOf(twist.twist),
  };
}

export const twistOf = ({ linear, angular }: Velocity): object => ({
  linear: { x: linear, y: 0, z: 0 },
  angular: { x: 0, y: 0, z: angular },
});

export const clockOf = (seconds: number): object => ({ clock: timeOf(seconds) });

const covariance = Array<number>(36).fill(0);

export const odometryOf = ({ stamp, pose: { x, y, yaw }, velocity }: Reading): object => ({
  header: { seq: 0, stamp: timeOf(stamp), frame_id: "odom" },
  child_frame_id: "base_link",
  pose: {
    pose: {
      position: { x, y, z: 0 },
      orientation: { x: 0, y: 0, z: Math.sin(yaw / 2), w: Math.cos(yaw / 2) },
    },
    covariance,
  },
  twist: { twist: twistOf(velocity), covariance },
});
