import { Option } from "commander";
import { withLedgerInput } from "../audit/command.js";
import { lazily, type Declare } from "../shared/declare.js";

export function declareStatement(command: Declare): void {
  const statement = command(
    "statement",
    "list what each owner of a ledger paid and got, by job and in all",
    "sparcas statement ledger.jsonl",
    "sparcas statement ledger.jsonl --owner Acme --csv > acme.csv",
  )
    .option("--owner <name>", "list this owner only")
    .addOption(new Option("--csv", "print a row for each job, for a spreadsheet").conflicts("json"))
    .option("--json", "print the statement, with each job's auctions, as one JSON object");
  withLedgerInput(statement).action(lazily(async () => (await import("./statement.js")).printStatement));
}
