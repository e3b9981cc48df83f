import { MECHANISMS, type Declare } from "../declare.js";
import * as flags from "../flags.js";
import type { AccountantFlags } from "./accountant.js";
import type { AuditFlags } from "./audit.js";
import type { ServeFlags } from "./broker.js";
import { withBrokerOptions } from "./options.js";

export function declareLive(command: Declare): void {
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
      process.exitCode = await (await import("./accountant.js")).keepLedger(options);
    });

  command("broker", "run an MQTT broker on loopback, for trials", "sparcas broker --port 1883")
    .option("--port <n>", "0 takes any free port (default: 1883)", flags.whole)
    .option("--json", "print its URL as one JSON object")
    .action(async (options: ServeFlags) => {
      process.exitCode = await (await import("./broker.js")).serveBroker(options);
    });

  command("audit", "recompute every payment of a ledger from its bids", "sparcas audit ledger.jsonl")
    .argument("<ledger>", "a ledger file")
    .option("--mechanism <name>", `${MECHANISMS} (default: the one that the ledger names)`)
    .option("--json", "print the audit, with every robot's account, as one JSON object")
    .action(async (ledger: string, options: AuditFlags) => {
      process.exitCode = await (await import("./audit.js")).auditFile(ledger, options);
    });
}
