import type { Scalars } from "./scalars.js";

/**
 * The rebates of one step. Every robot of the fleet is credited `everyone`, less the `forgone` of each ring
 * at which it bids, so the work for one auction does not grow with the fleet.
 */
export interface Books<N = number> {
  /** How many robots share in rebates. */
  readonly fleet: N;
  readonly everyone: N;
  /** The part of `everyone` that came from the ring that was booked last. */
  readonly forgone: N;
  /** What could not be shared in whole units. The paper has no such rest, as its money is real numbers. */
  readonly held: N;
}

/** Shares a ring's revenue equally among the fleet, less the `excluded` robots: its bidders and their owners' others. */
export function shareRevenue<N, B>(money: Scalars<N, B>, books: Books<N>, revenue: N, excluded: N): Books<N> {
  const outsiders = money.subtract(books.fleet, excluded);
  const each = money.divide(revenue, outsiders);
  const rest = money.subtract(revenue, money.times(each, outsiders));
  return {
    fleet: books.fleet,
    everyone: money.add(books.everyone, each),
    forgone: each,
    held: money.add(books.held, rest),
  };
}

/** Starts a step by sharing what earlier steps held. No bid of this step has a say in it. */
export function openBooks<N, B>(money: Scalars<N, B>, fleet: N, held: N): Books<N> {
  const { zero } = money;
  return shareRevenue(money, { fleet, everyone: zero, forgone: zero, held: zero }, held, zero);
}
