// What each owner gained, against a run of the same jobs under another rule.
import type { BuiltSimulation, TrafficRule } from "../../models/as-built/simulation/setup.js";
import { simulateAsBuilt } from "../../models/as-built/simulation/simulate.js";
import type { BuiltSummary } from "../../models/as-built/control/summary.js";
import { figure } from "../../models/io/figure.js";
import { shortTable } from "../shared/summary-text.js";

export interface Baseline {
  readonly traffic: TrafficRule;
  /** In the order of the summary's. Costs are for each job done. `gained` is `null` unless both runs give one, with no deadlock. */
  readonly owners: readonly {
    readonly owner: string;
    readonly arrived: number;
    readonly cost: number | null;
    readonly gained: number | null;
  }[];
}

export function compareWith(traffic: TrafficRule, simulation: BuiltSimulation, run: BuiltSummary): Baseline {
  const { summary } = simulateAsBuilt({ ...simulation, traffic, rule: undefined });
  const owners = (summary.owners ?? []).map(({ owner, arrived, cost }, k) => {
    const now = run.owners?.[k].cost ?? null;
    const isComparable = cost !== null && now !== null && !summary.gridlock && !run.gridlock;
    return { owner, arrived, cost, gained: isComparable ? cost - now : null };
  });
  return { traffic, owners };
}

export function baselineText({ traffic, owners }: Baseline, run: BuiltSummary): string {
  const rows = owners.map(({ owner, cost, gained }, k) => [
    owner,
    ...[cost, run.owners?.[k].cost ?? null, gained].map((amount) => figure(amount)),
  ]);
  const head = ["owner", traffic, run.rule ?? run.traffic, "gained"];
  const table = shortTable(head, rows, (row) => row, [1, 2, 3]);
  return `  What a job cost each owner in this run, as weighted delay plus what it paid less what it got:\n${table}`;
}
