// The flags that say how right of way is given on a site as built.
import { InvalidArgumentError, type Command } from "commander";
import { isModulePath } from "../../models/io/module-path.js";
import * as flags from "./flags.js";

export interface TrafficFlags {
  /** A rule's name, or the path of the user's own. */
  readonly traffic?: string;
  readonly price?: number;
}

export const RULES = ["auction", "trade", "fewest-steps", "first-come", "route-lock", "none"];

/**
 * @param rules The names that the command takes.
 * @param isList Whether the flag takes several, and so gives a list.
 */
export function withTrafficOptions(command: Command, rules: readonly string[], isList = false): Command {
  const choices = `${rules.join(", ")}, or your own .ts or .js file`;
  const ruleOrFile = (text: string): string => {
    if (rules.includes(text) || isModulePath(text)) return text;
    throw new InvalidArgumentError(`Allowed choices are ${choices}.`);
  };
  return command
    .option(
      isList ? "--traffic <rules>" : "--traffic <rule>",
      `${isList ? "the rules for right of way to compare, with commas between them" : "as built, how right of way is given"}: ${choices} (default: auction)`,
      (text) => (isList ? [...new Set(flags.names(text).map(ruleOrFile))] : ruleOrFile(text)),
    )
    .option(
      "--price <units>",
      "under trade, what a robot that gives way is paid for each step (default: 65000)",
      flags.whole,
    )
    .hook("preAction", () => {
      const {
        traffic = "auction",
        baseline,
        price,
      } = command.opts<{ traffic?: string | string[]; baseline?: string; price?: number }>();
      const given = [traffic].flat();
      if (price !== undefined && ![...given, baseline].includes("trade") && !given.some(isModulePath))
        command.error("error: --price goes with --as-built --traffic trade, or with a rule of your own");
    });
}
