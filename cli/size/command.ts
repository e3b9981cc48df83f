import { lazily, type Declare } from "../shared/declare.js";
import { DEMAND_FILE, withDemandOptions } from "../shared/demand-options.js";
import * as flags from "../shared/flags.js";
import { withFloorChoice, withFloorOptions } from "../shared/floor-options.js";
import { withLayoutOptions } from "../shared/input-options.js";
import { RULES, withTrafficOptions } from "../shared/traffic-options.js";

export function declareSize(command: Declare): void {
  const size = command(
    "size",
    "find how many vehicles a site as built needs for so many transports an hour",
    "sparcas size site.lif.json --demand flows.csv --own-nodes --html sizing.html",
    "sparcas size today.lif.json with-bay.lif.json --demand matrix.csv --pick-time 20s --drop-time 20s",
    "sparcas size site.lif.json --demand flows.csv --robots 2-6 --traffic first-come,auction,trade",
  )
    .argument("<layouts...>", "a site's file, and others to compare with it")
    .requiredOption("--demand <file>", `the transports, as ${DEMAND_FILE}`)
    .option(
      "--robots <sizes>",
      "try these fleets, such as 2,4 or 1-12 (default: search upwards from the textbook bound)",
      flags.ranges,
    )
    .option(
      "--owners <names>",
      "the owners of the vehicles in turn (default: by their share of the work)",
      flags.names,
    )
    .option("--duration <time>", "the length of each run, such as 90min (default: 8h)", flags.duration)
    .option("--seeds <n>", "runs for each fleet (default: 4)", flags.whole)
    .option("--seed <s>", "the seed of each fleet's first run (default: 1)", flags.whole)
    .option("--workers <n>", "threads (default: one for each core)", flags.whole)
    .option("--html <file>", "write the answer there as one page, with plots and the floor")
    .option("--json", "print the result as one JSON object");
  withDemandOptions(
    withTrafficOptions(withFloorChoice(withFloorOptions(withLayoutOptions(size))), RULES, true),
    "a tenth of it",
  )
    .setOptionValueWithSource("asBuilt", true, "default")
    .action(lazily(async () => (await import("./size.js")).runSizing));
}
