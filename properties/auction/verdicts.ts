import type { Mechanism } from "../../kernel/index.js";
import { isAboutAgent, type Claim } from "./claims.js";
import { counterexampleOf } from "../report/counterexample.js";
import { LARGEST_GROUP, proveByShape, type Coverage } from "./by-shape.js";
import { proveEverySize } from "./every-size.js";
import { proveContract } from "../proof/induction.js";
import type { Prover } from "../proof/prover.js";
import type { Shard } from "./shapes.js";
import { smallestTrial } from "../proof/smallest-model.js";
import { counted, slotsText, type ClaimReport } from "../report/report.js";
import { sample } from "./sample.js";
import type { Trial } from "./scene.js";

export interface AuctionCheck {
  readonly mechanism: Mechanism;
  /** A user's mechanism as written. Only this can be run on lists of unknown length. */
  readonly source?: Mechanism;
  readonly claims: readonly Claim[];
  readonly slots: readonly number[];
  readonly sampling: { readonly slots: readonly number[]; readonly runs: number; readonly seed: number };
  readonly shard: Shard;
  readonly progress: (done: number, total: number) => void;
}

const refuted = (claim: Claim, mechanism: Mechanism, trial: Trial, method: string): ClaimReport => ({
  name: claim.name,
  sentence: claim.sentence,
  verdict: "refuted",
  scope: `${claim.about === "books" ? "the rebates" : slotsText([trial.auction.slots])}: ${method}, replayed on integers`,
  counterexample: counterexampleOf(claim, mechanism, trial),
});

/** The claims' verdicts from sampling alone. */
export function sampleAuctions({ claims, mechanism, sampling }: AuctionCheck): ClaimReport[] {
  return claims.map((claim) => {
    const { failure, ...sampled } = sample(claim, mechanism, sampling);
    if (failure) return refuted(claim, mechanism, failure, "found by sampling");
    const { name, sentence } = claim;
    const scope =
      claim.about === "books"
        ? `${counted(sampled.runs, "sampled step")} of rebates`
        : `${counted(sampled.runs, "sampled auction")} of ${slotsText(sampling.slots)}, ${sampled.contested} contested`;
    return { name, sentence, verdict: "tested", scope, sampled };
  });
}

function provedScope(
  claim: Claim,
  { slots, shard }: AuctionCheck,
  coverage: Coverage,
  everySize: boolean,
): string {
  if (claim.about === "books") return "any revenue, fleet size and number of rings (Z3, induction)";
  const part = (some: number, all: number, noun: string): string =>
    `${shard.count > 1 ? `${some.toLocaleString("en-US")} of` : "all"} ${counted(all, noun)}`;
  const orders =
    claim.about === "order" ? `; ${part(coverage.orders, coverage.allOrders, "list order")}` : "";
  const groups =
    claim.about === "owner" && slots.some((size) => size > 3)
      ? `, beyond 3 slots for owners of up to ${LARGEST_GROUP} bidders`
      : "";
  const owners = claim.name === "non-negative-surplus" && !everySize ? ", one robot to an owner" : "";
  const byShape = `${part(coverage.shapes, coverage.allShapes, "shape")} of ${slotsText(slots)}${orders}${groups}${owners} (Z3)`;
  const scope = shard.count > 1 ? `partial, shard ${shard.index}/${shard.count}: ${byShape}` : byShape;
  const bySize = "every ring size (Z3, contract and induction)";
  return !everySize ? scope : claim.about === "owner" ? bySize : `${bySize}; ${scope}`;
}

/** The claims' verdicts from proof and sampling together. Either can refute; only a proof can prove. */
export async function proveAuctions(prover: Prover, check: AuctionCheck): Promise<ClaimReport[]> {
  const { mechanism, claims } = check;
  // Z3 starts up while this thread samples.
  const contractProof = proveContract(prover);
  const samples = sampleAuctions(check);
  const contract = await contractProof;
  const everySize = await Promise.all(
    claims.map(
      async (claim) =>
        contract && isAboutAgent(claim) && (await proveEverySize(prover, claim, check.source ?? mechanism)),
    ),
  );
  // An owner's groups multiply the shapes. Where the contract covers them, the small shapes are enough to
  // check what it does not: that `decide` puts the owner's bidders together.
  const smallOnly = claims.filter((claim, k) => claim.about === "owner" && everySize[k]);
  const { findings, coverage } = await proveByShape({ ...check, smallOnly, prover, contract });

  const reports = claims.map(async (claim, k): Promise<ClaimReport> => {
    const { failure, undecided } = findings[k];
    const trial = failure && (await smallestTrial(prover.solver, claim, mechanism, failure.frame));
    if (trial) return refuted(claim, mechanism, trial, "found by Z3");
    if (samples[k].verdict === "refuted") return samples[k];
    const reason = failure ? "Z3's counterexample does not replay on integers" : undecided;
    if (reason)
      return { ...samples[k], verdict: "undecided", scope: `${reason}; held in ${samples[k].scope}` };

    const queries = prover.queries(claim.name) + (everySize[k] ? 1 : 0);
    return {
      ...samples[k],
      verdict: "proved",
      scope: provedScope(claim, check, coverage, everySize[k]),
      queries,
    };
  });
  return Promise.all(reports);
}
