// The whole deployment on one machine: a broker, the accountant, the managers, and the library's virtual AGVs.
import { auditLedger, type Audit } from "../../fleet/accounting/audit.js";
import type { Roster } from "../../fleet/floor/roster.js";
import { launchManagers } from "../../fleet/launch/managers.js";
import type { ClashMonitor } from "../../fleet/vda5050/clash-monitor.js";
import { replaying } from "../../fleet/vda5050/journal.js";
import type { RingOutcome } from "../../fleet/vda5050/manager-sync.js";
import type { Dialect } from "../../fleet/vda5050/dialect.js";
import { counted } from "../../models/io/figure.js";
import { auditText } from "../audit/audit.js";
import { Exit } from "../shared/exit.js";
import { dialectOf, loadRoster } from "../shared/roster-input.js";
import { interruptible } from "../shared/signals.js";
import { visible } from "../shared/table.js";
import type { VdaDemoFlags } from "../shared/vehicle-options.js";
import { printSummary } from "../simulate/print-summary.js";
import { checkRunOutputs, writeRun } from "../simulate/run-output.js";
import type { LiveFlags } from "./live.js";
import { launchOptions, printVerdicts, reportStop } from "./one-machine.js";

/** The dialect is the run's own, so that no real vehicle on a shared broker takes these orders. */
export const dialectAt =
  (flags: LiveFlags & VdaDemoFlags) =>
  (site: string): Dialect =>
    dialectOf({ ...flags, interface: flags.interface ?? (flags.broker && site) });

/** @param agrees Whether the ledger's totals are the run's. */
export function vehicleVerdicts(
  { reports, clashes }: ClashMonitor,
  audit: Audit,
  agrees: boolean,
): { ok: boolean; lines: string[] } {
  const isSeenSafe = reports > 0 && clashes.length === 0;
  const seen = counted(reports, "report");
  const lines = [
    isSeenSafe
      ? `vehicles      passed: in ${seen} of their own, no two hold one node`
      : `vehicles      failed: ${seen}${clashes.map((clash) => `\n  ${visible(clash)}`).join("")}`,
    `audit         ${auditText(audit)}`,
    ...(agrees ? [] : ["audit         failed: the ledger's totals are not the run's"]),
  ];
  return { ok: isSeenSafe && audit.ok && agrees, lines };
}

function conclude(
  flags: LiveFlags & VdaDemoFlags & { ledger: string },
  roster: Roster,
  outcomes: RingOutcome[],
  monitor: ClashMonitor,
): Exit {
  const audit = auditLedger(flags.ledger, { mechanism: roster.site.mechanism });
  const { summary } = writeRun(flags, roster.simulation.network, replaying(roster, outcomes));
  const exit = printSummary(summary, flags);
  const agrees = (["paid", "rebated", "held"] as const).every((key) => audit[key] === summary[key]);
  const { ok, lines } = vehicleVerdicts(monitor, audit, agrees);
  printVerdicts(lines, flags.json);
  return ok ? exit : Exit.failed;
}

export async function liveWithManagers(flags: LiveFlags & VdaDemoFlags): Promise<number> {
  const loaded = await loadRoster(flags, true);
  checkRunOutputs(flags, loaded.roster.simulation, flags.ledger);
  return interruptible(async (ending, own) => {
    const options = { ...flags, ...launchOptions(flags, ending, own), dialectAt: dialectAt(flags) };
    const { outcomes, monitor, home } = await launchManagers(loaded, options).finally(() =>
      options.bar.stop(),
    );
    if (outcomes) return conclude(options, loaded.roster, outcomes, monitor);
    const silence = `no vehicle reached a node for ${options.timeout} s`;
    return reportStop(`with ${counted(home.size, "vehicle")} home`, ending.signal, silence);
  });
}
