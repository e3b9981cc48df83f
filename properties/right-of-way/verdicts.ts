import type { RightOfWayRule } from "../../kernel/index.js";
import { counted } from "../../models/io/figure.js";
import { MOST_OPTIONS } from "../contract/limits.js";
import { indicesOf } from "../contract/lists.js";
import type { Prover } from "../proof/prover.js";
import { smallestModel } from "../proof/smallest-model.js";
import type { Answer } from "../proof/solver.js";
import type { Term } from "../proof/terms.js";
import type { ClaimReport } from "../report/report.js";
import { ignoresBystanders } from "./bystanders.js";
import type { RuleClaim } from "./claims.js";
import { counterexampleOf } from "./explain.js";
import { contestObligations } from "./obligations.js";
import { holds, sampleContests } from "./sample.js";
import { exactStatement, linearStatement, trialOf } from "./statements.js";
import type { RuleTrial } from "./trial.js";

export interface RuleCheck {
  readonly prover: Prover;
  /** What is missing from the contract of the kernel's arithmetic. Without it, nothing is proved. */
  readonly contract?: Promise<string | undefined>;
  readonly sampling: { readonly runs: number; readonly seed: number };
  /** Told of a refutation at once, though a smaller counterexample may follow. */
  readonly onRefuted: (report: ClaimReport) => void;
}

/** Every number of robots. A newcomer alone comes last, since it makes a poor counterexample. */
const ROBOTS = [...indicesOf(MOST_OPTIONS).map((k) => k + 2), 1];
/** With so many options a counterexample is looked for, when the proof fails. */
const SEARCHED = [1, 2, 3];

/** The verdicts of the claims about one contest for right of way. */
export class RuleVerdicts {
  private gap?: Promise<string | undefined>;

  constructor(private readonly check: RuleCheck) {}

  /** @param rule In the form that runs. */
  async of(claim: RuleClaim, rule: RightOfWayRule): Promise<ClaimReport> {
    const { prover, contract } = this.check;
    const sampled = await this.sampled(claim, rule);
    if (!contract) return sampled;
    this.gap ??= Promise.all([contract, prover.gapIn("contests", contestObligations)]).then(
      ([ofKernel, ofContests]) => ofKernel ?? (ofContests && `in the kernel, ${ofContests}`),
    );
    const [gap, unproved] = await Promise.all([this.gap, this.firstUnproved(claim, rule)]);
    const trial = unproved && (await this.search(claim, rule, unproved.robots));
    if (trial) return this.refuted(claim, rule, trial, "found by Z3");
    if (sampled.verdict === "refuted") return sampled;
    const reason =
      gap ?? (unproved && `not proved for ${counted(unproved.robots, "robot")}: ${unproved.reason}`);
    if (reason) return { ...sampled, verdict: "undecided", scope: `${reason}; held in ${sampled.scope}` };
    return {
      ...sampled,
      verdict: "proved",
      scope: `one contest of up to ${MOST_OPTIONS + 1} options and robots, with any owners (Z3, lemmas)`,
      covers: { slots: "any", options: MOST_OPTIONS, yielders: MOST_OPTIONS },
      queries: prover.queries(claim.name) + prover.queries("contests"),
    };
  }

  private async sampled(claim: RuleClaim, rule: RightOfWayRule): Promise<ClaimReport> {
    const { prover, sampling, onRefuted } = this.check;
    const { name, sentence } = claim;
    const { failure, ...sampled } = await prover.scheduler.run(name, () =>
      sampleContests(claim, rule, sampling),
    );
    if (failure) {
      const report = await this.refuted(claim, rule, failure, "found by sampling");
      onRefuted(report);
      return report;
    }
    const scope = `${counted(sampled.runs, "sampled contest")}, ${sampled.contested} with a loss of time`;
    return { name, sentence, verdict: "tested", scope, sampled };
  }

  private async prove(
    claim: RuleClaim,
    where: string,
    build: () => Term,
  ): Promise<Answer & { statement: Term }> {
    const { prover } = this.check;
    const [statement, answer] = await prover.scheduler.run(claim.name, () => {
      const built = build();
      return [built, prover.prove(claim.name, built, `${where}: ${claim.sentence}`)] as const;
    });
    return { ...(await answer), statement };
  }

  /** Why the claim is not proved for so many robots, if it is not. */
  private async gapAt(claim: RuleClaim, rule: RightOfWayRule, robots: number): Promise<string | undefined> {
    for (const isNewcomer of robots > 1 ? [true, false] : [true]) {
      const where = `with ${counted(robots, "robot")}, for ${isNewcomer ? "the newcomer's owner" : "a rival"}`;
      const answer = await this.prove(claim, where, () => linearStatement(claim, rule, robots, isNewcomer));
      if (answer.status === "unknown") return answer.reason;
      if (answer.status === "sat") return "the proof fails, and no counterexample was found";
    }
    return undefined;
  }

  private async firstUnproved(
    claim: RuleClaim,
    rule: RightOfWayRule,
  ): Promise<{ robots: number; reason: string } | undefined> {
    const { scheduler } = this.check.prover;
    for (const robots of ROBOTS) {
      const reason = await this.gapAt(claim, rule, robots);
      if (reason) return { robots, reason };
      // Most faults show with two robots. If the rule ignores bystanders, a proof for the largest size then covers all
      // sizes.
      const isEnough = robots === 2 && (await scheduler.run(claim.name, () => ignoresBystanders(rule)));
      if (isEnough && !(await this.gapAt(claim, rule, MOST_OPTIONS + 1))) break;
    }
    return undefined;
  }

  private async search(
    claim: RuleClaim,
    rule: RightOfWayRule,
    robots: number,
  ): Promise<RuleTrial | undefined> {
    const { prover } = this.check;
    for (const options of SEARCHED) {
      const size = { robots, options };
      const where = `with ${counted(robots, "robot")} and ${counted(options, "option")}`;
      const { status, statement } = await this.prove(claim, where, () => exactStatement(claim, rule, size));
      if (status === "unknown") break;
      if (status === "unsat") continue;
      const trial = trialOf(await smallestModel(prover, statement), size);
      if (!(await prover.scheduler.run(claim.name, () => holds(claim, rule, trial)))) return trial;
    }
    return undefined;
  }

  private refuted(
    claim: RuleClaim,
    rule: RightOfWayRule,
    trial: RuleTrial,
    method: string,
  ): Promise<ClaimReport> {
    return this.check.prover.scheduler.run(claim.name, () => ({
      name: claim.name,
      sentence: claim.sentence,
      verdict: "refuted",
      scope: `${counted(trial.contest.robots.length, "robot")}: ${method}, replayed on integers`,
      counterexample: counterexampleOf(claim, rule, trial),
    }));
  }
}
