import { withDemoBrokerOptions, withPeriodOption } from "../shared/broker-options.js";
import { lazily, type Declare } from "../shared/declare.js";
import { withDeploymentOptions, withPageOptions } from "../shared/deployment-options.js";
import * as flags from "../shared/flags.js";
import { withRunOptions } from "../shared/input-options.js";
import { withOutputOptions } from "../shared/output-options.js";
import { withVdaDemoOptions, type VdaDemoFlags } from "../shared/vehicle-options.js";
import type { LiveFlags } from "./live.js";

export function declareLive(command: Declare): void {
  const live = command(
    "live",
    "run a whole fleet as separate processes over MQTT: robots on rings, or a manager with virtual AGVs",
    "sparcas live --grid 16 --robots 10 --drop 0.2",
    "sparcas live --grid 16 --jobs jobs.csv --broker mqtt://localhost --ledger ledger.jsonl",
    "sparcas live --vda5050 --grid 16 --robots 10 --managers 3",
    "sparcas live --vda5050 --as-built site.lif.json --robots 2 --job-count 20 --trace run.jsonl",
  );
  withPeriodOption(withDemoBrokerOptions(withOutputOptions(withRunOptions(live))))
    .option("--ledger <file>", "keep the ledger there")
    .option("--state <dir>", "keep the roles' state there (default: a temporary folder)")
    .option(
      "--processes <n>",
      "share the robots among at most n processes (default: 10, or 2 with --vda5050)",
      flags.whole,
    )
    .option("--remote <ids>", "wait for these robots to be started elsewhere, such as 3,7", flags.ids)
    .option("--timeout <seconds>", "give up after this long without a step (default: 60)", flags.seconds);
  withPageOptions(withDeploymentOptions(withVdaDemoOptions(live)))
    .option(
      "--kill-manager <jobs>",
      "kill the manager when so many jobs are done, such as 50,120; it is started again",
      flags.ids,
    )
    .action(
      lazily(async ({ vda5050, asBuilt }: LiveFlags & VdaDemoFlags & { asBuilt?: boolean }) => {
        if (asBuilt) return (await import("./as-built.js")).liveAsBuilt;
        return vda5050
          ? (await import("./with-managers.js")).liveWithManagers
          : (await import("./live.js")).liveRun;
      }),
    );
}
