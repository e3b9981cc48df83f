import { decideContest, MAX_OPTIONS } from "../../kernel/contest.js";
import type { RightOfWayRule } from "../../kernel/index.js";
import { asInputError } from "../../models/io/input-error.js";
import { loadRule } from "../../models/mechanism-by-name.js";
import { screenedRule } from "../../models/user-mechanism/rule.js";

/** A user's rule in the form that runs. It is tried on contests of every size, so that a fault shows before a vehicle moves. */
export async function loadOwnRule(file: string): Promise<RightOfWayRule> {
  const rule = screenedRule(await loadRule(file));
  for (let length = 1; length <= MAX_OPTIONS; length++) {
    const options = Array.from({ length }, () => ({ saves: 0, costs: [0] }));
    asInputError(() => decideContest({ robots: [{ weight: 0 }], options }, rule));
  }
  return rule;
}
