import { checkedIntegers, integers, type Arithmetic } from "./arithmetic.js";
import { checkAuction, type Auction, type Outcome } from "./auction.js";
import type { Group } from "./best.js";
import { checkInputs, checkValues, declaredValue, givenInputs, nextValues, withValues } from "./inputs.js";
import type { Draw, Inputs } from "./inputs.js";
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

/** What the mechanism sees of an auction whose bidders are lined up. */
export function biddingOf<N>(mechanism: Mechanism, auction: Auction<N>): Bidding<unknown, N> {
  const { bidders } = auction;
  const plan = mechanism.plan(shapeOf(auction));
  const bidding = { plan, bids: bidders.map(({ bid }) => bid), ids: bidders.map(({ id }) => id) };
  return mechanism.inputs ? { ...bidding, inputs: givenInputs(mechanism.inputs, auction) } : bidding;
}

/** Decides a valid auction in any arithmetic. This is the function that the verifier proves. */
export function decideIn<N, B>(
  money: Arithmetic<N, B>,
  mechanism: Mechanism,
  auction: Auction<N>,
): Outcome<N, B> {
  const order = lineUp(auction.bidders);
  const bidders = order.map((i) => auction.bidders[i]);
  const { slots, room, inputs } = auction;
  const bidding = biddingOf(mechanism, { slots, bidders, room, inputs });
  const { go, pay } = settle(money, mechanism, bidding, agentsOf(bidders));
  const places = order.slice();
  order.forEach((i, k) => (places[i] = k));
  return { go: places.map((k) => go[k]), pay: places.map((k) => pay[k]) };
}

/** The built-in mechanisms only add up bids, so they need no check for overflow. */
export const integersFor = (mechanism: Mechanism): Arithmetic<number, boolean> =>
  mechanisms.includes(mechanism) ? integers : checkedIntegers;

/** The outcome of `settle`, with what the mechanism's `next` makes of it. */
export function withNext(mechanism: Mechanism, bidding: Bidding<unknown, number>, outcome: Outcome): Outcome {
  if (!mechanism.inputs || !mechanism.next) return outcome;
  const lists = mechanism.next(checkedIntegers, bidding, outcome);
  return { ...outcome, next: nextValues(mechanism.inputs, bidding.ids, lists) };
}

function decideWithInputs(auction: Auction, mechanism: Mechanism, inputs: Inputs, draw?: Draw): Outcome {
  checkInputs(inputs);
  checkValues(inputs, auction);
  // Draws go by position, so the order of the list does not change them.
  const order = lineUp(auction.bidders);
  const linedUp = { ...auction, bidders: order.map((i) => auction.bidders[i]) };
  const valued = withValues(inputs, linedUp, declaredValue(draw));
  const outcome = decideIn(checkedIntegers, mechanism, valued);
  const { go, pay, next } = mechanism.next
    ? withNext(mechanism, biddingOf(mechanism, valued), outcome)
    : outcome;
  const listed = <T>(list: readonly T[]): T[] => order.map((_, i) => list[order.indexOf(i)]);
  return { go: listed(go), pay: listed(pay), ...(next && { next: listed(next) }) };
}

/**
 * Decides one auction: who moves, and who pays what. An input for which the auction gives no value takes its
 * constant, or a number from `draw` if it is random.
 * @throws RangeError if the auction is invalid, the mechanism's numbers reach 2^53, or an input is out of range.
 */
export function decide(auction: Auction, mechanism: Mechanism = sparcas, draw?: Draw): Outcome {
  checkAuction(auction);
  if (mechanism.inputs) return decideWithInputs(auction, mechanism, mechanism.inputs, draw);
  return decideIn(integersFor(mechanism), mechanism, auction);
}
