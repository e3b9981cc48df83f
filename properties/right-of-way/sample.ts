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

const steps = (most: number): fc.Arbitrary<number> =>
  fc.oneof({ weight: 9, arbitrary: fc.nat(6) }, { weight: 1, arbitrary: fc.nat(most) });

const upTo = <T>(arbitrary: fc.Arbitrary<T>, minLength: number, maxLength: number): fc.Arbitrary<T[]> =>
  fc.oneof(
    fc.array(arbitrary, { minLength, maxLength: 3 }),
    fc.array(arbitrary, { minLength, maxLength, size: "max" }),
  );

const robot = fc.record({ weight: bids, lie: bids, owner: fc.constantFrom(undefined, "A", "B", "C") });
/** As in a chain of offers, few robots lose time. */
const option = fc.record({
  saves: steps(MOST_SAVED),
  losers: fc.array(fc.tuple(fc.nat(), steps(MOST_COST)), { maxLength: 3 }),
});

const trials: fc.Arbitrary<RuleTrial> = fc
  .tuple(upTo(robot, 2, MOST_OPTIONS + 1), upTo(option, 1, MOST_OPTIONS), bids, fc.nat(), takings)
  .map(([drawn, offered, price, followed, takings]) => {
    const robots = drawn.map(({ weight, owner }) => ({ weight, ...(owner && { owner }) }));
    const options = offered.map(({ saves, losers }) => ({
      saves,
      costs: robots.map((_, k) => losers.find(([who]) => 1 + (who % (robots.length - 1)) === k)?.[1] ?? 0),
    }));
    const lies = drawn.map(({ lie }) => lie);
    return { contest: { robots, options, price }, robot: followed % robots.length, lies, takings };
  });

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
