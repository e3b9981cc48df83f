import { above, type Scalars } from "./scalars.js";

/**
 * The rebates of one step. Every robot of the fleet is credited `everyone`, less the `forgone` of each auction
 * at which its owner bids, so the work for one auction does not grow with the fleet.
 */
export interface Books<N = number> {
  /** How many robots share in rebates. */
  readonly fleet: N;
  readonly everyone: N;
  /** The part of `everyone` that came from the auction that was booked last. */
  readonly forgone: N;
  /** What no robot has been given. */
  readonly held: N;
}

/** Shares revenue equally among the fleet, less the `excluded` robots, and holds what that leaves. */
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

/** Starts a step. Held money stays with the site, since a share of it would reward the bids that raised it. */
export function startStep<N, B>(money: Scalars<N, B>, fleet: N, held: N): Books<N> {
  return { fleet, everyone: money.zero, forgone: money.zero, held };
}

/**
 * Gives an auction's revenue to the robots whose owners took no part, one of which also gets the `remainder` of
 * the division. If there is no such robot, the revenue is held.
 */
export function bookRevenue<N, B>(
  money: Scalars<N, B>,
  books: Books<N>,
  revenue: N,
  excluded: N,
): Books<N> & { readonly remainder: N } {
  const shared = shareRevenue(money, books, revenue, excluded);
  const hasOutsider = above(money, books.fleet, excluded);
  return {
    ...shared,
    held: money.choose(hasOutsider, books.held, shared.held),
    remainder: money.choose(hasOutsider, money.subtract(shared.held, books.held), money.zero),
  };
}

/**
 * Starts a step by sharing the held money among the whole fleet, as ledgers of version 1 do.
 * That returns money to those who bid, so it is not truthful. New code wants `startStep`.
 */
export function openBooks<N, B>(money: Scalars<N, B>, fleet: N, held: N): Books<N> {
  const { zero } = money;
  return shareRevenue(money, { fleet, everyone: zero, forgone: zero, held: zero }, held, zero);
}
