import fc from "fast-check";
import { largestSets, type Mechanism } from "../../kernel/index.js";
import { shapeOf } from "../../kernel/shape.js";
import { trials } from "./arbitraries.js";
import { evaluate, type Claim } from "./claims.js";
import { exact, shipped } from "./exact.js";
import type { Trial } from "./scene.js";

/** Whether the claim holds for the mechanism in one trial, on integers. */
export const holds = (claim: Claim, mechanism: Mechanism, trial: Trial): boolean =>
  evaluate(exact, claim, shipped(mechanism), trial);

/** How many cases were tried, and in how many the robots were in each other's way, so that bids decided. */
export interface Sampled {
  readonly runs: number;
  readonly contested: number;
}

export function sample(
  claim: Claim,
  mechanism: Mechanism,
  { slots, runs, seed }: { slots: readonly number[]; runs: number; seed: number },
): Sampled & { failure?: Trial } {
  let contested = 0;
  const property = fc.property(trials(claim, slots), (trial) => {
    if (largestSets(shapeOf(trial.auction)).length > 1) contested++;
    return holds(claim, mechanism, trial);
  });
  const { counterexample, numRuns } = fc.check(property, { numRuns: runs, seed });
  const failure = counterexample?.[0];
  // A mechanism that threw throws again here: that is an error, not a counterexample.
  if (failure) holds(claim, mechanism, failure);
  return { runs: numRuns, contested, failure };
}
