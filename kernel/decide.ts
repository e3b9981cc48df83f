import { integers, type Arithmetic } from "./arithmetic.js";
import { checkAuction, type Auction, type Outcome } from "./auction.js";
import type { Group } from "./best.js";
import { sparcas, type Bidding, type Mechanism } from "./mechanisms.js";

import { lineUp, shapeOf } from "./shape.js";

/** The bidders grouped by owner. One with no owner is an agent by itself. */
export function agentsOf(bidders: readonly { readonly owner?: string }[]): Group[] {
  const agents = new Map<string | number, number[]>();
  bidders.forEach(({ owner }, i) => agents.set(owner ?? i, [...(agents.get(owner ?? i) ?? []), i]));
  return [...agents.values()];
}

/** The part of an auction that depends on bids. */
export function settle<Plan, N, B>(
  money: Arithmetic<N, B>,
  mechanism: Mechanism<Plan>,
  bidding: Bidding<Plan, N>,
  agents: readonly Group[],
): Outcome<N, B> {
  const { ids } = bidding;
  const go = mechanism.allocate(money, bidding);
  const pay = new Array<N>(ids.length);
  for (const payer of agents) {
    const due = mechanism.pay(money, bidding, go, payer);
    for (const i of payer) {
      let noneLower = money.truth(true);
      for (const j of payer) noneLower = money.and(noneLower, money.atLeast(ids[j], ids[i]));
      pay[i] = money.choose(noneLower, due, money.zero);
    }
  }
  return { go, pay };
}

/** Decides a valid auction in any arithmetic. This is the function that the verifier proves. */
export function decideIn<N, B>(
  money: Arithmetic<N, B>,
  mechanism: Mechanism,
  auction: Auction<N>,
): Outcome<N, B> {
  const order = lineUp(auction.bidders);
  const bidders = order.map((i) => auction.bidders[i]);
  const plan = mechanism.plan(shapeOf({ ...auction, bidders }));
  const bidding = { plan, bids: bidders.map(({ bid }) => bid), ids: bidders.map(({ id }) => id) };
  const { go, pay } = settle(money, mechanism, bidding, agentsOf(bidders));
  const places = order.map((_, i) => order.indexOf(i));
  return { go: places.map((k) => go[k]), pay: places.map((k) => pay[k]) };
}

/**
 * Decides one auction: who moves, and who pays what.
 * @throws RangeError if the auction is invalid.
 */
export function decide(auction: Auction, mechanism: Mechanism = sparcas): Outcome {
  checkAuction(auction);
  return decideIn(integers, mechanism, auction);
}
