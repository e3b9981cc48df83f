import { createHash } from "node:crypto";
import fc from "fast-check";
import { largestSets, MAX_BID, type Draw, type Mechanism } from "../../kernel/index.js";
import { checkInputs, checkValues, withValues } from "../../kernel/inputs.js";
import { shapeOf } from "../../kernel/shape.js";
import { InputError } from "../../models/io/input-error.js";
import { seeded } from "../../models/math/random.js";
import { SIZES } from "../contract/limits.js";
import type { Scheduler } from "../proof/scheduler.js";
import type { Sampled } from "../report/report.js";
import { kindsOfAuction, trialsOn } from "./arbitraries.js";
import { exact, shipped, type Whole } from "./exact.js";
import { evaluate, type Claim, type Observer, type Trial } from "./scene.js";

/** The claim made a bid that `decide` would refuse, so this case does not count. */
export class InvalidBid extends RangeError {}

/** The books keep an auction's revenue as a number, so it must be an exact one. */
function withRevenueCheck(mechanism: Mechanism): Mechanism {
  let revenue: Whole = 0;
  return {
    ...mechanism,
    allocate(money, bidding) {
      revenue = 0;
      return mechanism.allocate(money, bidding);
    },
    pay(money, bidding, go, payer) {
      const due = mechanism.pay(money, bidding, go, payer);
      revenue = exact.add(revenue, due as Whole);
      if (typeof revenue === "number") return due;
      throw new InputError(
        `mechanism ${mechanism.name}: overflow: with valid bids the payments of one auction add up to ${revenue}, which is past 2^53 and no longer exact`,
      );
    },
  };
}

/** As `holds`, and it tells of each auction that the claim runs. */
export function judge(
  claim: Claim,
  mechanism: Mechanism,
  trial: Trial,
  { onRun }: Observer<Whole> = {},
): boolean {
  try {
    return evaluate<Whole, boolean>(exact, claim, withRevenueCheck(shipped(mechanism)), trial, {
      onRun(auction, bids) {
        if (bids.some((bid) => bid < 0 || bid > MAX_BID)) throw new InvalidBid();
        onRun?.(auction, bids);
      },
    });
  } catch (error) {
    if (error instanceof InvalidBid) return true;
    throw error;
  }
}

/**
 * Whether the claim holds for the mechanism in one trial, on integers. An input for which the trial has no value is
 * drawn from its whole range, with the trial as the seed.
 */
export function holds(claim: Claim, mechanism: Mechanism, trial: Trial): boolean {
  const { inputs } = mechanism;
  if (!inputs) return judge(claim, mechanism, trial);
  checkInputs(inputs);
  checkValues(inputs, trial.auction);
  let draw: Draw | undefined;
  const auction = withValues(inputs, trial.auction, ({ min, max }) => {
    draw ??= seeded(createHash("sha256").update(JSON.stringify(trial)).digest().readUInt32BE());
    return min + draw(max - min + 1);
  });
  return judge(claim, mechanism, { ...trial, auction });
}

/** Shrinking a crowded ring could try thousands of auctions that each take long. */
const MOST_SHRINKS = 1000;

/** Samples every ring size, the smallest first, crowded and not. Unless `runs` is 0, each kind gets at least one. */
export async function sample(
  scheduler: Scheduler,
  claim: Claim,
  mechanism: Mechanism,
  { runs, seed }: { runs: number; seed: number },
  isWanted: () => boolean,
): Promise<Sampled & { failure?: Trial }> {
  const sampled = { runs: 0, contested: 0 };
  const kinds = runs > 0 ? kindsOfAuction(SIZES) : [];
  const total = kinds.reduce((sum, { weight }) => sum + weight, 0);
  let weights = 0;
  for (const [k, { arbitrary, weight }] of kinds.entries()) {
    const numRuns = Math.max(1, Math.round((runs * (weights += weight)) / total) - sampled.runs);
    let shrinks = -1;
    const check = (trial: Trial): Promise<boolean> =>
      scheduler.run(claim.name, () => !isWanted() || holds(claim, mechanism, trial));
    const property = fc.asyncProperty(trialsOn(claim, arbitrary, mechanism.inputs), async (trial) => {
      if (shrinks >= 0) return ++shrinks > MOST_SHRINKS || check(trial);
      sampled.runs++;
      if (largestSets(shapeOf(trial.auction)).length > 1) sampled.contested++;
      shrinks = 0;
      if (await check(trial)) shrinks = -1;
      return shrinks < 0;
    });
    const failure = (await fc.check(property, { numRuns, seed: seed + 7919 * k })).counterexample?.[0];
    // Code that threw throws again here: that is an error, not a counterexample.
    if (failure && !(await check(failure))) return { ...sampled, failure };
    if (!isWanted()) break;
  }
  return sampled;
}
