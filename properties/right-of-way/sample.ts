import fc from "fast-check";
import type { RightOfWayRule } from "../../kernel/index.js";
import { asInputError } from "../../models/io/input-error.js";
import { bids, takings } from "../auction/arbitraries.js";
import { MOST_COST, MOST_OPTIONS, MOST_SAVED } from "../contract/limits.js";
import type { Sampled } from "../report/report.js";
import type { RuleClaim } from "./claims.js";
import { sceneOf, type RuleTrial } from "./trial.js";

/** Whether the claim holds for the rule in one trial, on integers. */
export const holds = (claim: RuleClaim, rule: RightOfWayRule, trial: RuleTrial): boolean =>
  asInputError(() => claim.holds(sceneOf(rule, trial)));

interface Draws {
  readonly amount: fc.Arbitrary<number>;
  readonly saves: fc.Arbitrary<number>;
  readonly cost: fc.Arbitrary<number>;
  readonly owners: readonly (string | undefined)[];
  /** The most options and yielders. */
  readonly most: number;
}

function trialsOf({ amount, saves, cost, owners, most }: Draws): fc.Arbitrary<RuleTrial> {
  const robot = fc.record({ weight: amount, lie: amount, owner: fc.constantFrom(...owners) });
  // As in a chain of offers, few robots lose time.
  const losers = fc.array(fc.tuple(fc.nat(), cost), { minLength: 1, maxLength: Math.min(3, most - 1) });
  return fc
    .record({
      drawn: fc.array(robot, { minLength: 2, maxLength: most + 1, size: "max" }),
      offered: fc.array(fc.record({ saves, losers }), { minLength: 1, maxLength: most, size: "max" }),
      price: amount,
      followed: fc.nat(),
      takings,
    })
    .map(({ drawn, offered, price, followed, takings }) => {
      const robots = drawn.map(({ weight, owner }) => ({ weight, ...(owner && { owner }) }));
      const options = offered.map(({ saves, losers }) => ({
        saves,
        costs: robots.map((_, k) => losers.find(([who]) => 1 + (who % (robots.length - 1)) === k)?.[1] ?? 0),
      }));
      const lies = drawn.map(({ lie }) => lie);
      return { contest: { robots, options, price }, robot: followed % robots.length, lies, takings };
    });
}

const OWNERS = [undefined, "A", "B", "C"];
const close = { amount: fc.nat(5), saves: fc.nat(20), cost: fc.nat(4) };

/** Close contests with one or several rivals, and then any that is valid. */
const trials = fc.oneof(
  trialsOf({ ...close, owners: ["A", "B"], most: 2 }),
  trialsOf({ ...close, owners: OWNERS, most: MOST_OPTIONS }),
  trialsOf({
    amount: bids,
    saves: fc.nat(MOST_SAVED),
    cost: fc.nat(MOST_COST),
    owners: OWNERS,
    most: MOST_OPTIONS,
  }),
);

export function sampleContests(
  claim: RuleClaim,
  rule: RightOfWayRule,
  { runs, seed }: { runs: number; seed: number },
): Sampled & { failure?: RuleTrial } {
  const sampled = { runs: 0, contested: 0 };
  const property = fc.property(trials, (trial) => {
    sampled.runs++;
    if (trial.contest.options.some(({ saves, costs }) => saves > 0 && costs.some(Boolean)))
      sampled.contested++;
    return holds(claim, rule, trial);
  });
  const failure = runs > 0 ? fc.check(property, { numRuns: runs, seed }).counterexample?.[0] : undefined;
  // Code that threw throws again here: that is an error, not a counterexample.
  return failure && !holds(claim, rule, failure) ? { ...sampled, failure } : sampled;
}
