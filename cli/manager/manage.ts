import { RETRIES_OF_SILENCE } from "../../fleet/vda5050/contact.js";
import { fingerprintIn, replaying } from "../../fleet/vda5050/journal.js";
import { parseRings } from "../../fleet/vda5050/ring-set.js";
import { runManager } from "../../fleet/vda5050/run-role.js";
import { warn } from "../../models/io/warn.js";
import { connectionOf, type BrokerFlags } from "../shared/broker-options.js";
import { Exit } from "../shared/exit.js";
import { ProgressBar } from "../shared/progress.js";
import { dialectOf, loadRoster } from "../shared/roster-input.js";
import type { RunFlags } from "../shared/run-input.js";
import { interruptible, signalExit } from "../shared/signals.js";
import { withStoredPaving, type StoredFile } from "../shared/stored-paving.js";
import type { VehicleFlags } from "../shared/vehicle-options.js";
import { printSummary } from "../simulate/print-summary.js";
import { checkRunOutputs, writeRun, type OutputFlags } from "../simulate/run-output.js";

export interface ManageFlags extends RunFlags, OutputFlags, BrokerFlags, VehicleFlags {
  readonly journal: string;
  readonly rings?: string;
  readonly silence?: number;
}

async function storedJournal(path: string): Promise<StoredFile<ManageFlags> | undefined> {
  const fingerprint = await fingerprintIn(path);
  if (fingerprint === undefined) return undefined;
  return {
    path,
    fits: async (flags, say) => (await loadRoster(flags, false, say)).roster.fingerprint === fingerprint,
  };
}

export async function manage(flags: ManageFlags): Promise<number> {
  const { roster } = await loadRoster(
    await withStoredPaving(flags, await storedJournal(flags.journal)),
    true,
  );
  const { network } = roster.simulation;
  const all = network.rings;
  const rings = flags.rings === undefined ? new Set(all.keys()) : parseRings(flags.rings, all.length);
  checkRunOutputs(flags, roster.simulation, flags.journal);
  const bar = new ProgressBar();
  const warnBelowBar = (message: string): void => {
    bar.stop();
    warn(message);
  };
  const onHome = (home: number): void => bar.update("vehicles home", home, roster.vehicles.length);
  return interruptible(async ({ signal }) => {
    const connection = { ...connectionOf(flags, signal), warn: warnBelowBar };
    const silence = flags.silence ? 1000 * flags.silence : RETRIES_OF_SILENCE * connection.retry;
    const assignment = { roster, rings, dialect: dialectOf(flags), silence };
    const outcomes = await runManager(assignment, flags.journal, connection, onHome).finally(() =>
      bar.stop(),
    );
    if (outcomes) return printSummary(writeRun(flags, network, replaying(roster, outcomes)).summary, flags);
    warn(
      "interrupted; the vehicles stop at their last released nodes, and the same command goes on from there",
    );
    return signalExit(signal) ?? Exit.undecided;
  });
}
