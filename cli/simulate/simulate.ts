import { simulate } from "../../models/simulation/simulate.js";
import type { Exit } from "../shared/exit.js";
import { loadSimulation, type RunFlags } from "../shared/run-input.js";
import {
  checkRunOutputs,
  printSummary,
  warnOfMissedBreakdowns,
  writeRun,
  type OutputFlags,
} from "./run-output.js";

export type SimulateFlags = RunFlags & OutputFlags;

export async function simulateRun(flags: SimulateFlags): Promise<Exit> {
  const simulation = await loadSimulation(flags);
  checkRunOutputs(flags, simulation);
  const { summary } = writeRun(flags, simulation.network, (watchers) =>
    simulate({ ...simulation, ...watchers }),
  );
  warnOfMissedBreakdowns(summary, flags);
  return printSummary(summary, flags);
}
