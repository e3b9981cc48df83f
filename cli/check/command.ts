import { lazily, type Declare } from "../shared/declare.js";
import * as flags from "../shared/flags.js";

export function declareCheck(command: Declare): void {
  command(
    "check",
    "judge a trace: no collisions, legal moves, every job done",
    "sparcas check run.jsonl",
    "sparcas check run.jsonl --itf run.itf.json",
  )
    .argument("<trace>", "a trace file, of a paved site or of one as built")
    .option(
      "--clearance <metres>",
      "as built, the least distance between two robots' centres (default: the trace's own, else 0.5)",
      flags.metres,
    )
    .option("--itf <file>", "also write it there as ITF, for Quint and Apalache")
    .option("--json", "print the verdict as one JSON object")
    .action(lazily(async () => (await import("./check.js")).checkTraceFile));
}
