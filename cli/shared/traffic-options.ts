// The flags that say how right of way is given on a site as built.
import { InvalidArgumentError, type Command } from "commander";
import { isModulePath } from "../../models/io/module-path.js";
import * as flags from "./flags.js";

export interface TrafficFlags {
  /** A rule's name, or the path of the user's own. */
  readonly traffic?: string;
  readonly price?: number;
}

/** @param rules The names that the command takes. */
export function withTrafficOptions(command: Command, rules: readonly string[]): Command {
  const choices = `${rules.join(", ")}, or your own .ts or .js file`;
  const ruleOrFile = (text: string): string => {
    if (rules.includes(text) || isModulePath(text)) return text;
    throw new InvalidArgumentError(`Allowed choices are ${choices}.`);
  };
  return command
    .option(
      "--traffic <rule>",
      `as built, how right of way is given: ${choices} (default: auction)`,
      ruleOrFile,
    )
    .option(
      "--price <units>",
      "under trade, what a robot that gives way is paid for each step (default: 65000)",
      flags.whole,
    )
    .hook("preAction", () => {
      const { traffic = "auction", baseline, price } = command.opts<TrafficFlags & { baseline?: string }>();
      if (price !== undefined && ![traffic, baseline].includes("trade") && !isModulePath(traffic))
        command.error("error: --price goes with --as-built --traffic trade, or with a rule of your own");
    });
}
