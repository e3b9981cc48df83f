import { lazily, type Declare } from "../shared/declare.js";
import { withDeploymentOptions } from "../shared/deployment-options.js";
import * as flags from "../shared/flags.js";
import { withRunOptions } from "../shared/input-options.js";
import { speedOption, withVehicleOptions } from "../shared/vehicle-options.js";

export function declareAgv(command: Declare): void {
  const agv = command(
    "agv",
    "run virtual AGVs on the jobs' starts until interrupted, to try a manager",
    "sparcas agv --grid 16 --jobs jobs.csv --broker mqtt://localhost",
    "sparcas agv --grid 16 --jobs jobs.csv --broker mqtt://localhost --only 3 --positions floor",
    "sparcas agv site.json --as-built --vehicles vehicles.csv --broker mqtt://localhost",
  );
  withVehicleOptions(withRunOptions(agv))
    .requiredOption("--broker <url>", "mqtt://HOST[:PORT] or mqtts://HOST[:PORT]")
    .option("--drop <fraction>", "lose this share of the messages that arrive", flags.share)
    .option("--only <ids>", "run only these robots, such as 1,4 (default: all)")
    .addOption(speedOption("2, or as built 1"))
    .option("--positions <dir>", "keep there where each stands, so that it is still there after a restart")
    .option("--json", "print where they end as one JSON object");
  withDeploymentOptions(agv).action(lazily(async () => (await import("./agv.js")).driveVirtual));
}
