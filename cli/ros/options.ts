// The flags of the ROS deployment.
import { Option, type Command } from "commander";
import type { Pose } from "../../fleet/ros/pose.js";
import type { Tuning } from "../../fleet/ros/steering.js";
import * as flags from "../shared/flags.js";
import { withNodeOptions, type FloorFlags } from "../shared/vehicle-options.js";

export interface DriveFlags extends FloorFlags, Partial<Tuning> {
  readonly master?: string;
}

export interface RosRobotFlags extends DriveFlags {
  readonly ros?: boolean;
  readonly namespace?: string;
  readonly cmdVel?: string;
  readonly odom?: string;
  readonly odomOrigin?: Pose;
}

export const withDriveOptions = (command: Command): Command =>
  withNodeOptions(command)
    .option("--master <url>", "the ROS master (default: ROS_MASTER_URI, or http://localhost:11311)")
    .option("--speed <m/s>", "top speed (default: 0.25)", flags.decimal)
    .option("--turn-rate <rad/s>", "top rate of turn (default: 1)", flags.decimal)
    .option(
      "--tolerance <metres>",
      "how near a cell's centre counts as having arrived (default: 0.05 cells)",
      flags.metres,
    )
    .option(
      "--heading-tolerance <rad>",
      "turn on the spot until the heading is off by no more than this (default: 0.1)",
      flags.decimal,
    )
    .option("--off-course <metres>", "give up this far from a move's line (default: 0.3 cells)", flags.metres)
    .option("--odom-timeout <seconds>", "stop when odom is older than this (default: 0.5)", flags.seconds);

/** For `sparcas robot`. Only `--ros` itself drives a real base, and no other flag implies it. */
export function withRosOptions(command: Command): Command {
  command.optionsGroup("On ROS 1:").option("--ros", "drive a real base by cmd_vel and odom");
  const first = command.options.length;
  command
    .option("--namespace <name>", "the namespace of its node and topics (default: ROS_NAMESPACE, or /)")
    .option("--cmd-vel <topic>", "where its geometry_msgs/Twist go (default: cmd_vel)")
    .option("--odom <topic>", "where its nav_msgs/Odometry come from (default: odom)")
    .addOption(
      new Option(
        "--odom-origin <x,y,yaw>",
        "where odom's frame stands on the map (default: such that the first reading is on the start dock, facing the road)",
      ).argParser(flags.pose),
    );
  return withDriveOptions(command).hook("preAction", () => {
    const given = command.options
      .slice(first)
      .find((it) => command.getOptionValue(it.attributeName()) !== undefined);
    if (given && !command.getOptionValue("ros")) command.error(`error: ${given.long} goes with --ros`);
  });
}
