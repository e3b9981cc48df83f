import { InvalidArgumentError } from "commander";
import type { Declare } from "../shared/declare.js";
import * as flags from "../shared/flags.js";
import type { ExperimentFlags } from "./experiment.js";

function numbers(text: string): number[] {
  if (!/^\d+( *, *\d+)*$/.test(text.trim()))
    throw new InvalidArgumentError("Expected whole numbers, such as 16,100.");
  return [...new Set(text.split(",").map(Number))].sort((a, b) => a - b);
}

export function declareExperiment(command: Declare): void {
  command(
    "experiment",
    "rerun the paper's experiments, and set the figures beside its own",
    "sparcas experiment all --out results",
    "sparcas experiment baselines --out quick --robots 10,50 --runs 3",
    "sparcas experiment all --full --out results-full --shard 2/8",
  )
    .argument("<name>", "scalability, baselines, classes, arrivals, payments, congestion, or all")
    .requiredOption(
      "--out <dir>",
      "write the rows, plots and page there; runs that it holds are not repeated",
    )
    .option("--full", "the paper's size: --runs 20 --timeout 1200, with --memory 4096")
    .option("--runs <n>", "for each point (default: 5, and 20 for classes and payments)", flags.whole)
    .option("--timeout <seconds>", "for one run of a baseline (default: 3)", flags.seconds)
    .option("--memory <megabytes>", "for one run of a baseline (default: 1024)", flags.whole)
    .option("--robots <sizes>", "these fleets instead of the experiment's own, such as 10,50", numbers)
    .option("--grid <widths>", "these workspaces instead of the experiment's own, such as 16,100", numbers)
    .option("--seed <s>", "of each point's first run (default: 1)", flags.whole)
    .option("--shard <I/N>", "make only part I of N of the runs", flags.shard)
    .option("--workers <n>", "threads (default: one for each core)", flags.whole)
    .option("--json", "print the findings as one JSON object")
    .action(async (name: string, options: ExperimentFlags) => {
      process.exitCode = await (await import("./experiment.js")).runExperiment(name, options);
    });
}
