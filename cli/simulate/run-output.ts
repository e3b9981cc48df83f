import type { Network, Run, Simulation } from "../../models/index.js";
import { ITF_END, ITF_START, itfStep } from "../../models/results/itf.js";
import { traceHeader } from "../../models/results/trace.js";
import { pageOf } from "../replay/html.js";
import { checkFits } from "../replay/limits.js";
import { ReplayRecorder } from "../replay/recorder.js";
import { checkOutputs, Draft } from "../shared/files.js";
import type { RunFlags } from "../shared/run-input.js";
import type { TrafficFlags } from "../shared/traffic-options.js";
import type { VehicleFlags } from "../shared/vehicle-options.js";

export interface OutputFlags {
  readonly trace?: string;
  readonly itf?: string;
  readonly html?: string;
  readonly json?: boolean;
}

type Flags = OutputFlags & Partial<RunFlags> & TrafficFlags & Pick<VehicleFlags, "nodes" | "vehicles">;

/** Those that are set must be called for each step in turn, its auctions first. */
export type Watchers = Pick<Simulation, "onStep" | "onAuction">;

export const line = (value: unknown): string => `${JSON.stringify(value)}\n`;
const outputsOf = ({ trace, itf, html }: Flags): (string | undefined)[] => [trace, itf, html];
const inputsOf = (it: Flags): (string | undefined)[] => [
  it.layout,
  it.jobs,
  it.mechanism,
  it.traffic,
  it.nodes,
  it.vehicles,
];

/** Refuses, before a run starts, outputs that would replace an input, each other or the file that is `kept`, and a run too large for its page. */
export function checkRunOutputs(flags: Flags, simulation: Simulation, kept?: string): void {
  checkOutputs([kept, ...outputsOf(flags)], inputsOf(flags));
  if (flags.html !== undefined) checkFits(simulation);
}

/** Lends drafts of the trace, the ITF file and the page, of those that the flags ask for. */
export function withDrafts<T>(flags: Flags, use: (drafts: readonly (Draft | undefined)[]) => T): T {
  checkOutputs(outputsOf(flags), inputsOf(flags));
  const drafts: (Draft | undefined)[] = [];
  try {
    for (const path of outputsOf(flags))
      drafts.push(path === undefined ? undefined : new Draft(path, inputsOf(flags)));
    return use(drafts);
  } finally {
    for (const draft of drafts) draft?.close();
  }
}

/** Writes the files that the flags ask for, of the run that `drive` makes or replays. */
export function writeRun(
  flags: Flags,
  network: Network,
  drive: (watchers: Watchers) => Run,
  headOf = (run: Run): (string | Draft)[] => [line(traceHeader(network, run))],
): Run {
  return withDrafts(flags, (drafts) => {
    if (!drafts.some(Boolean)) return drive({});
    const [trace, itf, html] = drafts;
    const recorder = html && new ReplayRecorder(network, flags);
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
    trace?.finish(...headOf(run));
    itf?.finish(ITF_START);
    html?.finish();
    return run;
  });
}
