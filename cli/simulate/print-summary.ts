import { warn } from "../../models/io/warn.js";
import type { Summary } from "../../models/results/summary.js";
import { Exit } from "../shared/exit.js";
import type { RunFlags } from "../shared/run-input.js";
import { summaryText } from "../shared/summary-text.js";

export function warnOfMissedBreakdowns(
  { breakdowns }: Pick<Summary, "breakdowns">,
  { breakdown = [] }: Pick<RunFlags, "breakdown">,
): void {
  const missed = breakdown.length - breakdowns;
  if (missed > 0)
    warn(`${missed} of the breakdowns did not happen, as the robot was not on the road by then or after`);
}

export function printSummary(summary: Summary, { json }: { readonly json?: boolean }): Exit {
  console.log(json ? JSON.stringify(summary) : summaryText(summary));
  return summary.gridlock ? Exit.failed : Exit.held;
}
