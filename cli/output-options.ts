import type { Command } from "commander";

/** What `writeRun` and `printSummary` read. */
export const withOutputOptions = (command: Command): Command =>
  command
    .option("--trace <file>", "write every step there as JSON lines")
    .option("--json", "print the summary as one JSON object");
