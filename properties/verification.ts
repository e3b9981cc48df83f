import type { Mechanism, RightOfWayRule } from "../kernel/index.js";
import { mechanisms } from "../kernel/mechanisms.js";
import { rightOfWayRules } from "../kernel/right-of-way.js";
import { agreementChecks, ruleAgreementChecks } from "../models/user-mechanism/agreement.js";
import { recordedOnce, requireMechanism, screened } from "../models/user-mechanism/purity-check.js";
import { isRule, requireRule, screenedRule } from "../models/user-mechanism/rule.js";
import { watched } from "../models/user-mechanism/watched-copy.js";
import { asBuiltClaims } from "./as-built/claims.js";
import { AsBuiltVerdicts } from "./as-built/verdicts.js";
import { budgetBalanced, claims, nonNegativeSurplus } from "./auction/claims.js";
import { requestedClaims } from "./auction/requested-claims.js";
import type { Claim } from "./auction/scene.js";
import { WHOLE } from "./auction/shapes.js";
import { searchTwoSteps, TWO_STEPS } from "./auction/two-steps.js";
import { screenedClaim } from "./auction/user-claim.js";
import { AuctionVerdicts } from "./auction/verdicts.js";
import { gapInContract } from "./contract/contract.js";
import { networkClaims, PREMISES } from "./network/claims.js";
import { NetworkVerdicts } from "./network/verdicts.js";
import { chosenClaims, chosenRuleClaims, type Named, type VerifyOptions } from "./options.js";
import { memo } from "./proof/memo.js";
import type { Prover } from "./proof/prover.js";
import type { ClaimReport } from "./report/report.js";
import { ruleClaims } from "./right-of-way/claims.js";
import { RuleVerdicts } from "./right-of-way/verdicts.js";

const SAMPLES = 500;

/** The form of a mechanism that is proved, which is the one that `decide` and `simulate` carry out. */
function prepared(source: Mechanism): { mechanism: Mechanism; recorded?: Mechanism; unread?: string } {
  if (mechanisms.includes(source)) return { mechanism: source, recorded: recordedOnce(source) };
  const { code, unread } = watched(source);
  const recorded = recordedOnce(code);
  return { mechanism: recorded ?? screened(code), recorded, unread };
}

/** Code that was not watched may do something on integers that it does not do on tokens. */
function withoutProof(report: ClaimReport, unread?: string): ClaimReport {
  if (unread === undefined || report.verdict !== "proved") return report;
  const { name, sentence, sampled } = report;
  return {
    name,
    sentence,
    verdict: "tested",
    scope: `no failure was found; a proof needs code that can be watched, but ${unread}`,
    sampled,
  };
}

/** The books balance with any revenue, also one below zero, which a reader would not expect. */
function withDeficit(report: ClaimReport, { verdict }: ClaimReport): ClaimReport {
  if (report.verdict !== "proved" || verdict === "proved") return report;
  const when =
    verdict === "refuted"
      ? "this mechanism can run a deficit, and"
      : "a deficit is not ruled out, and if one comes";
  return { ...report, scope: `${report.scope}; ${when} the rebates then charge the other robots` };
}

/** One call of `verify`. All claims are worked on at once, and each verdict is kept as soon as it is known. */
export class Verification {
  private readonly asked: readonly Named[];
  private readonly own: readonly Claim[] = [];
  private readonly known = new Map<string, ClaimReport>();

  constructor(
    private readonly source: Mechanism | RightOfWayRule,
    private readonly options: VerifyOptions,
  ) {
    if (isRule(source)) {
      requireRule(source);
      this.asked = chosenRuleClaims(source, options);
      return;
    }
    requireMechanism(source);
    const { builtIn, own } = chosenClaims(options);
    this.own = own;
    this.asked = [...builtIn, ...own];
  }

  /** Settles when every claim has its verdict, or the scheduler has ended. Gives the reports, with the rest undecided. */
  async run(prover: Prover): Promise<ClaimReport[]> {
    const { source } = this;
    const decided = isRule(source) ? this.decideRule(prover, source) : this.decideAll(prover, source);
    await Promise.race([decided, prover.scheduler.ended]);
    for (const { name, sentence } of this.asked)
      if (!this.known.has(name))
        this.keep({ name, sentence, verdict: "undecided", scope: "it was still open at the time limit" });
    return this.asked.flatMap(({ name }) => this.known.get(name) ?? []);
  }

  private readonly keep = (report: ClaimReport): void => {
    if (!this.asked.some(({ name }) => name === report.name)) return;
    const isNew = !this.known.has(report.name);
    this.known.set(report.name, report);
    if (isNew) this.options.onVerdict?.(report);
  };

  private ruleVerdicts(prover: Prover, contract?: Promise<string | undefined>): RuleVerdicts {
    const { samples: runs = SAMPLES, seed = 1 } = this.options;
    return new RuleVerdicts({ prover, contract, sampling: { runs, seed }, onRefuted: this.keep });
  }

  private async decideRule(prover: Prover, source: RightOfWayRule): Promise<void> {
    const { scheduler } = prover;
    const { code, unread } = await scheduler.run("screening", () =>
      rightOfWayRules.includes(source) ? { code: source, unread: undefined } : watched(source),
    );
    const rule = screenedRule(code);
    await scheduler.runEach("screening", ruleAgreementChecks(source, rule));
    const verdicts = this.ruleVerdicts(prover, this.options.sampleOnly ? undefined : gapInContract(prover));
    const asked = ruleClaims.filter((claim) => this.asked.includes(claim));
    await Promise.all(
      asked.map(async (claim) => this.keep(withoutProof(await verdicts.of(claim, rule), unread))),
    );
  }

  private async decideAll(prover: Prover, source: Mechanism): Promise<void> {
    const { options, asked, keep } = this;
    const { scheduler } = prover;
    const { network, shard = WHOLE, samples = SAMPLES, seed = 1, onProgress } = options;
    const proving = !options.sampleOnly && !network && asked.some((claim) => claim !== TWO_STEPS);
    const kernelGap = proving ? gapInContract(prover) : undefined;
    const { mechanism, recorded, unread } = await scheduler.run("screening", () => prepared(source));
    const own = await scheduler.run("screening", () => this.own.map(screenedClaim));
    const checks = mechanisms.includes(source) ? [] : agreementChecks(source, mechanism);
    const agreed = scheduler.runEach("screening", checks);
    const contract = kernelGap && Promise.all([kernelGap, agreed]).then(([gap]) => gap);

    const aboutNetworks = networkClaims.filter((claim) => asked.includes(claim));
    const premises =
      proving && aboutNetworks.length > 0 ? claims.filter(({ name }) => PREMISES.includes(name)) : [];
    const builtIn = [...claims, ...requestedClaims].filter((claim) => asked.includes(claim));
    const surplus = proving && asked.includes(budgetBalanced) ? [nonNegativeSurplus] : [];
    const slots = options.slots ?? (shard.count > 1 ? [3, 4] : undefined);
    const auctions = new AuctionVerdicts({
      prover,
      mechanism,
      recorded,
      contract,
      shard,
      onRefuted: keep,
      claims: [...builtIn, ...premises, ...surplus, ...own.map(({ claim }) => claim)],
      slots: slots && [...new Set(slots)].sort((a, b) => a - b),
      sampling: { runs: samples, seed },
      progress: (done, total) => onProgress?.("shapes", done, total),
    });
    const started = memo<Promise<ClaimReport>>();
    const verdictOf = (claim: Claim): Promise<ClaimReport> =>
      started(claim.name, async () =>
        withoutProof(await auctions.of(claim), claim.about === "books" ? undefined : unread),
      );
    const premised = Promise.all(premises.map(verdictOf));
    const networks = new NetworkVerdicts({
      prover,
      mechanism,
      network,
      seed,
      runs: options.runs,
      lanes: options.lanes,
      onRefuted: keep,
      claims: aboutNetworks,
      premises: proving ? premised : undefined,
      progress: (done, total) => onProgress?.("runs", done, total),
    });
    const asBuilt = new AsBuiltVerdicts({ prover, contract, seed, runs: options.runs });
    const rules = this.ruleVerdicts(prover, contract);

    const reports = [
      ...builtIn.map((claim) =>
        claim === budgetBalanced && proving
          ? this.books(verdictOf(claim), verdictOf(nonNegativeSurplus))
          : verdictOf(claim),
      ),
      ...own.map(async (it) => {
        await scheduler.runEach("screening", it.agreementChecks(mechanism));
        return it.withRemarks(withoutProof(await verdictOf(it.claim), it.unread), auctions);
      }),
      ...aboutNetworks.map((claim) => networks.of(claim)),
      ...asBuiltClaims.filter((claim) => asked.includes(claim)).map((claim) => asBuilt.of(claim)),
      ...ruleClaims.filter((claim) => asked.includes(claim)).map((claim) => rules.of(claim, claim.rule)),
      ...(asked.includes(TWO_STEPS) ? [scheduler.run(TWO_STEPS.name, () => searchTwoSteps(mechanism))] : []),
    ];
    // A premise is worked on only for as long as a network's claim waits for it, but an error in it counts.
    await Promise.race([
      Promise.all([agreed, ...reports.map((report) => report.then(keep))]),
      premised.then(() => scheduler.ended),
    ]);
  }

  private async books(balanced: Promise<ClaimReport>, surplus: Promise<ClaimReport>): Promise<ClaimReport> {
    const early = balanced.then((report) =>
      this.keep(withDeficit(report, { ...report, verdict: "undecided" })),
    );
    const [report, other] = await Promise.all([balanced, surplus, early]);
    return withDeficit(report, other);
  }
}
