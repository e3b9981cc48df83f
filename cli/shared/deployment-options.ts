// The flags that drive VDA 5050 vehicles on a site as built.
import { Option, type Command } from "commander";
import * as flags from "./flags.js";
import { refusingStrayFlags, withFloorOptions } from "./floor-options.js";
import { withTrafficOptions } from "./traffic-options.js";

const RULES = ["auction", "trade", "fewest-steps", "first-come", "route-lock"];
const AS_BUILT_ONLY = [
  "traffic",
  "price",
  "dwell",
  "jobCount",
  "ahead",
  "waive",
  "serve",
  "maxDwell",
  "stall",
  "newLayout",
  "killManager",
  "http",
  "httpHost",
];
const PAVED_ONLY = [
  "paving",
  "arrivals",
  "mechanism",
  "metering",
  "routes",
  "nodes",
  "scale",
  "rings",
  "managers",
  "period",
  "remote",
];

/** What `pageSettings` reads. */
export const withPageOptions = (command: Command): Command =>
  command
    .option("--http <port>", "serve the live page on this port; 0 takes any that is free", flags.whole)
    .option(
      "--http-host <address>",
      "serve it on this address or name, to all who can reach that (default: 127.0.0.1)",
    );

/** What `loadDeployment` reads, beside the options of the run and of the vehicles. */
export const withDeploymentOptions = (command: Command, asBuiltOnly: readonly string[] = []): Command =>
  withTrafficOptions(withFloorOptions(command.optionsGroup("On a site as built:")), RULES)
    .option("--dwell <steps>", "the steps spent at each goal, unless the job says (default: 0)", flags.whole)
    .addOption(
      new Option(
        "--job-count <n>",
        "give this many random jobs in all (default: one each, or all that --steps allows)",
      )
        .argParser(flags.whole)
        .conflicts("jobs"),
    )
    .option(
      "--ahead <metres>",
      "release this far beyond the node that a vehicle drives to (default: 5)",
      flags.decimal,
    )
    .option(
      "--waive <rules>",
      "answer yourself for the file's rules of load, rotation, deviation, speed, operations, properties or edges",
      flags.names,
    )
    .hook("preAction", refusingStrayFlags([...AS_BUILT_ONLY, ...asBuiltOnly], PAVED_ONLY));
