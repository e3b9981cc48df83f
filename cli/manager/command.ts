import { withBrokerOptions } from "../shared/broker-options.js";
import { lazily, type Declare } from "../shared/declare.js";
import { withDeploymentOptions, withPageOptions } from "../shared/deployment-options.js";
import * as flags from "../shared/flags.js";
import { withRunOptions } from "../shared/input-options.js";
import { withOutputOptions } from "../shared/output-options.js";
import { silenceOption, withVehicleOptions } from "../shared/vehicle-options.js";
import type { ManageFlags } from "./manage.js";

export function declareManager(command: Declare): void {
  const manager = command(
    "manager",
    "drive AGVs through VDA 5050: on a site as built, or for a set of rings",
    "sparcas manager --grid 16 --jobs jobs.csv --broker mqtt://localhost --journal journal.jsonl",
    "sparcas manager site.json --jobs jobs.csv --vehicles vehicles.csv --rings 0-3 --broker mqtts://broker --journal west.jsonl",
    "sparcas manager site.json --as-built --vehicles vehicles.csv --broker mqtts://broker --journal journal.jsonl",
  );
  withBrokerOptions(withRunOptions(manager))
    .requiredOption("--journal <file>", "the manager's memory, to begin or continue")
    .option(
      "--rings <list>",
      "the rings that it decides, such as 0-3,7; other managers must take the rest (default: all)",
    )
    .addOption(silenceOption("20 retries"));
  withPageOptions(withDeploymentOptions(withOutputOptions(withVehicleOptions(manager)), ["speed"]))
    .option(
      "--speed <m/s>",
      "the speed of vehicles that give none; a step is one cell at the top speed (default: 1)",
      flags.decimal,
    )
    .option(
      "--serve",
      "go on when no job is left, for those that owners send (default: only with no jobs file or random jobs)",
    )
    .option(
      "--max-dwell <time>",
      "refuse a job that asks for a longer dwell, such as 90s or 5min",
      flags.duration,
    )
    .option(
      "--stall <time>",
      "raise an alarm when a vehicle has made no progress, or has held others up, for this long (default: 30s)",
      flags.duration,
    )
    .option("--new-layout", "go on from the journal although the layout has changed")
    .action(
      lazily(async ({ asBuilt }: ManageFlags & { asBuilt?: boolean }) =>
        asBuilt ? (await import("./as-built.js")).manageAsBuilt : (await import("./manage.js")).manage,
      ),
    );
}
