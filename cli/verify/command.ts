import { Option } from "commander";
import { MECHANISMS, type Declare } from "../shared/declare.js";
import * as flags from "../shared/flags.js";
import { withFloorChoice, withFloorOptions } from "../shared/floor-options.js";
import { withLayoutOptions } from "../shared/input-options.js";
import type { SiteFlags } from "./site.js";
import type { VerifyFlags } from "./verify.js";

export function declareVerify(command: Declare): void {
  const verify = withLayoutOptions(
    command(
      "verify",
      "prove or refute the claims for a mechanism, or for a rule for right of way",
      "sparcas verify",
      "sparcas verify paper --claim individually-rational",
      "sparcas verify paper --grid 16 --save gridlock --html gridlock.html",
      "sparcas verify ./mine.ts --slots 3",
      "sparcas verify ./mine.ts --claims ./claims.ts --time-limit 60",
      "sparcas verify examples/rules/first-price.ts",
      "sparcas verify --slots 5 --shard 2/8",
      "sparcas verify --layout site.lif.json --as-built",
    ),
  );
  withFloorChoice(
    withFloorOptions(verify, ["grid", "claim", "claims", "shard", "save", "html", "sampleOnly"]),
  )
    .option("--robots <n>", "as built, check this many robots (default: as many as can park)", flags.whole)
    .argument("[mechanism]", `${MECHANISMS}; or a rule for right of way: auction, trade or a file`, "sparcas")
    .option(
      "--slots <sizes>",
      "ring sizes to prove shape by shape, where no proof covers all (default: 3,4)",
      flags.sizes,
    )
    .option("--claim <name>", "check only this claim; may be repeated", flags.names)
    .option(
      "--claims <file>",
      "check the claims that this module exports, and no others unless --claim names them",
    )
    .option("--shard <I/N>", "prove only part I of N of the shapes", flags.shard)
    .option("--smt2 <dir>", "write the queries there as SMT-LIB, with a manifest")
    .addOption(
      new Option("--grid <width>", "search the paper's workspace for gridlocks")
        .argParser(flags.width)
        .conflicts(["layout", "slots", "smt2", "lanes"]),
    )
    .option("--lane-length <cells>", "the length of the lanes of --grid (default: 5)", flags.whole)
    .addOption(
      new Option(
        "--layout <file>",
        "search this site for gridlocks; as built, say for how many robots every job gets done",
      ).conflicts(["slots", "smt2", "lanes"]),
    )
    .option("--save <dir>", "write the files that replay a gridlock there")
    .option("--html <file>", "write a page there that replays a gridlock in a browser")
    .option("--lanes <n>", "also check the lane guard in one piece for up to n lanes", flags.whole)
    .addOption(new Option("--sample-only", "skip the proofs").conflicts(["smt2", "lanes"]))
    .option("--samples <n>", "sampled auctions for each claim (default: 500)", flags.whole)
    .option("--runs <n>", "simulated runs for each network claim (default: up to 100)", flags.whole)
    .option("--seed <s>", "the seed for sampling (default: 1)", flags.whole)
    .option("--workers <n>", "solver threads (default: one for each core)", flags.whole)
    .option("--timeout <seconds>", "the time limit for one solver query (default: 60)", flags.seconds)
    .option(
      "--time-limit <seconds>",
      "stop after this long; claims that are still open are undecided",
      flags.seconds,
    )
    .option("--json", "print the report as one JSON object")
    .action(async (mechanism: string, options: VerifyFlags & SiteFlags) => {
      if (options.robots !== undefined && !options.asBuilt)
        verify.error("error: --robots goes with --as-built");
      process.exitCode = options.asBuilt
        ? await (await import("./site.js")).verifySite(mechanism, options)
        : await (await import("./verify.js")).verifyMechanism(mechanism, options);
    });
}
