import { loadMechanismWithInputs } from "../../models/mechanism-by-name.js";
import { simulate } from "../../models/simulation/simulate.js";
import type { Exit } from "../shared/exit.js";
import { loadRun, type RunFlags } from "../shared/run-input.js";
import { printSummary, warnOfMissedBreakdowns } from "./print-summary.js";
import type { OutputFlags } from "./run-output.js";

export async function simulateRun(flags: RunFlags & OutputFlags): Promise<Exit> {
  const { simulation } = await loadRun(flags, { load: loadMechanismWithInputs });
  // The code that writes files is loaded only if needed, since loading it adds 5% to the time of a small run.
  const { summary } =
    (flags.trace ?? flags.itf ?? flags.html) === undefined
      ? simulate({ ...simulation, keepTrips: false })
      : (await import("./to-files.js")).simulateToFiles(flags, simulation);
  warnOfMissedBreakdowns(summary, flags);
  return printSummary(summary, flags);
}
