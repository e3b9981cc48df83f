// The flags that go with a demand file.
import type { Command } from "commander";
import * as flags from "./flags.js";

/** Times are in seconds. */
export interface DemandFlags {
  readonly demand?: string;
  readonly warmUp?: number;
  readonly pickTime?: number;
  readonly dropTime?: number;
}

export const DEMAND_FILE = "CSV with the columns from, to and per_hour, or a from-to matrix";

const timeOrZero = (text: string): number => (text.trim() === "0" ? 0 : flags.duration(text));

/** @param warmUp The default, in words. */
export const withDemandOptions = (command: Command, warmUp: string): Command =>
  command
    .option(
      "--warm-up <time>",
      `with --demand, leave this first part of a run out of the figures of transports (default: ${warmUp})`,
      timeOrZero,
    )
    .option(
      "--pick-time <time>",
      "with --demand, the time of a pick where the file gives none, such as 20s (default: 0)",
      timeOrZero,
    )
    .option("--drop-time <time>", "with --demand, the same for a drop", timeOrZero)
    .hook("preAction", () => {
      const given = command.opts<Record<string, unknown>>();
      const stray = command.options.find(
        (it) =>
          ["warmUp", "pickTime", "dropTime"].includes(it.attributeName()) && it.attributeName() in given,
      );
      if (stray && given.demand === undefined) command.error(`error: ${stray.long} goes with --demand`);
    });
