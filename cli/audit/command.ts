import { InvalidArgumentError, Option, type Command } from "commander";
import { isModulePath } from "../../models/io/module-path.js";
import { lazily, MECHANISMS, type Declare } from "../shared/declare.js";

function ruleFiles(text: string, earlier: string[] = []): string[] {
  if (isModulePath(text)) return [...earlier, text];
  throw new InvalidArgumentError("Expected a .ts or .js file; a built-in rule needs no flag.");
}

export const ownRulesOption = (): Option =>
  new Option(
    "--traffic <file>",
    "the file of your own rule for right of way, if the ledger names one; repeat it for several",
  ).argParser(ruleFiles);

/** What every command needs that audits a ledger which it did not write. */
export const withLedgerInput = (command: Command): Command =>
  command
    .argument("<ledger>", "a ledger file")
    .option("--mechanism <name>", `${MECHANISMS} (default: the one that the ledger names)`)
    .addOption(ownRulesOption());

export function declareAudit(command: Declare): void {
  withLedgerInput(
    command("audit", "recompute every payment of a ledger from its bids", "sparcas audit ledger.jsonl"),
  )
    .option("--json", "print the audit, with every robot's account, as one JSON object")
    .action(lazily(async () => (await import("./audit.js")).auditFile));
}
