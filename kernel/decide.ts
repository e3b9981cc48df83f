import { checkedIntegers, integers, type Arithmetic } from "./arithmetic.js";
import { checkAuction, type Auction, type Outcome } from "./auction.js";
import type { Group } from "./best.js";
import { fold } from "./loops.js";
import { mechanisms, sparcas, type Bidding, type Mechanism } from "./mechanisms.js";
import { lineUp, shapeOf } from "./shape.js";

/** The bidders grouped by owner. One with no owner is an agent by itself. */
export function agentsOf(bidders: readonly { readonly owner?: string }[]): Group[] {
  const agents: number[][] = [];
  bidders.forEach(({ owner }, i) => {
    const agent = (owner ?? null) === null ? undefined : agents.find(([j]) => bidders[j].owner === owner);
    if (agent) agent.push(i);
    else agents.push([i]);
  });
  return agents;
}

const hasLowestId = <N, B>(money: Arithmetic<N, B>, ids: readonly N[], payer: Group, i: number): B =>
  fold(payer.length, money.truth(true), (soFar, k) => money.and(soFar, money.atLeast(ids[payer[k]], ids[i])));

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
    for (const i of payer) pay[i] = money.choose(hasLowestId(money, ids, payer, i), due, money.zero);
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
  const plan = mechanism.plan(shapeOf({ slots: auction.slots, bidders, room: auction.room }));
  const bidding = { plan, bids: bidders.map(({ bid }) => bid), ids: bidders.map(({ id }) => id) };
  const { go, pay } = settle(money, mechanism, bidding, agentsOf(bidders));
  const places = order.slice();
  order.forEach((i, k) => (places[i] = k));
  return { go: places.map((k) => go[k]), pay: places.map((k) => pay[k]) };
}

/** The built-in mechanisms only add up bids, so they need no check for overflow. */
export const integersFor = (mechanism: Mechanism): Arithmetic<number, boolean> =>
  mechanisms.includes(mechanism) ? integers : checkedIntegers;

/**
 * Decides one auction: who moves, and who pays what.
 * @throws RangeError if the auction is invalid, or the mechanism's numbers reach 2^53.
 */
export function decide(auction: Auction, mechanism: Mechanism = sparcas): Outcome {
  checkAuction(auction);
  return decideIn(integersFor(mechanism), mechanism, auction);
}
