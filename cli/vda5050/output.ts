import type { Summary } from "../../models/index.js";
import { replay } from "../../fleet/vda5050/journal.js";
import type { Roster } from "../../fleet/floor/roster.js";
import type { RingOutcome } from "../../fleet/vda5050/manager-sync.js";
import { checkOutputs } from "../shared/files.js";
import type { RunFlags } from "../shared/run-input.js";
import { checkRunOutputs, writeRun, type OutputFlags } from "../simulate/run-output.js";
import type { VehicleFlags } from "../shared/vehicle-options.js";

type Flags = RunFlags & OutputFlags & VehicleFlags;

/** Refuses, before any vehicle moves, outputs that would replace an input, each other, or the file that is `kept`. */
export function checkFiles(flags: Flags, roster: Roster, kept?: string): void {
  const { trace, itf, html, layout, jobs, mechanism, nodes, vehicles } = flags;
  checkRunOutputs(flags, roster.simulation);
  checkOutputs([kept, trace, itf, html], [layout, jobs, mechanism, nodes, vehicles]);
}

export const writeOutcomes = (flags: Flags, roster: Roster, outcomes: readonly RingOutcome[]): Summary =>
  writeRun(flags, roster.simulation.network, (watchers) => replay(roster, outcomes, watchers)).summary;
