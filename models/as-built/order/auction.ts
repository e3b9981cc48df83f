// The one step of planning that reads bids: the kernel's `settle` picks an offer, or none.
import { integers } from "../../../kernel/arithmetic.js";
import { MAX_BID } from "../../../kernel/auction.js";
import { agentsOf, settle } from "../../../kernel/decide.js";
import { sparcas } from "../../../kernel/mechanisms.js";

/** The newcomer plans first, and the yielder plans round it. */
export interface PricedOffer {
  readonly yielder: number;
  /** The yielder's. */
  readonly owner?: string;
  /** The steps that the newcomer gains, and those that the yielder loses. */
  readonly saves: number;
  readonly costs: number;
  /** What the offer is worth to the newcomer, and what it is worth to the yielder that it is not taken. */
  readonly bid: number;
  readonly counterBid: number;
}

/** An auction for right of way, held when `robot`, the newcomer, plans a job. */
export interface OrderAuction {
  readonly robot: number;
  readonly owner?: string;
  readonly offers: readonly PricedOffer[];
  /** The index of the offer that was taken. */
  readonly chosen: number | null;
  /** The newcomer's, then each yielder's. An owner's payment is listed on the first of its robots. */
  readonly payments: readonly { readonly robot: number; readonly pay: number }[];
}

/** A truthful bid, in whole units. */
export const bidFor = (weight: number, steps: number): number =>
  Math.min(MAX_BID, Math.round(weight * steps));

/** Decides an auction from its offers and bids alone. */
export function settleOffers({
  robot,
  owner,
  offers,
}: Pick<OrderAuction, "robot" | "owner" | "offers">): Pick<OrderAuction, "chosen" | "payments"> {
  // The newcomer bids once for each offer, and the yielders follow. Their higher ids win a tie for "none".
  const count = offers.length;
  const yielders = offers.map((_, i) => count + i);
  const plan = [yielders, ...offers.map((_, i) => [i, ...yielders.filter((bidder) => bidder !== count + i)])];
  const bids = [...offers.map(({ bid }) => bid), ...offers.map(({ counterBid }) => counterBid)];
  const agent = (id: number, of: string | undefined): { owner: string } => ({
    owner: of === undefined ? `robot ${id}` : `owner ${of}`,
  });
  const agents = agentsOf([
    ...offers.map(() => agent(robot, owner)),
    ...offers.map((it) => agent(it.yielder, it.owner)),
  ]);
  const { go, pay } = settle(integers, sparcas, { plan, bids, ids: bids.map((_, i) => i) }, agents);
  const chosen = go.slice(0, count).indexOf(true);
  return {
    chosen: chosen < 0 ? null : chosen,
    payments: [
      { robot, pay: pay[0] ?? 0 },
      ...offers.map(({ yielder }, i) => ({ robot: yielder, pay: pay[count + i] })),
    ],
  };
}
