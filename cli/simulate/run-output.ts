import type { Network, Run, Simulation } from "../../models/index.js";
import { ITF_START } from "../../models/results/itf.js";
import { traceHeader } from "../../models/results/trace.js";
import { pageOf } from "../replay/html.js";
import { checkFits } from "../replay/limits.js";
import { ReplayRecorder } from "../replay/recorder.js";
import { checkOutputs, type Draft } from "../shared/files.js";
import type { RunFlags } from "../shared/run-input.js";
import type { TrafficFlags } from "../shared/traffic-options.js";
import type { VehicleFlags } from "../shared/vehicle-options.js";
import { inputsOf, line, outputsOf, writeRunFiles, type FileFlags } from "./run-files.js";

export interface OutputFlags extends FileFlags {
  readonly json?: boolean;
}

type Flags = OutputFlags & Partial<RunFlags> & TrafficFlags & Pick<VehicleFlags, "nodes" | "vehicles">;

/** Those that are set must be called for each step in turn, its auctions first. */
export type Watchers = Pick<Simulation, "onStep" | "onAuction" | "onDockHold">;

/** Refuses, before a run starts, outputs that would replace an input, each other or the file that is `kept`, and a run too large for its page. */
export function checkRunOutputs(flags: Flags, simulation: Simulation, kept?: string): void {
  checkOutputs([kept, ...outputsOf(flags)], inputsOf(flags));
  if (flags.html !== undefined) checkFits(simulation);
}

/** Writes the files that the flags ask for, of the paved run that `drive` makes or replays. */
export function writeRun(
  flags: Flags,
  network: Network,
  drive: (watchers: Watchers) => Run,
  headOf = (run: Run): (string | Draft)[] => [line(traceHeader(network, run))],
): Run {
  return writeRunFiles(flags, (writeStep) => {
    const recorder = flags.html === undefined ? undefined : new ReplayRecorder(network, flags);
    const onStep: Watchers["onStep"] = (step) => {
      recorder?.onStep(step);
      writeStep?.(step);
    };
    const run = drive(
      writeStep ? { onAuction: recorder?.onAuction, onDockHold: recorder?.onDockHold, onStep } : {},
    );
    return {
      result: run,
      header: () => headOf(run),
      itfStart: ITF_START,
      page: recorder && pageOf(recorder.finish(run)),
    };
  });
}
