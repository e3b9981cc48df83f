// The one step of planning that reads weights: a rule of the kernel takes one chain of offers, or none.
import { decideContest, type Contest } from "../../../kernel/contest.js";
import type { RightOfWayRule } from "../../../kernel/right-of-way.js";
import { asInputError } from "../../io/input-error.js";

/** The newcomer plans first, and the yielder plans round it. */
export interface PricedOffer {
  readonly yielder: number;
  /** The yielder's. */
  readonly owner?: string;
  /** The yielder's, in whole units. Only a record without a `rule` lacks it. */
  readonly weight?: number;
  /** The index of the offer that this one follows in its chain. A first offer has none. */
  readonly after?: number;
  /** The steps that the newcomer gains, and those that the yielder loses, beyond the offers before it in its chain. */
  readonly saves: number;
  readonly costs: number;
  /** What the offer is worth to the newcomer, and what it is worth to the yielder that it is not taken. */
  readonly bid: number;
  readonly counterBid: number;
}

/** A contest for right of way, held when `robot`, the newcomer, plans a job. */
export interface OrderAuction {
  readonly robot: number;
  readonly owner?: string;
  /** The name of the rule that settled it. A record without one is an auction of single offers. */
  readonly rule?: string;
  /** The newcomer's weight and the site's price, in whole units. Only a record without a `rule` lacks them. */
  readonly weight?: number;
  readonly price?: number;
  readonly offers: readonly PricedOffer[];
  /** The index of the last offer of the chain that was taken. */
  readonly chosen: number | null;
  /**
   * The newcomer's, then one for each offer. What an owner pays the site is listed on the first of its robots, and what
   * a yielder `gets` from the newcomer on its first offer.
   */
  readonly payments: readonly { readonly robot: number; readonly pay: number; readonly gets?: number }[];
}

/** An auction before it is settled. */
export type Bidding = Omit<OrderAuction, "chosen" | "payments">;

/** The indices of the offers that end in the one at `last`, first to last. */
export const chainOf = (offers: readonly { readonly after?: number }[], last?: number | null): number[] =>
  last === undefined || last === null ? [] : [...chainOf(offers, offers[last].after), last];

/** The newcomer and then each yielder, once. */
function robotsOf({
  robot,
  owner,
  weight = 0,
  offers,
}: Bidding): (Contest["robots"][number] & { id: number })[] {
  const yielders = offers
    .filter(({ yielder }, k) => offers.findIndex((it) => it.yielder === yielder) === k)
    .map((offer) => ({ id: offer.yielder, owner: offer.owner, weight: offer.weight ?? 0 }));
  return [{ id: robot, owner, weight }, ...yielders];
}

/** The sum of one key over the chain that ends at `last`, or over those of its offers that one robot yields in. */
function chainTotal(
  { offers }: Bidding,
  last: number | null,
  key: "saves" | "costs" | "bid" | "counterBid",
  yielder?: number,
): number {
  return chainOf(offers, last)
    .filter((k) => yielder === undefined || offers[k].yielder === yielder)
    .reduce((total, k) => total + offers[k][key], 0);
}

/** Each offer, with those before it in its chain, is one option. */
export function contestOf(bidding: Bidding): Contest {
  const robots = robotsOf(bidding);
  const options = bidding.offers.map((_, last) => ({
    saves: chainTotal(bidding, last, "saves"),
    costs: robots.map(({ id }) => chainTotal(bidding, last, "costs", id)),
  }));
  return { robots, options, price: bidding.price };
}

/** Settles an auction from its offers and weights alone. @throws InputError if they are out of range. */
export function settleChains(
  bidding: Bidding,
  rule: RightOfWayRule,
): Pick<OrderAuction, "chosen" | "payments"> {
  const { chosen, pay, gets } = asInputError(() => decideContest(contestOf(bidding), rule));
  const listed = [bidding.robot, ...bidding.offers.map(({ yielder }) => yielder)];
  const ids = [...new Set(listed)];
  const payments = listed.map((robot, i) => {
    if (listed.indexOf(robot) < i) return { robot, pay: 0 };
    const k = ids.indexOf(robot);
    return { robot, pay: pay[k], ...(gets[k] !== 0 && { gets: gets[k] }) };
  });
  return { chosen, payments };
}

/** What an auction came to for one robot. */
export interface RobotResult {
  readonly robot: number;
  readonly owner?: string;
  /** Whether it gave way, which may have cost it nothing. */
  readonly yields: boolean;
  /** In steps, against the standing order. */
  readonly saved: number;
  readonly lost: number;
  /** What the result is worth to it, over the worst that the auction could have brought. */
  readonly value: number;
  readonly pay: number;
  readonly gets: number;
}

/** The newcomer's result, and then each yielder's. */
export function resultsOf(auction: OrderAuction): RobotResult[] {
  const { offers, chosen, payments } = auction;
  return robotsOf(auction).map(({ id: robot, owner }, k) => {
    const { pay, gets = 0 } = payments.find((it) => it.robot === robot) ?? { pay: 0 };
    const loss = (last: number | null): number => chainTotal(auction, last, "counterBid", robot);
    const spared = Math.max(0, ...offers.map((_, last) => loss(last))) - loss(chosen);
    return {
      robot,
      owner,
      yields: chainOf(offers, chosen).some((it) => offers[it].yielder === robot),
      saved: k === 0 ? chainTotal(auction, chosen, "saves") : 0,
      lost: chainTotal(auction, chosen, "costs", robot),
      value: k === 0 ? chainTotal(auction, chosen, "bid") : spared,
      pay,
      gets,
    };
  });
}
