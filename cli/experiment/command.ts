import { lazily, type Declare } from "../shared/declare.js";
import * as flags from "../shared/flags.js";
import { clearanceOption, withManagerFloorOptions } from "../shared/floor-options.js";

export function declareExperiment(command: Declare): void {
  const experiment = command(
    "experiment",
    "rerun the paper's experiments, or compare the traffic rules on your own sites as built",
    "sparcas experiment all --out results",
    "sparcas experiment baselines --out quick --robots 10,50 --runs 3",
    "sparcas experiment all --full --out results-full --shard 2/8",
    'sparcas experiment as-built --out sites --site office.nav.yaml --site "hall.lif.json --cell-size 2 --robots 5,15"',
  )
    .argument(
      "<name>",
      "scalability, baselines, classes, arrivals, payments, congestion, as-built, or all (with as-built if there is a --site)",
    )
    .requiredOption(
      "--out <dir>",
      "write the rows, plots and page there; runs that it holds are not repeated",
    )
    .option("--full", "the paper's size: --runs 20 --timeout 1200, with --memory 4096")
    .option(
      "--runs <n>",
      "runs for each point (default: 5; 20 for classes and payments; 8 for as-built)",
      flags.whole,
    )
    .option("--timeout <seconds>", "the time cap on one run of a baseline (default: 3)", flags.seconds)
    .option("--memory <megabytes>", "the memory cap on one run of a baseline (default: 1024)", flags.whole)
    .option("--robots <sizes>", "these fleets instead of the experiment's own, such as 10,50", flags.numbers)
    .option(
      "--grid <widths>",
      "these workspaces instead of the experiment's own, such as 16,100",
      flags.numbers,
    )
    .option(
      "--site <file>",
      "for as-built; may be repeated. Inside the same quotes, --robots, --runs, --lying-runs and the flags that read a layout or choose its floor may follow the file (default: the example site)",
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option(
      "--lying-runs <n>",
      "for as-built: also let one owner multiply its weights by 0.25 to 100, with at least so many seeds for each factor",
      flags.whole,
    );
  withManagerFloorOptions(experiment)
    .option("--cell-size <metres>", "as built, cut long edges into places this far apart", flags.metres)
    .addOption(clearanceOption())
    .option("--seed <s>", "the seed of each point's first run (default: 1)", flags.whole)
    .option("--shard <I/N>", "make only part I of N of the runs", flags.shard)
    .option("--workers <n>", "threads (default: one for each core)", flags.whole)
    .option("--json", "print the findings as one JSON object")
    .action(lazily(async () => (await import("./experiment.js")).runExperiment));
}
