import { withDemoBrokerOptions } from "../shared/broker-options.js";
import { lazily, type Declare } from "../shared/declare.js";
import * as flags from "../shared/flags.js";
import { withRunOptions } from "../shared/input-options.js";
import { withOutputOptions } from "../shared/output-options.js";
import { withDriveOptions } from "./options.js";

export function declareTrial(command: Declare): void {
  const trial = command(
    "ros",
    "repeat the paper's ROS trial against a ROS 1 master, with a stand-in for the TurtleBots",
    "sparcas ros",
    "sparcas ros --grid 14 --lane-length 4 --robots 10 --seed 2 --html trial.html",
    "sparcas ros --slip 0.3",
  );
  withDemoBrokerOptions(withOutputOptions(withRunOptions(trial)))
    .option("--ledger <file>", "keep the ledger there")
    .option("--timeout <seconds>", "give up after this long without a step (default: 60)", flags.seconds);
  // The flag is declared only to be refused with a reason: endless random jobs would share docks.
  trial.options.find(({ long }) => long === "--steps")?.hideHelp();
  withDriveOptions(trial.optionsGroup("The robots' nodes:"))
    .optionsGroup("The stand-in:")
    .option("--speedup <factor>", "its clock runs up to this many times faster (default: 20)", flags.decimal)
    .option(
      "--clearance <metres>",
      "fail if two robots' centres come nearer (default: 0.5 cells)",
      flags.metres,
    )
    .option(
      "--slip <fraction>",
      "the wheels cover this much less than odom counts (default: 0)",
      flags.decimal,
    )
    .action(lazily(async () => (await import("./trial.js")).runTrial));
}
