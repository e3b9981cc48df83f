import type { Mechanism } from "../../kernel/index.js";
import { counted } from "../../models/io/figure.js";
import type { Network } from "../../models/index.js";
import { grid } from "../../models/network/grid.js";
import { SIZES } from "../contract/limits.js";
import type { Scheduler } from "../proof/scheduler.js";
import type { Counterexample } from "../report/counterexample.js";
import { type ClaimReport } from "../report/report.js";
import type { NetworkClaim } from "./claims.js";
import type { Fault } from "./judge.js";
import { loneRing } from "./scenarios.js";
import { searchNetwork, searchRandomNetworks, type Found, type Search } from "./search.js";

export interface NetworkSampling {
  readonly mechanism: Mechanism;
  readonly claims: readonly NetworkClaim[];
  /** Search this network alone. */
  readonly network?: Network;
  readonly runs?: number;
  readonly seed: number;
  readonly progress: (done: number, total: number) => void;
}

const WORKSPACE = 16;
const WORKSPACE_RUNS = 8;

export const refuted = (
  { name, sentence }: NetworkClaim,
  counterexample: Counterexample,
  scope: string,
): ClaimReport => ({
  name,
  sentence,
  verdict: "refuted",
  scope,
  counterexample,
});

type SearchArea = readonly [
  where: string,
  search: (search: Search, kinds: Fault["kind"][]) => Promise<Found>,
];

const AREAS: readonly SearchArea[] = [
  [
    `the ${WORKSPACE}x${WORKSPACE} workspace`,
    (search) => searchNetwork(grid(WORKSPACE), { ...search, runs: WORKSPACE_RUNS }, { grid: WORKSPACE }),
  ],
  ["a random network", searchRandomNetworks],
  ...SIZES.map((slots): SearchArea => [
    `a ring of ${slots} slots`,
    (search) => searchNetwork(loneRing(slots), { ...search, runs: 1 }, { network: loneRing(slots) }),
  ]),
];

/** The claims' verdicts from simulated runs alone. `onRefuted` hears of each refutation at once. */
export async function sampleNetworks(
  scheduler: Scheduler,
  { mechanism, claims, network, seed, progress, ...check }: NetworkSampling,
  onRefuted: (report: ClaimReport) => void,
): Promise<ClaimReport[]> {
  const runs =
    check.runs ?? (network ? Math.max(8, Math.min(100, Math.ceil(40_000 / network.cells.length))) : 50);
  const batches = runs === 0 ? [] : claims.some(({ comings }) => comings) ? [false, true] : [false];
  const total = batches.length * (runs + (network ? 0 : WORKSPACE_RUNS + SIZES.length));
  let done = 0;
  const turn = <T>(run: () => T): Promise<T> =>
    scheduler.run("runs", run).finally(() => progress(Math.min(++done, total), total));

  const reports = new Map<NetworkClaim, ClaimReport>();
  const places: readonly SearchArea[] = network
    ? [["this network", (search) => searchNetwork(network, search, {})]]
    : AREAS;
  for (const comings of batches)
    for (const [where, search] of places) {
      const open = claims.filter((claim) => (claim.comings || !comings) && !reports.has(claim));
      if (open.length === 0) break;
      const found = await search(
        { mechanism, runs, seed, comings, turn },
        open.flatMap(({ faults }) => faults),
      );
      for (const claim of open) {
        const describe = claim.faults.map((kind) => found[kind]).find((it) => it);
        if (!describe) continue;
        const report = refuted(
          claim,
          await scheduler.run("runs", describe),
          `${where}: found by search, replayed in the simulator`,
        );
        reports.set(claim, report);
        onRefuted(report);
      }
    }
  progress(total, total);

  return claims.map((claim) => {
    const times = runs === 0 ? 0 : claim.comings ? 2 : 1;
    const scope = network
      ? `${counted(times * runs, "crowded run")} on this network`
      : `${counted(times * runs, "run")} on random networks, ${times * WORKSPACE_RUNS} on the ${WORKSPACE}x${WORKSPACE} workspace and ${times} on a ring of each size`;
    return reports.get(claim) ?? { name: claim.name, sentence: claim.sentence, verdict: "tested", scope };
  });
}
