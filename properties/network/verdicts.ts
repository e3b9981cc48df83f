import type { Mechanism } from "../../kernel/index.js";
import { grid } from "../../models/network/grid.js";
import type { Network } from "../../models/index.js";
import type { Counterexample } from "../report/counterexample.js";
import { proveInvariant } from "./bounded.js";
import type { Fault } from "./judge.js";
import { searchNetwork, searchRandomNetworks, type Found } from "./search.js";
import { exploreSmallest, smallestNetworks, type Explored } from "./smallest-networks.js";
import type { Prover } from "../proof/prover.js";
import { counted, slotsText, type ClaimReport } from "../report/report.js";

export interface NetworkClaim {
  readonly name: string;
  readonly sentence: string;
  /** The faults that refute it. */
  readonly faults: readonly Fault["kind"][];
  /** Whether it covers robots that join late, break down or are lifted off. */
  readonly comings: boolean;
}

export const networkClaims: readonly NetworkClaim[] = [
  {
    name: "network-collision-free",
    sentence: "No two robots meet on a cell, in a ring, on a lane or coming out of a dock.",
    faults: ["collision"],
    comings: true,
  },
  {
    name: "gridlock-free",
    sentence: "While robots are on the road some robot moves, so every robot gets home, whatever the bids.",
    faults: ["gridlock"],
    comings: false,
  },
  {
    name: "entry-exit-robust",
    sentence:
      "Robots may join at a dock or be lifted off at any step: none collide, and the others get home.",
    faults: ["gridlock", "collision"],
    comings: true,
  },
];

/** The claims about one ring on which the network's proofs rest. */
export const PREMISES = ["collision-free", "deadlock-free"];

export interface NetworkCheck {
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

const refuted = (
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

/** The claims' verdicts from simulated runs alone. */
export function sampleNetworks({
  mechanism,
  claims,
  network,
  seed,
  progress,
  ...check
}: NetworkCheck): ClaimReport[] {
  const runs =
    check.runs ?? (network ? Math.max(8, Math.min(100, Math.ceil(40_000 / network.cells.length))) : 50);
  const batches = claims.some(({ comings }) => comings) ? [false, true] : [false];
  const total = batches.length * (runs + (network ? 0 : WORKSPACE_RUNS));
  let done = 0;
  const tick = (): void => progress(Math.min(++done, total), total);

  const finds: { comings: boolean; found: Found; where: string }[] = [];
  const findFor = ({
    faults,
    comings,
  }: NetworkClaim): { describe: () => Counterexample; where: string } | undefined => {
    for (const { found, where } of finds.filter((find) => comings || !find.comings))
      for (const describe of faults.map((kind) => found[kind])) if (describe) return { describe, where };
    return undefined;
  };
  const wanted = (comings: boolean): Fault["kind"][] =>
    claims.filter((claim) => (claim.comings || !comings) && !findFor(claim)).flatMap(({ faults }) => faults);
  for (const comings of batches) {
    const search = { mechanism, runs, seed, comings, tick };
    if (wanted(comings).length === 0) continue;
    if (network) {
      finds.push({ comings, found: searchNetwork(network, search, {}), where: "this network" });
      continue;
    }
    const found = searchNetwork(grid(WORKSPACE), { ...search, runs: WORKSPACE_RUNS }, { grid: WORKSPACE });
    finds.push({ comings, found, where: `the ${WORKSPACE}x${WORKSPACE} workspace` });
    const kinds = wanted(comings);
    if (kinds.length > 0)
      finds.push({ comings, found: searchRandomNetworks(search, kinds), where: "a random network" });
  }
  progress(total, total);

  return claims.map((claim) => {
    const find = findFor(claim);
    if (find)
      return refuted(claim, find.describe(), `${find.where}: found by search, replayed in the simulator`);
    const times = claim.comings ? 2 : 1;
    const scope = network
      ? `${counted(times * runs, "crowded run")} on this network`
      : `${counted(times * runs, "run")} on random networks and ${times * WORKSPACE_RUNS} on the ${WORKSPACE}x${WORKSPACE} workspace`;
    return { name: claim.name, sentence: claim.sentence, verdict: "tested", scope };
  });
}

/** What stands behind a network claim besides sampling. It can be gathered before the premises are known. */
export interface Evidence {
  readonly samples: readonly ClaimReport[];
  readonly explored: ReadonlyMap<boolean, Explored>;
  /** What Z3 could not prove of the guard. */
  readonly gap?: string;
  readonly lanes: number;
}

export async function gatherEvidence(
  prover: Prover,
  check: NetworkCheck,
  lanes: number,
  slots: number,
): Promise<Evidence> {
  const { mechanism, claims } = check;
  const needsGuard = mechanism.guarded && claims.some(({ faults }) => faults.includes("gridlock"));
  const gap = needsGuard ? proveInvariant(prover, lanes) : undefined;
  const samples = sampleNetworks(check);
  const open = claims.filter((_, k) => samples[k].verdict !== "refuted");
  const explored = new Map<boolean, Explored>();
  for (const lifts of [true, false].filter((mode) => open.some(({ comings }) => comings === mode))) {
    // What holds with robots being lifted off holds without.
    const wider = explored.get(true);
    explored.set(
      lifts,
      wider && !wider.failure ? wider : exploreSmallest(mechanism, lifts, smallestNetworks(slots)),
    );
  }
  return { samples, explored, gap: await gap, lanes };
}

/** The claims' verdicts, given those of the premises for rings of these sizes. */
export function networkVerdicts(
  { mechanism, claims }: NetworkCheck,
  { samples, explored, gap, lanes }: Evidence,
  premises: readonly ClaimReport[],
  slots: readonly number[],
): ClaimReport[] {
  return claims.map((claim, k): ClaimReport => {
    const sampled = samples[k];
    const exploration = explored.get(claim.comings);
    if (sampled.verdict === "refuted" || !exploration) return sampled;
    const { states, failure, counterexample } = exploration;
    const offends = claim.faults.some((kind) => kind === failure);
    if (offends && counterexample)
      return refuted(claim, counterexample, "a small network: found by exploration");

    const aboutGuard = claim.faults.includes("gridlock");
    const short = (verdict: "tested" | "undecided", why: string): ClaimReport => ({
      ...sampled,
      verdict,
      scope: `${sampled.scope}; ${why}`,
    });
    const unmet = premises.find(({ verdict }) => verdict !== "proved");
    if (unmet)
      return short(unmet.verdict === "refuted" ? "tested" : "undecided", `a proof needs ${unmet.name}`);
    if (failure === "refinement")
      return short("undecided", "the simulator makes a step that the abstraction does not allow");
    if (failure) return short(offends ? "undecided" : "tested", `exploration stopped at a ${failure}`);
    if (aboutGuard && !mechanism.guarded) return short("tested", "a proof needs the lane guard");
    if (aboutGuard && gap) return short("undecided", gap);

    const byZ3 = `up to ${lanes} lanes of any length, rings of ${slotsText(slots)} (Z3, on a lane-count abstraction); `;
    const byExploration = `all ${counted(states, "state")} of ${smallestNetworks(slots[0]).length} small networks (exploration of the real step)`;
    return {
      ...sampled,
      verdict: "proved",
      scope: `${aboutGuard ? byZ3 : ""}${byExploration}; tested in ${sampled.scope}`,
    };
  });
}
