import { InvalidArgumentError, Option, type Command } from "commander";
import { lazily, type Declare } from "../shared/declare.js";
import { DEMAND_FILE, withDemandOptions } from "../shared/demand-options.js";
import * as flags from "../shared/flags.js";
import { refusingStrayFlags, withFloorChoice, withFloorOptions } from "../shared/floor-options.js";
import { withRunOptions } from "../shared/input-options.js";
import { withOutputOptions } from "../shared/output-options.js";
import { RULES, withTrafficOptions } from "../shared/traffic-options.js";
import type { CloseFlag, SimulateAsBuiltFlags } from "./as-built.js";

function closure(text: string, earlier: CloseFlag[] = []): CloseFlag[] {
  const [, ends, at, steps] = /^(.+)@(\d+)\+(\d+)$/s.exec(text.trim()) ?? [];
  if (!ends?.includes(",")) throw new InvalidArgumentError("Expected FROM,TO@STEP+STEPS, such as A,B@20+50.");
  return [...earlier, { ends, at: Number(at), steps: Number(steps) }];
}

const AS_BUILT_ONLY = [
  "traffic",
  "price",
  "owners",
  "baseline",
  "dwell",
  "late",
  "close",
  "duration",
  "ahead",
  "demand",
];
const PAVED_ONLY = ["arrivals", "mechanism", "metering", "paving", "routes"];

const refuseStrayFlags = refusingStrayFlags(AS_BUILT_ONLY, PAVED_ONLY, (flag) =>
  flag === "--arrivals"
    ? ", where a jobs file can say when each job starts"
    : ", where --traffic chooses the rule",
);

const withAsBuiltOptions = (command: Command): Command =>
  withDemandOptions(withTrafficOptions(withFloorChoice(withFloorOptions(command)), RULES), "0")
    .addOption(
      new Option(
        "--demand <file>",
        `as built, draw transports from ${DEMAND_FILE}; it runs for 8h by default`,
      ).conflicts(["jobs", "dwell"]),
    )
    .addOption(
      new Option(
        "--baseline <rule>",
        "as built, run the same jobs under this rule too, and say what each owner gained",
      ).choices(RULES),
    )
    .addOption(
      new Option("--owners <names>", "as built, the owners of the robots in turn, such as Acme,Bolt")
        .argParser(flags.names)
        .conflicts("jobs"),
    )
    .addOption(
      new Option(
        "--duration <time>",
        "as built, run for this long, such as 90s, 20min or 8h, in place of --steps",
      )
        .argParser(flags.duration)
        .conflicts("steps"),
    )
    .option(
      "--ahead <metres>",
      "as built, release this far beyond the node that a robot drives to (default: 5 with --own-nodes, else 0)",
      flags.decimal,
    )
    .option(
      "--dwell <steps>",
      "as built, the steps spent at each goal, unless the jobs file says (default: 0)",
      flags.whole,
    )
    .option(
      "--late <share>",
      "as built, the chance that a move is put off by a step, such as 0.2",
      flags.share,
    )
    .option(
      "--close <FROM,TO@T+N>",
      "as built, no robot enters that edge, from either end, for N steps from step T; may be repeated",
      closure,
    )
    .hook("preAction", refuseStrayFlags);

export function declareSimulate(command: Declare): void {
  withOutputOptions(
    withAsBuiltOptions(
      withRunOptions(
        command(
          "simulate",
          "drive robots across a site as built, or across rings and lanes",
          "sparcas simulate --grid 100 --robots 500",
          "sparcas simulate --grid 16 --robots 200 --mechanism paper --html run.html",
          "sparcas simulate --grid 16 --jobs jobs.csv --breakdown 7@20+50 --trace run.jsonl",
          "sparcas simulate site.lif.json --as-built --robots 3 --steps 1000 --dwell 3 --html run.html",
          "sparcas simulate site.lif.json --as-built --vehicles vehicles.csv --duration 8h",
          "sparcas simulate site.lif.json --as-built --demand flows.csv --robots 3 --warm-up 30min",
          "sparcas simulate site.lif.json --as-built --steps 1000 --owners A,B --traffic trade --baseline first-come",
        ),
      ),
    ),
  ).action(
    lazily<SimulateAsBuiltFlags>(async ({ asBuilt }) =>
      asBuilt ? (await import("./as-built.js")).simulateSite : (await import("./simulate.js")).simulateRun,
    ),
  );
}
