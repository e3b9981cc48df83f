import { ownRulesOption } from "../audit/command.js";
import { withBrokerOptions } from "../shared/broker-options.js";
import { lazily, MECHANISMS, type Declare } from "../shared/declare.js";

export function declareAccountant(command: Declare): void {
  withBrokerOptions(
    command(
      "accountant",
      "keep a live fleet's ledger until interrupted, then audit it",
      "sparcas accountant --broker mqtt://localhost --ledger ledger.jsonl",
    ),
  )
    .requiredOption("--ledger <file>", "the ledger to begin or continue")
    .option("--mechanism <name>", MECHANISMS, "sparcas")
    .addOption(ownRulesOption())
    .option("--json", "print the audit as one JSON object")
    .action(lazily(async () => (await import("./accountant.js")).keepLedger));
}
