import type { Network, Run, Simulation, Summary } from "../../models/index.js";
import { ITF_END, ITF_START, itfStep } from "../../models/results/itf.js";
import { traceHeader } from "../../models/results/trace.js";
import { Exit } from "../shared/exit.js";
import { checkOutputs, Draft } from "../shared/files.js";
import { pageOf } from "../replay/html.js";
import { checkFits } from "../replay/limits.js";
import { Recorder } from "../replay/recorder.js";
import type { RunFlags } from "../shared/run-input.js";
import { summaryText } from "../shared/summary-text.js";
import { warn } from "../../models/io/warn.js";

export interface OutputFlags {
  readonly trace?: string;
  readonly itf?: string;
  readonly html?: string;
  readonly json?: boolean;
}

type Flags = OutputFlags & Partial<RunFlags>;

/** Those that are set must be called for each step in turn, its auctions first. */
export type Watchers = Pick<Simulation, "onStep" | "onAuction">;

const line = (value: unknown): string => `${JSON.stringify(value)}\n`;
const outputsOf = ({ trace, itf, html }: Flags): (string | undefined)[] => [trace, itf, html];
const inputsOf = ({ layout, jobs, mechanism }: Flags): (string | undefined)[] => [layout, jobs, mechanism];

/** Refuses, before a run starts, the outputs that `writeRun` is sure to refuse, and a run too large for its page. */
export function checkRunOutputs(flags: Flags, simulation: Simulation): void {
  checkOutputs(outputsOf(flags), inputsOf(flags));
  if (flags.html !== undefined) checkFits(simulation);
}

/** Writes the files that the flags ask for, of the run that `drive` makes or replays. */
export function writeRun(flags: Flags, network: Network, drive: (watchers: Watchers) => Run): Run {
  checkOutputs(outputsOf(flags), inputsOf(flags));
  const drafts: (Draft | undefined)[] = [];
  try {
    for (const path of outputsOf(flags))
      drafts.push(path === undefined ? undefined : new Draft(path, inputsOf(flags)));
    if (!drafts.some(Boolean)) return drive({});
    const [trace, itf, html] = drafts;
    const recorder = html && new Recorder(network, flags);
    const run = drive({
      onAuction: recorder?.onAuction,
      onStep(step) {
        recorder?.onStep(step);
        trace?.write(line(step));
        itf?.write(itfStep(step));
      },
    });
    if (recorder) html.write(pageOf(recorder.finish(run)));
    itf?.write(ITF_END);
    // The header comes last, since continuous operation draws jobs as it goes.
    trace?.finish(line(traceHeader(network, run)));
    itf?.finish(ITF_START);
    html?.finish();
    return run;
  } finally {
    for (const draft of drafts) draft?.close();
  }
}

export function warnOfMissedBreakdowns({ breakdowns }: Summary, { breakdown = [] }: Flags): void {
  const missed = breakdown.length - breakdowns;
  if (missed > 0)
    warn(`${missed} of the breakdowns did not happen, as the robot was not on the road by then or after`);
}

export function printSummary(summary: Summary, { json }: OutputFlags): Exit {
  console.log(json ? JSON.stringify(summary) : summaryText(summary));
  return summary.gridlock ? Exit.failed : Exit.held;
}
