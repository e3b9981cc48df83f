import type { Run, Simulation } from "../../models/index.js";
import { traceEntry, traceHeader } from "../../models/results/trace.js";
import { simulate } from "../../models/simulation/simulate.js";
import { Draft } from "../shared/files.js";
import type { RunFlags } from "../shared/run-input.js";
import { checkRunOutputs, writeRun, type OutputFlags } from "./run-output.js";

/**
 * Keeps trips in memory only for a page. The trace's header lists every trip, so jobs drawn during the run go to a
 * draft file.
 */
export function simulateToFiles(flags: RunFlags & OutputFlags, simulation: Simulation): Run {
  checkRunOutputs(flags, simulation);
  const { network, jobs } = simulation;
  const drawn = flags.trace === undefined ? undefined : new Draft(flags.trace, []);
  const onJob: Simulation["onJob"] =
    drawn && ((key, job) => drawn.write(`,${JSON.stringify(traceEntry(key, job))}`));
  const headOf = ({ summary }: Run): (string | Draft)[] => {
    const trips = jobs.map((job) => ({ key: job.id, job })).sort((a, b) => a.key - b.key);
    const header = JSON.stringify(traceHeader(network, { summary, trips }));
    // `robots` is the header's last list.
    const end = header.lastIndexOf("]");
    return [header.slice(0, end), drawn ?? "", `${header.slice(end)}\n`];
  };
  try {
    const keepTrips = flags.html !== undefined;
    return writeRun(
      { ...flags, breakdown: [...(simulation.breakdowns ?? [])] },
      network,
      (watchers) => simulate({ ...simulation, ...watchers, onJob, keepTrips }),
      headOf,
    );
  } finally {
    drawn?.close();
  }
}
