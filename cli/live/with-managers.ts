// The whole deployment on one machine: a broker, the accountant, the managers, and the library's virtual AGVs.
import { requireSeconds } from "../../models/input-error.js";
import { auditLedger } from "../../models/live/audit.js";
import type { Onlooker } from "../../models/vda5050/onlooker.js";
import type { Roster } from "../../models/vda5050/roster.js";
import type { RingOutcome } from "../../models/vda5050/turns.js";
import { counted } from "../../properties/report.js";
import { Exit } from "../exit.js";
import { auditText } from "../live/audit.js";
import { interruption } from "../live/connection.js";
import type { LiveFlags } from "../live/live.js";
import { printVerdicts, requireFresh, stoppedExit, withRunFolder } from "../live/one-machine.js";
import { printSummary } from "../run-output.js";
import { visible } from "../table.js";
import { loadRoster } from "./input.js";
import type { VdaDemoFlags } from "./options.js";
import { checkFiles, writeOutcomes } from "./output.js";
import { stage, type Staging } from "./staging.js";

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
