// A robot's own ROS node: GO goes out on cmd_vel, and arrival comes in on odom.
import { InputError } from "../../models/io/input-error.js";
import type { Drive } from "../robots/run-robot.js";
import type { Floor } from "../floor/floor.js";
import type { Point } from "../../models/math/geometry.js";
import { Controller, type Origin, type Reading } from "./controller.js";
import type { Installation } from "./installation.js";
import { CLOCK, ODOMETRY, readClock, readOdometry, TWIST, twistOf } from "./messages.js";
import { RosNode } from "./node.js";
import { facing, type Pose } from "./pose.js";
import type { Tuning } from "./steering.js";

export interface Topics {
  readonly node: string;
  readonly cmdVel: string;
  readonly odom: string;
}

export interface DriveOptions {
  readonly ros: Installation;
  readonly topics: Topics;
  readonly origin: Origin;
  readonly tuning: Tuning;
  /** Whether ROS time is that of /clock. By default the parameter /use_sim_time says. */
  readonly simTime?: boolean;
}

function requireName(flag: string, name: string): string {
  if (/^\/?([A-Za-z]\w*(\/|$))*$/.test(name) && name.length <= 200) return name;
  throw new InputError(`${flag}: expected a ROS name such as /fleet/robot7, got ${JSON.stringify(name)}`);
}

/** As everywhere in ROS, a name with a leading slash ignores the namespace. */
export function topicsIn(namespace: string, cmdVel = "cmd_vel", odom = "odom"): Topics {
  const resolve = (flag: string, name: string): string => {
    if (!/\w/.test(requireName(flag, name))) throw new InputError(`${flag}: expected the name of a topic`);
    const path = name.startsWith("/") ? name : `${requireName("--namespace", namespace)}/${name}`;
    return `/${path.split("/").filter(Boolean).join("/")}`;
  };
  return {
    node: resolve("", "sparcas"),
    cmdVel: resolve("--cmd-vel", cmdVel),
    odom: resolve("--odom", odom),
  };
}

/** On the dock beside `cell`, facing the road. */
export const dockedAt = (floor: Floor, cell: number): Pose => facing(floor.dock(cell), floor.cells[cell]);

export async function openRosDrive(
  floor: Floor,
  { ros, topics, origin, tuning, simTime }: DriveOptions,
  warn: (message: string) => void,
): Promise<Drive> {
  const node = await RosNode.join(ros, topics.node);
  let now = (): number => Date.now() / 1000;
  if (simTime ?? (await node.usesSimTime())) {
    let time = 0;
    now = () => time;
    node.subscribe("/clock", CLOCK, (message) => (time = readClock(message)), warn);
  }
  const publish = node.advertise(topics.cmdVel, TWIST);
  const controller = new Controller(origin, tuning, {
    command: (velocity) => publish(twistOf(velocity)),
    now,
    warn: (message) => warn(`${topics.odom}: ${message}`),
  });

  // After a stall, a queue of readings comes in at once. Only the last says where the robot is.
  let newest: Reading | undefined;
  const pass = (): void => {
    if (newest) controller.hear(newest);
    newest = undefined;
  };
  const hear = (message: unknown): void => {
    newest = readOdometry(message);
    setImmediate(pass);
  };
  node.subscribe(topics.odom, ODOMETRY, hear, (why) => {
    newest = undefined;
    controller.distrust(why);
  });
  node.onEnd(() =>
    controller.halt(
      new InputError(`the ROS node ${topics.node} was shut down, perhaps for another of its name`),
    ),
  );

  const spotOf = (cell: number | null, other: number | null): Point =>
    cell === null ? floor.dock(other as number) : floor.cells[cell];
  return {
    go: ({ from, to }) => controller.go(spotOf(from, to), spotOf(to, from)),
    halt: () => controller.halt(),
    close: () => {
      controller.halt();
      return node.close();
    },
  };
}
