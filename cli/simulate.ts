import { simulate } from "../models/simulate.js";
import type { Exit } from "./exit.js";
import { loadSimulation, type RunFlags } from "./run-input.js";
import { checkRunOutputs, printSummary, writeRun, type OutputFlags } from "./run-output.js";
import { warn } from "./warn.js";

export type SimulateFlags = RunFlags & OutputFlags;

export async function simulateRun(flags: SimulateFlags): Promise<Exit> {
  const simulation = await loadSimulation(flags);
  checkRunOutputs(flags, simulation);
  const { summary } = writeRun(flags, simulation.network, (watchers) =>
    simulate({ ...simulation, ...watchers }),
  );
  const missed = (flags.breakdown?.length ?? 0) - summary.breakdowns;
  if (missed > 0)
    warn(`${missed} of the breakdowns did not happen, as the robot was not on the road by then or after`);
  return printSummary(summary, flags);
}
