// Where a run gets the values of a mechanism's inputs.
import type { Bidding, InputValues, Mechanism, Scalars } from "../../kernel/index.js";
import { checkInputs, declaredValue, withValues } from "../../kernel/inputs.js";
import { asInputError, InputError, within } from "../io/input-error.js";
import { seeded } from "../math/random.js";
import type { Auctioneer } from "./adapter.js";

/** Wraps an auctioneer for one run. A robot keeps what `next` gave it, also from one trip to the next. */
export function supplyingInputs(decide: Auctioneer, { name, inputs }: Mechanism, seed = 1): Auctioneer {
  if (!inputs) return decide;
  within(`mechanism ${name}`, () => asInputError(() => checkInputs(inputs)));
  // The first draw of this stream seeds the new jobs, so every mechanism meets the same ones.
  const seeds = seeded(seed);
  seeds(2 ** 32);
  const supply = declaredValue(seeded(seeds(2 ** 32)));
  const kept = new Map<number, InputValues>();
  return (auction) => {
    const bidders = auction.bidders.map((bidder) => ({ ...bidder, inputs: kept.get(bidder.id) }));
    const outcome = decide(withValues(inputs, { ...auction, bidders }, supply));
    outcome.next?.forEach((values, i) => kept.set(bidders[i].id, values));
    return outcome;
  };
}

/**
 * The mechanism with its constants built in, for whoever must reach the same outcome from the bids alone.
 * @throws InputError if an input is random, or `next` sets it.
 */
export function withConstantInputs(mechanism: Mechanism): Mechanism {
  const { name, guarded, inputs } = mechanism;
  if (!inputs) return mechanism;
  within(`mechanism ${name}`, () => asInputError(() => checkInputs(inputs)));
  const random = Object.keys(inputs).find((key) => inputs[key].value === "random");
  if (random !== undefined || mechanism.next)
    throw new InputError(
      `mechanism ${name}: ${random === undefined ? "it has next" : `its input ${random} is random`}, which only ` +
        "verify, decide and simulate can follow; live fleets, audits and conformance tests take only constant inputs",
    );
  const given = <N, B>(money: Scalars<N, B>, bidding: Bidding<unknown, N>): Bidding<unknown, N> => {
    const values = Object.entries(inputs).map(([key, { of, value }]): [string, N | N[]] => {
      const constant = money.whole(value as number);
      return [key, of === "auction" ? constant : bidding.bids.map(() => constant)];
    });
    return { ...bidding, inputs: Object.fromEntries(values) };
  };
  return {
    name,
    guarded,
    plan: (shape) => mechanism.plan(shape),
    allocate: (money, bidding) => mechanism.allocate(money, given(money, bidding)),
    pay: (money, bidding, go, payer) => mechanism.pay(money, given(money, bidding), go, payer),
  };
}
