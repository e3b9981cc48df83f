import type { Command } from "commander";

/** What `writeRun` and `printSummary` read. */
export const withOutputOptions = (command: Command): Command =>
  command
    .option("--trace <file>", "write every step there as JSON lines")
    .option("--itf <file>", "write every step there as ITF, for Quint and Apalache")
    .option("--html <file>", "write a page there that replays the run in a browser")
    .option("--json", "print the summary as one JSON object");
