// The ROS node that stands in for the TurtleBots. It hears cmd_vel, and publishes odom and /clock.
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../models/io/input-error.js";
import { scoped } from "../../models/io/scope.js";
import { Bases, type Encounter } from "./bases.js";
import type { Topics } from "./drive.js";
import type { Installation } from "./installation.js";
import { CLOCK, clockOf, ODOMETRY, odometryOf, readTwist, TWIST } from "./messages.js";
import { RosNode } from "./node.js";
import { isMoving, REST, type Pose } from "./pose.js";

export interface StandInOptions {
  readonly ros: Installation;
  readonly bases: readonly { readonly topics: Topics; readonly start: Pose }[];
  /** The most times faster than the machine's that its clock runs. */
  readonly speedup: number;
  readonly slip: number;
}

export interface Observed {
  readonly nearest?: Encounter;
  /** Where the bases truly ended. */
  readonly poses: readonly Pose[];
  /** Seconds on its clock in which some base moved. */
  readonly drivingTime: number;
}

const TICK = 0.1;
/** Like a real base, one whose commands cease stops by itself. */
const COMMAND_PATIENCE_MS = 1000;

/**
 * Runs until the signal ends it. The clock waits for each moving base's next command, so a slow host slows the
 * clock, and does not carry a robot past its cell.
 */
export const runStandIn = (
  { ros, bases: specs, speedup, slip }: StandInOptions,
  signal: AbortSignal,
  onReady: () => void,
): Promise<Observed> =>
  scoped(async (own) => {
    const node = own(await RosNode.join(ros, `/sparcas_trial/stand_in_${process.pid}`));
    if (await node.isPublished("/clock", CLOCK))
      throw new InputError(
        `another node publishes /clock at ${ros.master}; the trial needs a master of its own`,
      );
    let isEnded = false;
    node.onEnd(() => (isEnded = true));
    const bases = new Bases(
      specs.map(({ start }) => start),
      slip,
    );
    const awaited = new Set<number>();
    let wake = (): void => undefined;
    const publishClock = node.advertise("/clock", CLOCK);
    const publishers = specs.map(({ topics }, i) => {
      const obey = (velocity = REST): void => {
        bases.velocities[i] = velocity;
        if (awaited.delete(i) && awaited.size === 0) wake();
      };
      node.subscribe(
        topics.cmdVel,
        TWIST,
        (message) => obey(readTwist(message)),
        () => obey(),
      );
      return node.advertise(topics.odom, ODOMETRY);
    });
    onReady();

    while (!signal.aborted) {
      if (isEnded) throw new InputError("the stand-in's ROS node was shut down");
      const pace = sleep((TICK * 1000) / speedup);
      bases.advance(TICK);
      publishClock(clockOf(bases.time));
      publishers.forEach((publish, i) => publish(odometryOf(bases.reading(i))));
      bases.velocities.forEach((velocity, i) => isMoving(velocity) && awaited.add(i));
      let timer: NodeJS.Timeout | undefined;
      if (awaited.size > 0)
        await new Promise<void>((done) => (timer = setTimeout((wake = done), COMMAND_PATIENCE_MS)));
      clearTimeout(timer);
      for (const i of awaited) bases.velocities[i] = REST;
      awaited.clear();
      await pace;
    }
    return { nearest: bases.nearest, poses: bases.poses, drivingTime: bases.drivingTime };
  });
