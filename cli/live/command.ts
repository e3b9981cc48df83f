import { MECHANISMS, type Declare } from "../shared/declare.js";
import * as flags from "../shared/flags.js";
import { declareTrial } from "../ros/command.js";
import { withRosOptions, type RosRobotFlags } from "../ros/options.js";
import { withVdaDemoOptions, type VdaDemoFlags } from "../shared/vehicle-options.js";
import type { AccountantFlags } from "../accountant/accountant.js";
import type { AuditFlags } from "../audit/audit.js";
import type { ServeFlags } from "../broker/broker.js";
import type { ClockFlags } from "../clock/clock.js";
import type { LiveFlags } from "./live.js";
import {
  withBrokerOptions,
  withLiveOptions,
  withPeriodOption,
  withRobotOptions,
  withStateOption,
} from "../shared/broker-options.js";
import type { RobotFlags } from "../robot/robot.js";

export function declareLive(command: Declare): void {
  const live = withLiveOptions(
    command(
      "live",
      "run a fleet as separate processes over MQTT, with no central planner",
      "sparcas live --grid 16 --robots 10 --drop 0.2",
      "sparcas live --grid 16 --jobs jobs.csv --broker mqtt://localhost --ledger ledger.jsonl",
      "sparcas live --vda5050 --grid 16 --robots 10 --managers 3",
    ),
  );
  withVdaDemoOptions(live).action(async (layout: string | undefined, options: LiveFlags & VdaDemoFlags) => {
    const run = options.vda5050
      ? (await import("./with-managers.js")).demonstrate
      : (await import("./live.js")).liveRun;
    process.exitCode = await run({ ...options, layout });
  });

  const robot = withRobotOptions(
    command(
      "robot",
      "be one robot of a live fleet, or several",
      "sparcas robot --broker mqtt://localhost --grid 16 --id 7 --from x2y8 --to x13y8",
      "sparcas robot --broker mqtt://localhost --grid 16 --jobs jobs.csv --id 1,2,3",
      "sparcas robot --broker mqtt://localhost --grid 16 --jobs jobs.csv --id 7 --ros --namespace /robot7",
    ),
  );
  withRosOptions(robot).action(async (layout: string | undefined, options: RobotFlags & RosRobotFlags) => {
    const run = options.ros
      ? (await import("../robot/on-ros.js")).driveOnRos
      : (await import("../robot/robot.js")).driveRobots;
    process.exitCode = await run({ ...options, layout });
  });

  declareTrial(command);

  withPeriodOption(
    withStateOption(
      withBrokerOptions(
        command(
          "clock",
          "call a live fleet's steps until interrupted",
          "sparcas clock --broker mqtt://localhost --robots 3",
        ),
      ),
    ),
  )
    .option("--robots <n>", "wait for this many robots before the first step (default: 1)", flags.whole)
    .option("--json", "print where it stopped as one JSON object")
    .action(async (options: ClockFlags) => {
      process.exitCode = await (await import("../clock/clock.js")).keepTime(options);
    });

  withBrokerOptions(
    command(
      "accountant",
      "keep a live fleet's ledger until interrupted, then audit it",
      "sparcas accountant --broker mqtt://localhost --ledger ledger.jsonl",
    ),
  )
    .requiredOption("--ledger <file>", "the ledger to begin or continue")
    .option("--mechanism <name>", MECHANISMS, "sparcas")
    .option("--json", "print the audit as one JSON object")
    .action(async (options: AccountantFlags) => {
      process.exitCode = await (await import("../accountant/accountant.js")).keepLedger(options);
    });

  command("broker", "run an MQTT broker on loopback, for trials", "sparcas broker --port 1883")
    .option("--port <n>", "0 takes any free port (default: 1883)", flags.whole)
    .option("--json", "print its URL as one JSON object")
    .action(async (options: ServeFlags) => {
      process.exitCode = await (await import("../broker/broker.js")).serveBroker(options);
    });

  command("audit", "recompute every payment of a ledger from its bids", "sparcas audit ledger.jsonl")
    .argument("<ledger>", "a ledger file")
    .option("--mechanism <name>", `${MECHANISMS} (default: the one that the ledger names)`)
    .option("--json", "print the audit, with every robot's account, as one JSON object")
    .action(async (ledger: string, options: AuditFlags) => {
      process.exitCode = await (await import("../audit/audit.js")).auditFile(ledger, options);
    });
}
