// The whole deployment on one machine: a broker, the accountant, the managers, and the library's virtual AGVs.
import { requireSeconds } from "../../models/io/input-error.js";
import { auditLedger } from "../../fleet/accounting/audit.js";
import type { Onlooker } from "../../fleet/vda5050/clash-monitor.js";
import type { Roster } from "../../fleet/floor/roster.js";
import type { RingOutcome } from "../../fleet/vda5050/manager-sync.js";
import { counted } from "../../properties/report/report.js";
import { Exit } from "../shared/exit.js";
import { auditText } from "../audit/audit.js";
import { interruption } from "./connection.js";
import type { LiveFlags } from "./live.js";
import { printVerdicts, requireFresh, stoppedExit, withRunFolder } from "./one-machine.js";
import { printSummary } from "../simulate/run-output.js";
import { visible } from "../shared/table.js";
import { loadRoster } from "../shared/roster-input.js";
import type { VdaDemoFlags } from "../shared/vehicle-options.js";
import { checkFiles, writeOutcomes } from "../vda5050/output.js";
import { stage, type Staging } from "../../fleet/launch/managers.js";

async function conclude(
  staging: Staging,
  roster: Roster,
  outcomes: RingOutcome[],
  { reports, clashes }: Onlooker,
): Promise<Exit> {
  const audit = await auditLedger(staging.ledger, { mechanism: roster.site.mechanism });
  const summary = writeOutcomes(staging, roster, outcomes);
  const exit = printSummary(summary, staging);
  const agrees = (["paid", "rebated", "held"] as const).every((key) => audit[key] === summary[key]);
  const isSeenSafe = reports > 0 && clashes.length === 0;
  const seen = counted(reports, "report");
  const lines = [
    isSeenSafe
      ? `vehicles      passed: in ${seen} of their own, no two hold one node`
      : `vehicles      failed: ${seen}${clashes.map((clash) => `\n  ${visible(clash)}`).join("")}`,
    `audit         ${auditText(audit)}`,
    ...(agrees ? [] : ["audit         failed: the ledger's totals are not the run's"]),
  ];
  printVerdicts(lines, staging.json);
  return isSeenSafe && audit.ok && agrees ? exit : Exit.failed;
}

export async function demonstrate(flags: LiveFlags & VdaDemoFlags): Promise<number> {
  const { timeout = 60 } = flags;
  const loaded = await loadRoster(flags);
  requireSeconds("--timeout", timeout);
  checkFiles(flags, loaded.roster, flags.ledger);
  requireFresh(flags);
  const signal = interruption();
  return withRunFolder(flags, async (folder, ledger) => {
    const staging = { ...flags, folder, ledger, timeout, signal };
    const { outcomes, onlooker } = await stage(loaded, staging);
    if (outcomes) return await conclude(staging, loaded.roster, outcomes, onlooker);
    const why = signal.aborted ? "interrupted" : `no vehicle reached a node for ${timeout} s`;
    console.error(`stopped with ${counted(onlooker.home.size, "vehicle")} home: ${why}`);
    return stoppedExit(signal);
  });
}
