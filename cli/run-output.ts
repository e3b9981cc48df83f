import type { Network, Run, Simulation, Summary } from "../models/index.js";
import { traceHeader } from "../models/trace.js";
import { Exit } from "./exit.js";
import { writeHeadLast } from "./files.js";
import type { RunFlags } from "./run-input.js";
import { summaryText } from "./summary-text.js";

export interface OutputFlags {
  readonly trace?: string;
  readonly json?: boolean;
}

/** Those that are set must be called for each step in turn, its auctions first. */
export type Watchers = Pick<Simulation, "onStep" | "onAuction">;

const line = (value: unknown): string => `${JSON.stringify(value)}\n`;

/** Writes the files that the flags ask for, of the run that `drive` makes or replays. */
export function writeRun(
  flags: OutputFlags & Partial<RunFlags>,
  network: Network,
  drive: (watchers: Watchers) => Run,
): Run {
  if (flags.trace === undefined) return drive({});
  return writeHeadLast(
    flags.trace,
    [flags.layout, flags.jobs, flags.mechanism],
    (write) => drive({ onStep: (step) => write(line(step)) }),
    (run) => line(traceHeader(network, run)),
  );
}

export function printSummary(summary: Summary, { json }: OutputFlags): Exit {
  console.log(json ? JSON.stringify(summary) : summaryText(summary));
  return summary.gridlock ? Exit.failed : Exit.held;
}
