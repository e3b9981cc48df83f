import { counted } from "../../models/io/figure.js";
import { memo } from "../proof/memo.js";
import type { Prover } from "../proof/prover.js";
import { type ClaimReport } from "../report/report.js";
import { firstFailure } from "./check.js";
import type { AsBuiltClaim } from "./claims.js";
import { progressLemmas, safetyLemmas } from "./lemmas.js";
import { numberCases } from "./number-cases.js";
import { positionCases } from "./position-cases.js";
import { sampleOrders, type OrderSamples } from "./sample.js";
import { sourceChecks } from "./source-checks.js";
import { tableCases } from "./table-cases.js";

export interface AsBuiltCheck {
  readonly prover: Prover;
  /** What is missing from the contract of the kernel's arithmetic. Without it, nothing is proved. */
  readonly contract?: Promise<string | undefined>;
  readonly runs?: number;
  readonly seed: number;
}

const CHECKS = [...tableCases, ...positionCases, ...numberCases, ...sourceChecks];
/** A proof rests on this many runs with a fixed seed, whatever sampling was asked for. */
const TABLE_RUNS = 100;
/** How far a counterexample is looked for when a proof fails. */
const SEARCH_RUNS = 5000;

/** The verdicts of the claims about passing orders, which are the same for every mechanism. */
export class AsBuiltVerdicts {
  private readonly samples = memo<Promise<OrderSamples | Error>>();
  private readonly gaps = memo<Promise<string | undefined>>();

  constructor(private readonly check: AsBuiltCheck) {}

  async of({ name, sentence, fault }: AsBuiltClaim): Promise<ClaimReport> {
    const { prover, contract, runs = TABLE_RUNS, seed } = this.check;
    const topics = fault === "deadlock" ? ["passing-order", "passing-progress"] : ["passing-order"];
    const [usual, gap] = await Promise.all([
      this.sampled(runs, seed),
      contract && this.gap(fault === "deadlock"),
    ]);
    const isOdd = usual instanceof Error || (usual.found.mismatch && !usual.found[fault]);
    const samples = gap || isOdd ? await this.sampled(Math.max(runs, SEARCH_RUNS), seed) : usual;
    if (samples instanceof Error)
      return { name, sentence, verdict: "undecided", scope: `the order table throws ${String(samples)}` };

    const { sampled, found } = samples;
    const report = { name, sentence, sampled: sampled.runs > 0 ? sampled : undefined };
    if (found[fault])
      return {
        ...report,
        verdict: "refuted",
        scope: "a small floor: found by sampling",
        counterexample: found[fault],
      };
    const tested = `${counted(sampled.runs, "run")} on small floors, ${sampled.contested} with a wait, seed ${seed}`;
    const why = gap ?? (found.mismatch && "the order table gives an answer that the rules do not");
    if (why || !contract)
      return { ...report, verdict: why ? "undecided" : "tested", scope: why ? `${tested}; ${why}` : tested };
    return {
      ...report,
      verdict: "proved",
      scope:
        "any graph, fleet, conflicts and delays (Z3, lemmas and induction; the order table is only tested)",
      covers: { slots: "any", places: "any", robots: "any" },
      queries: topics.reduce((total, topic) => total + prover.queries(topic), 0),
    };
  }

  private async gap(withProgress: boolean): Promise<string | undefined> {
    const { prover, contract } = this.check;
    const [table, ...gaps] = await Promise.all([
      this.sampled(TABLE_RUNS, 1),
      this.gaps("safety", () => prover.gapIn("passing-order", safetyLemmas)),
      this.gaps("checks", () => firstFailure(prover.scheduler, CHECKS)),
      withProgress ? prover.gapIn("passing-progress", progressLemmas) : undefined,
      contract,
    ]);
    const isFaithful = !(table instanceof Error) && Object.keys(table.found).length === 0;
    return (
      gaps.find(Boolean) ?? (isFaithful ? undefined : "the order table gives an answer that the rules do not")
    );
  }

  private sampled(runs: number, seed: number): Promise<OrderSamples | Error> {
    return this.samples(`${runs} ${seed}`, () =>
      this.check.prover.scheduler
        .run("passing-runs", () => sampleOrders(runs, seed))
        .catch((error: Error) => error),
    );
  }
}
