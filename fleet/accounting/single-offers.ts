// The auction of single offers, by which the entries that name no rule are audited.
import { integers } from "../../kernel/arithmetic.js";
import { agentsOf, settle } from "../../kernel/decide.js";
import { sparcas } from "../../kernel/mechanisms.js";
import type { OrderAuction } from "../../models/as-built/order/auction.js";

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
