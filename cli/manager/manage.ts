import { constants } from "node:os";
import { parseRings } from "../../fleet/vda5050/ring-set.js";
import { runManager } from "../../fleet/vda5050/run-role.js";
import { connectionOf } from "../live/connection.js";
import type { BrokerFlags } from "../shared/broker-options.js";
import { ProgressBar } from "../shared/progress.js";
import type { RunFlags } from "../shared/run-input.js";
import { printSummary, type OutputFlags } from "../simulate/run-output.js";
import { warn } from "../../models/io/warn.js";
import { dialectOf, loadRoster } from "../shared/roster-input.js";
import type { VehicleFlags } from "../shared/vehicle-options.js";
import { checkFiles, writeOutcomes } from "../vda5050/output.js";

export interface ManageFlags extends RunFlags, OutputFlags, BrokerFlags, VehicleFlags {
  readonly journal: string;
  readonly rings?: string;
}

export async function manage(flags: ManageFlags): Promise<number> {
  const { roster } = await loadRoster(flags);
  const all = roster.simulation.network.rings;
  const rings = flags.rings === undefined ? new Set(all.keys()) : parseRings(flags.rings, all.length);
  checkFiles(flags, roster, flags.journal);
  const bar = new ProgressBar();
  const warnBelowBar = (message: string): void => {
    bar.stop();
    warn(message);
  };
  const connection = { ...connectionOf(flags), warn: warnBelowBar };
  const outcomes = await runManager(
    { roster, rings, dialect: dialectOf(flags) },
    flags.journal,
    connection,
    (home) => bar.update("vehicles home", home, roster.vehicles.length),
  ).finally(() => bar.stop());
  if (outcomes) return printSummary(writeOutcomes(flags, roster, outcomes), flags);
  warn(
    "interrupted; the vehicles stop at their last released nodes, and the same command goes on from there",
  );
  return 128 + constants.signals[connection.signal?.reason as NodeJS.Signals];
}
