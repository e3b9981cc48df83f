// Turns an order into velocities, and readings of odom into its arrival. It knows nothing of ROS.
import { InputError } from "../../models/io/input-error.js";
import { distance, distanceToEdge, type Point } from "../../models/math/geometry.js";
import { placed, REST, type Pose, type Velocity } from "./pose.js";
import { steer, type Tuning } from "./steering.js";

/** One message of odom, in odom's own frame. */
export interface Reading {
  /** Seconds on ROS's clock. */
  readonly stamp: number;
  readonly pose: Pose;
  readonly velocity: Velocity;
}

/** Where odom's frame stands on the map, or how to tell from the first reading that a move is steered by. */
export type Origin = Pose | ((first: Pose) => Pose);

export interface ControllerPort {
  command(velocity: Velocity): void;
  /** Seconds on ROS's clock, which may be a simulator's. */
  now(): number;
  warn(message: string): void;
}

interface Move {
  readonly from: Point;
  readonly to: Point;
  readonly arrive: () => void;
  readonly fail: (error: Error) => void;
  isBraking: boolean;
}

/** Slower than this in metres and radians a second, a robot has stopped. */
const STILL: Velocity = { linear: 0.02, angular: 0.1 };
/** A shorter outage stops the robot too, but is not worth a warning. */
const WARN_AFTER_MS = 3000;

const metres = ({ x, y }: Point): string => `(${x.toFixed(2)}, ${y.toFixed(2)})`;

export class Controller {
  private move: Move | undefined;
  private isHalted = false;
  private failure: Error | undefined;
  private lastStamp = -Infinity;
  /** Silence is timed on the machine's clock, since a simulator's may stop together with odom. */
  private heardAt = performance.now();
  /** What was wrong with the last message, and when that came. */
  private trouble?: { readonly why: string; readonly at: number };
  /** Each outage gets one warning of silence at most, and one of bad messages. */
  private readonly warned = new Set<"silence" | "messages">();
  private readonly watchdog: NodeJS.Timeout;

  constructor(
    private origin: Origin,
    private readonly tuning: Tuning,
    private readonly port: ControllerPort,
  ) {
    this.watchdog = setInterval(() => this.watch(), Math.min(100, tuning.odomTimeout * 250));
  }

  /** Resolves when a fresh reading shows the robot standing on `to`. It may start anywhere on the way. */
  go(from: Point, to: Point): Promise<void> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((arrive, fail) => (this.move = { from, to, arrive, fail, isBraking: false }));
  }

  hear(reading: Reading): void {
    if (this.isHalted) return;
    const age = this.port.now() - reading.stamp;
    if (Math.abs(age) > this.tuning.odomTimeout)
      return this.distrust(
        `its stamp is ${Math.abs(age).toFixed(1)} s ${age > 0 ? "behind" : "ahead of"} ROS time`,
      );
    if (reading.stamp <= this.lastStamp)
      return void (this.trouble = { why: "its stamp does not advance", at: performance.now() });
    if (this.warned.size > 0) this.port.warn("odom is fresh again");
    [this.lastStamp, this.heardAt] = [reading.stamp, performance.now()];
    this.trouble = undefined;
    this.warned.clear();
    if (this.move) this.follow(this.move, reading);
  }

  /** A message came that says nothing of where the robot is now. */
  distrust(why: string): void {
    this.trouble = { why, at: performance.now() };
    if (this.move) this.port.command(REST);
  }

  /** Stops the robot for good. The move under way is never confirmed; with `error`, it fails. */
  halt(error?: Error): void {
    clearInterval(this.watchdog);
    this.port.command(REST);
    if (error) this.move?.fail(error);
    this.failure ??= error;
    this.move = undefined;
    this.isHalted = true;
  }

  private follow(move: Move, { pose: measured, velocity }: Reading): void {
    try {
      if (typeof this.origin === "function") this.origin = this.origin(measured);
    } catch (error) {
      return this.halt(error as Error);
    }
    const pose = placed(this.origin, measured);
    const off = distanceToEdge(pose, move.from, move.to);
    if (off > this.tuning.offCourse)
      return this.halt(
        new InputError(
          `odom puts the robot at ${metres(pose)}, ${off.toFixed(2)} m off its move from ${metres(move.from)} to ${metres(move.to)}; check --odom-origin`,
        ),
      );
    const isThere = distance(pose, move.to) <= this.tuning.tolerance;
    const isStill = Math.abs(velocity.linear) < STILL.linear && Math.abs(velocity.angular) < STILL.angular;
    this.port.command(isThere ? REST : steer(pose, move.to, this.tuning));
    // Only a reading from after the brake shows where the robot came to rest.
    if (isThere && isStill && move.isBraking) {
      this.move = undefined;
      move.arrive();
    }
    move.isBraking = isThere;
  }

  private watch(): void {
    const [now, timeout] = [performance.now(), this.tuning.odomTimeout * 1000];
    if (now - this.heardAt <= timeout) return;
    if (this.move) this.port.command(REST);
    const why = this.trouble && now - this.trouble.at <= timeout ? this.trouble.why : undefined;
    const cause = why ? "messages" : "silence";
    if (this.warned.has(cause) || now - this.heardAt < WARN_AFTER_MS) return;
    this.warned.add(cause);
    this.port.warn(`the robot stands still until odom is fresh: ${why ?? "it is silent"}`);
  }
}
