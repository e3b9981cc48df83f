// The flags that say what to run. Every command that drives robots shares them.
import { Option, type Command } from "commander";
import { MECHANISMS } from "./declare.js";
import * as flags from "./flags.js";

/** How to read a layout file. */
export const withLayoutOptions = (command: Command): Command =>
  command
    .option(
      "--cell-size <metres>",
      "the length of road that one robot takes up in a layout (default: 1)",
      flags.metres,
    )
    .option("--level <name>", "the layout's level, or all (default: the largest)")
    .option(
      "--graph <name>",
      "an Open-RMF fleet's graph; with --as-built also all (default: the largest)",
      flags.graph,
    )
    .option(
      "--vehicle-type <id>",
      "a LIF file's vehicle type; with --as-built also all (default: the largest)",
    );

export const LAYOUTS = "VDMA LIF, Open-RMF, openTCS, Nav2, MovingAI, League of Robot Runners or sparcas";

/** What `loadNetwork` reads. The action gets the layout as its first argument. */
export const withNetworkOptions = (command: Command): Command =>
  withLayoutOptions(command)
    .argument("[layout]", `a site's file: ${LAYOUTS}`)
    .option(
      "--paving <version>",
      "1 gives the network of older journals and node files (default: 2)",
      flags.whole,
    )
    .option("--grid <width>", "the paper's workspace, 7k+2 cells wide", flags.width)
    .option("--lane-length <cells>", "the length of the lanes of --grid (default: 5)", flags.whole);

/** What `loadSimulation` reads. */
export const withRunOptions = (command: Command): Command =>
  withNetworkOptions(command)
    .option("--robots <n>", "this many robots, on random trips (default: 10)", flags.whole)
    .option("--arrivals <step>", "half the robots start at random steps up to this one", flags.whole)
    .addOption(
      new Option(
        "--jobs <file>",
        "trips from a MovingAI scenario, or from CSV with the columns from and to",
      ).conflicts(["robots", "arrivals"]),
    )
    .option("--steps <n>", "run n steps, each robot taking a new job when it arrives", flags.whole)
    .option(
      "--breakdown <R@T+N[:lift]>",
      "robot R, by number or name, stops at step T for N steps, and with :lift is then taken off; may be repeated",
      flags.breakdown,
    )
    .option("--mechanism <name>", MECHANISMS, "sparcas")
    .addOption(
      new Option(
        "--metering <on|off>",
        "hold robots in their docks while the way is crowded (default: on for sparcas)",
      ).choices(["on", "off"]),
    )
    .addOption(
      new Option(
        "--routes <choice>",
        "which of the shortest routes to take (default: straight for sparcas)",
      ).choices(["straight", "any"]),
    )
    .option("--seed <s>", "the seed for random trips (default: 1)", flags.whole);
