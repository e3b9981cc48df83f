import { Option } from "commander";
import { withRosOptions, type RosRobotFlags } from "../ros/options.js";
import { withBrokerOptions, withStateOption } from "../shared/broker-options.js";
import { lazily, type Declare } from "../shared/declare.js";
import * as flags from "../shared/flags.js";
import { withRunOptions } from "../shared/input-options.js";
import type { RobotFlags } from "./robot.js";

const ofJob = (usage: string, description: string): Option =>
  new Option(usage, description).conflicts(["jobs", "robots", "arrivals"]);

export function declareRobot(command: Declare): void {
  const robot = command(
    "robot",
    "be one robot of a live fleet, or several",
    "sparcas robot --broker mqtt://localhost --grid 16 --id 7 --from x2y8 --to x13y8",
    "sparcas robot --broker mqtt://localhost --grid 16 --jobs jobs.csv --id 1,2,3",
    "sparcas robot --broker mqtt://localhost --grid 16 --jobs jobs.csv --id 7 --ros --namespace /robot7",
  );
  withStateOption(withBrokerOptions(withRunOptions(robot)))
    .option("--id <ids>", "its id; with --jobs or --robots, which of them run here (default: all)", flags.ids)
    .addOption(ofJob("--from <dock>", "where its trip starts"))
    .addOption(ofJob("--to <dock>", "where its trip ends"))
    .addOption(ofJob("--start <step>", "it first moves after this step (default: 0)"))
    .addOption(
      ofJob(
        "--weight <units>",
        "it bids this times one more than the steps that it has waited (default: 65000)",
      ),
    )
    .addOption(ofJob("--owner <name>", "the owner who pays for it"))
    .option("--lift", "it has been taken off the road: finish its step, and leave the fleet")
    .option("--json", "print how each robot fared as one JSON object");
  withRosOptions(robot).action(
    lazily(async ({ ros }: RobotFlags & RosRobotFlags) =>
      ros ? (await import("./on-ros.js")).driveOnRos : (await import("./robot.js")).driveRobots,
    ),
  );
}
