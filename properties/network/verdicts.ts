import { coveringInputs } from "../auction/inputs.js";
import { guardChecks } from "../contract/guard-checks.js";
import { memo } from "../proof/memo.js";
import type { Prover } from "../proof/prover.js";
import { slotsText, type ClaimReport, type Covers } from "../report/report.js";
import { gapUpTo } from "./bounded.js";
import { cellLemmas } from "./cell-lemmas.js";
import type { NetworkClaim } from "./claims.js";
import { guardLemmas } from "./guard-lemmas.js";
import { refuted, sampleNetworks, type NetworkSampling } from "./sample.js";
import { exploreSmallest, smallestNetworks, type Explored } from "./smallest-networks.js";

export interface NetworkCheck extends NetworkSampling {
  readonly prover: Prover;
  /** The verdicts of the claims about one ring on which the proofs rest. Without them, nothing is proved. */
  readonly premises?: Promise<readonly ClaimReport[]>;
  /** Also put the whole argument to Z3 for networks of up to this many lanes. */
  readonly lanes?: number;
  readonly onRefuted: (report: ClaimReport) => void;
}

/** How far a counterexample is looked for when a lemma fails. */
const USUAL_LANES = 5;

/** The ring sizes for which all the premises are proved. */
function commonSlots(premises: readonly ClaimReport[]): Covers["slots"] {
  const lists = premises.flatMap(({ covers }) => (covers?.slots === "any" ? [] : [covers?.slots ?? []]));
  return lists.length === 0 ? "any" : lists[0].filter((slots) => lists.every((list) => list.includes(slots)));
}

/** The verdicts of claims about networks. Runs and exploration can refute; only the lemmas can prove. */
export class NetworkVerdicts {
  private samples?: Promise<ClaimReport[]>;
  private readonly gaps = memo<Promise<string | undefined>>();
  private readonly explorations = memo<Promise<Explored>>();

  constructor(private readonly check: NetworkCheck) {}

  async of(claim: NetworkClaim): Promise<ClaimReport> {
    const { check } = this;
    const { prover, mechanism, premises } = check;
    const aboutGuard = claim.faults.includes("gridlock");
    this.samples ??= sampleNetworks(prover.scheduler, check, check.onRefuted);
    const [samples, gap] = await Promise.all([
      this.samples,
      premises && this.gap(aboutGuard && !!mechanism.guarded),
    ]);
    const sampled = samples[check.claims.indexOf(claim)];
    if (sampled.verdict === "refuted" || !premises) return sampled;
    const { failure, counterexample } = await this.explored(claim);
    const offends = claim.faults.some((kind) => kind === failure);
    if (offends && counterexample)
      return refuted(claim, counterexample, "a small network: found by exploration");

    const short = (verdict: "tested" | "undecided", why: string): ClaimReport => ({
      ...sampled,
      verdict,
      scope: `${sampled.scope}; ${why}`,
    });
    const unmet = (await premises).find(({ verdict }) => verdict !== "proved");
    if (unmet?.verdict === "undecided")
      return short("undecided", `a proof needs ${unmet.name}, which is undecided (${unmet.scope})`);
    if (unmet) return short("tested", `a proof needs ${unmet.name}`);
    if (gap) return short("undecided", gap);
    if (failure === "refinement")
      return short("undecided", "the simulator makes a step that the abstraction does not allow");
    if (aboutGuard && !mechanism.guarded) return short("tested", "a proof needs the lane guard");
    if (failure) return short(offends ? "undecided" : "tested", `exploration stopped at a ${failure}`);

    const slots = commonSlots(await premises);
    const rings = slots === "any" ? "any size" : slotsText(slots);
    const topics = ["road-rules", "cells", ...(aboutGuard ? ["lane-guard", "lanes"] : [])];
    const proved: ClaimReport = {
      ...sampled,
      verdict: "proved",
      scope: `any number of lanes, rings of ${rings} (Z3, lemmas and induction)`,
      covers: { slots, lanes: "any" },
      queries: topics.reduce((total, topic) => total + prover.queries(topic), 0),
    };
    return coveringInputs(proved, mechanism.inputs);
  }

  private async gap(withGuard: boolean): Promise<string | undefined> {
    const { prover, lanes } = this.check;
    const gaps = await Promise.all([
      withGuard ? this.gaps("guard", () => this.gapInGuard(prover, lanes)) : undefined,
      this.gaps("cells", () => prover.gapIn("cells", cellLemmas)),
      this.gaps("rules", () => prover.gapIn("road-rules", guardChecks)),
    ]);
    return gaps.find((gap) => gap !== undefined);
  }

  private async gapInGuard(prover: Prover, lanes?: number): Promise<string | undefined> {
    const general = await prover.gapIn("lane-guard", guardLemmas);
    const bounded = general || lanes ? await gapUpTo(prover, lanes ?? USUAL_LANES) : undefined;
    return general && bounded ? `${general}; and ${bounded}` : (general ?? bounded);
  }

  /**
   * Checks that the simulator's step does what the lemmas assume. If the exploration with lifts passes, those without
   * need not run.
   */
  private async explored({ comings, faults }: NetworkClaim): Promise<Explored> {
    const widest = await this.exploring(true, false);
    if (!widest.failure || (comings && faults.includes("gridlock"))) return widest;
    return this.exploring(comings, !faults.includes("gridlock"));
  }

  private exploring(lifts: boolean, mayLock: boolean): Promise<Explored> {
    const { prover, mechanism } = this.check;
    return this.explorations(`${lifts} ${mayLock}`, () =>
      prover.scheduler.run("exploration", () =>
        exploreSmallest(mechanism, { lifts, mayLock }, smallestNetworks(3)),
      ),
    );
  }
}
