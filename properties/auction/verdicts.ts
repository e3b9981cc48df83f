import { isDeepStrictEqual } from "node:util";
import type { Mechanism } from "../../kernel/index.js";
import { counted } from "../../models/io/figure.js";
import { SIZES } from "../contract/limits.js";
import { memo } from "../proof/memo.js";
import type { Prover } from "../proof/prover.js";
import { slotsText, type ClaimReport, type Covers } from "../report/report.js";
import { proveByShape, type ShapeResult, type ShapeProof } from "./by-shape.js";
import { Cases } from "./cases.js";
import { budgetBalanced } from "./claims.js";
import { EverySize, topicOf, type General } from "./every-size.js";
import { counterexampleOf } from "./explain.js";
import { coveringInputs } from "./inputs.js";
import { sample } from "./sample.js";
import type { Claim, Trial } from "./scene.js";
import { coversOf, scopeOf } from "./scope.js";
import { MOST_ENUMERATED, type Shard, type Skeleton } from "./shapes.js";
import { smallestTrial } from "./smallest.js";
import { formulator } from "./statement.js";

export interface AuctionCheck {
  readonly prover: Prover;
  /** In the form that `decide` and `simulate` run. */
  readonly mechanism: Mechanism;
  /** Its one recording for every shape, if it has one. */
  readonly recorded?: Mechanism;
  readonly claims: readonly Claim[];
  /** What the kernel's contract lacks, once that is known. Without it, nothing is proved. */
  readonly contract?: Promise<string | undefined>;
  /** The ring sizes whose shapes are to be listed, if the user chose them. */
  readonly slots?: readonly number[];
  readonly shard: Shard;
  readonly sampling: { readonly runs: number; readonly seed: number };
  /** Told of a refutation at once, though a smaller counterexample may follow. */
  readonly onRefuted: (report: ClaimReport) => void;
  readonly progress: (done: number, total: number) => void;
}

/** The verdicts of claims about one auction. Sampling or a proof can refute; only a proof can prove. */
export class AuctionVerdicts {
  private readonly everySize: EverySize;
  private readonly cases = memo<Cases>();
  private readonly listing = new Map<string, readonly [done: number, total: number]>();

  constructor(private readonly check: AuctionCheck) {
    this.everySize = new EverySize(check.prover, check.recorded);
  }

  async of(claim: Claim): Promise<ClaimReport> {
    const { prover, mechanism, contract } = this.check;
    let isOpen = true;
    const sampling = this.sampled(claim, () => isOpen);
    if (!contract) return sampling;
    const proving = contract.then(async (gap) => {
      const general = gap ? undefined : await this.everySize.prove(claim);
      return { gap, general, ...(await this.listed(claim, !gap, general?.slots ?? [], sampling)) };
    });
    // Wait for the proof and not for sampling, which is slow on large rings and finds larger counterexamples. An error
    // in either ends the wait.
    const { gap, general, failure, undecided, solved } = await Promise.race([
      proving,
      sampling.then(() => proving),
    ]);
    const trial = failure && (await smallestTrial(prover, claim, mechanism, failure));
    isOpen = !trial;
    if (trial) return this.refuted(claim, trial, "found by Z3");
    const sampled = await sampling;
    if (sampled.verdict === "refuted") return sampled;

    const slots = general?.slots ?? [];
    const proof = {
      claim,
      general: claim.about === "books" ? ("any" as const) : slots,
      solved,
      shard: this.check.shard,
    };
    const covers = coversOf(proof);
    const unlisted = this.check.slots?.filter(
      (size) => size > MOST_ENUMERATED && !(slots === "any" || slots.includes(size)),
    );
    const reason =
      gap ??
      general?.gap ??
      (failure ? "Z3's counterexample does not replay on integers" : undecided) ??
      (covers.slots.length === 0 && !covers.partly
        ? `${slotsText(unlisted ?? [])} have too many shapes to list`
        : undefined);
    if (reason) return { ...sampled, verdict: "undecided", scope: `${reason}; held in ${sampled.scope}` };
    const ofBooks =
      claim === budgetBalanced
        ? "any revenue, fleet size and number of rings (Z3, induction)"
        : "any revenue, fleet size and books (Z3)";
    const queries = prover.queries(claim.name) + prover.queries(topicOf(claim));
    const proved: ClaimReport = {
      ...sampled,
      verdict: "proved",
      scope: claim.about === "books" ? ofBooks : scopeOf(proof),
      covers,
      queries,
    };
    return claim.about === "books" ? proved : coveringInputs(proved, mechanism.inputs);
  }

  /** Whether `claim` is proved for every case that `covers` has. That is the scope of a proof about the same subject. */
  async isProvedFor(claim: Claim, covers: Covers): Promise<boolean> {
    if (claim.about !== "books") {
      if ((await this.everySize.prove(claim)).slots === "any") return true;
      if (covers.slots === "any") return false;
    }
    const { failure, undecided, solved } = await this.listed(claim, true, []);
    if (failure || undecided) return false;
    const { shard } = this.check;
    // Every proof covers the same inputs.
    const found = { ...coversOf({ claim, general: [], solved, shard }), inputs: undefined };
    return claim.about === "books" || isDeepStrictEqual(found, { ...covers, inputs: undefined });
  }

  private refuted(claim: Claim, trial: Trial, method: string): Promise<ClaimReport> {
    const { prover, mechanism } = this.check;
    return prover.scheduler.run(claim.name, () => ({
      name: claim.name,
      sentence: claim.sentence,
      verdict: "refuted",
      scope: `${claim.about === "books" ? "the rebates" : slotsText([trial.auction.slots])}: ${method}, replayed on integers`,
      counterexample: counterexampleOf(claim, mechanism, trial),
    }));
  }

  private async sampled(claim: Claim, isWanted: () => boolean): Promise<ClaimReport> {
    const { prover, mechanism, sampling, onRefuted } = this.check;
    const { failure, ...sampled } = await sample(prover.scheduler, claim, mechanism, sampling, isWanted);
    if (failure) {
      const report = await this.refuted(claim, failure, "found by sampling");
      onRefuted(report);
      return report;
    }
    const scope =
      claim.about === "books"
        ? `${counted(sampled.runs, "sampled step")} of rebates`
        : `${counted(sampled.runs, "sampled auction")} of ${slotsText(SIZES)}, ${sampled.contested} contested`;
    return { name: claim.name, sentence: claim.sentence, verdict: "tested", scope, sampled };
  }

  /**
   * Goes through the shapes. Beside a general proof that is a check of the whole code on the smallest ring, and
   * after a refutation a search for a smaller counterexample.
   */
  private async listed(
    claim: Claim,
    contract: boolean,
    general: General["slots"],
    sampling?: Promise<ClaimReport>,
  ): Promise<ShapeResult> {
    if (claim.about === "books") return this.books(claim);
    const { slots } = this.check;
    const isGeneral = general === "any" || general.length === SIZES.length;
    const takesEveryOwner =
      (first: number) =>
      ({ slots, bidders }: Skeleton): boolean =>
        isGeneral ? bidders.length <= 3 : slots === first && slots <= 4;
    if (slots) {
      const sizes = slots.filter((size) => size <= MOST_ENUMERATED);
      return this.list(claim, sizes, contract, takesEveryOwner(sizes[0]));
    }
    const three = await this.list(claim, [3], contract, takesEveryOwner(3));
    // A false exit multiplies the shapes by more than twenty.
    const isEnough = isGeneral || !contract || claim.about === "exit" || three.failure || three.undecided;
    if (isEnough || (await sampling)?.verdict === "refuted") return three;
    const four = await this.list(claim, [4], contract, takesEveryOwner(3));
    return { ...four, solved: new Map([...three.solved, ...four.solved]) };
  }

  private async list(
    claim: Claim,
    sizes: readonly number[],
    contract: boolean,
    takesEveryOwner: ShapeProof["takesEveryOwner"],
  ): Promise<ShapeResult> {
    const { prover, mechanism, shard, claims } = this.check;
    const views = [
      ...new Set(
        claims
          .filter((it) => it.about !== "books" && (it.about === "exit") === (claim.about === "exit"))
          .map((it) => Cases.viewOf(it)),
      ),
    ];
    const cases = await prover.scheduler.run(claim.name, () =>
      this.cases(`${sizes.join()} ${views.join()}`, () => new Cases(mechanism, sizes, shard, views)),
    );
    const progress = (done: number): void => {
      this.listing.set(`${claim.name} ${sizes.join()}`, [done, cases.total]);
      const sum = (k: number): number => [...this.listing.values()].reduce((total, it) => total + it[k], 0);
      this.check.progress(sum(0), sum(1));
    };
    return proveByShape({ prover, claim, mechanism, cases, contract, takesEveryOwner, progress }).finally(
      () => progress(cases.total),
    );
  }

  private async books(claim: Claim): Promise<ShapeResult> {
    const { prover, mechanism } = this.check;
    const skeleton = { slots: 3, bidders: [] };
    const asked = await prover.scheduler.run(claim.name, () =>
      formulator(claim, mechanism, skeleton, false)({ skeleton }),
    );
    const answer = await prover.prove(claim.name, asked.statement, claim.sentence);
    const setback =
      answer.status === "sat"
        ? { failure: asked }
        : answer.status === "unknown" && { undecided: answer.reason };
    return { ...setback, solved: new Map() };
  }
}
