// The stand-in's world: differential-drive bases that do what they are told, and how near they come.
import { distanceToEdge, type Point } from "../../models/math/geometry.js";
import type { Reading } from "./controller.js";
import { driven, isMoving, ORIGIN, placed, REST, type Pose, type Velocity } from "./pose.js";

/** The nearest that two bases have come, centre to centre. */
export interface Encounter {
  readonly metres: number;
  /** Indices into the bases. */
  readonly between: readonly [number, number];
  readonly time: number;
}

const less = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y });

export class Bases {
  /** Seconds since the start, and those of them in which some base moved. */
  time = 0;
  drivingTime = 0;
  nearest: Encounter | undefined;
  readonly velocities: Velocity[];
  /** As on a real base, odom starts from zero wherever it stands. */
  private readonly odometry: Pose[];

  /** @param slip The share of the distance that odom counts and the wheels do not cover. */
  constructor(
    private readonly starts: readonly Pose[],
    private readonly slip = 0,
  ) {
    this.velocities = starts.map(() => REST);
    this.odometry = starts.map(() => ORIGIN);
    this.measure(this.poses);
  }

  /** Where they truly are. */
  get poses(): Pose[] {
    const grip = 1 - this.slip;
    return this.odometry.map(({ x, y, yaw }, i) => placed(this.starts[i], { x: x * grip, y: y * grip, yaw }));
  }

  reading(base: number): Reading {
    return { stamp: this.time, pose: this.odometry[base], velocity: this.velocities[base] };
  }

  advance(seconds: number): void {
    this.time += seconds;
    if (!this.velocities.some(isMoving)) return;
    const before = this.poses;
    this.drivingTime += seconds;
    this.velocities.forEach(
      (velocity, i) => (this.odometry[i] = driven(this.odometry[i], velocity, seconds)),
    );
    this.measure(before);
  }

  /** Over the whole way since `before`, so that two bases cannot pass through each other between ticks. */
  private measure(before: readonly Pose[]): void {
    const after = this.poses;
    for (let a = 0; a < after.length; a++)
      for (let b = a + 1; b < after.length; b++) {
        const metres = distanceToEdge(ORIGIN, less(before[a], before[b]), less(after[a], after[b]));
        if (metres < (this.nearest?.metres ?? Infinity))
          this.nearest = { metres, between: [a, b], time: this.time };
      }
  }
}
