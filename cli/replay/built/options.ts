// A recorded contest as a page shows it: its robots, and each chain of offers with its totals.
// The planner has similar code, but importing it would bundle a library into every page.
import type { OrderAuction } from "../../../models/as-built/order/auction.js";

export interface Contestant {
  readonly id: number;
  readonly owner?: string;
  /** A record of an auction of single offers has no weights. */
  readonly weight?: number;
}

/** What one robot gives up over a whole chain, in steps and by its own bid. */
export interface Loss {
  readonly robot: number;
  readonly steps: number;
  readonly counterBid: number;
}

/** An offer, together with those before it in its chain. */
export interface Chain {
  readonly saves: number;
  readonly bid: number;
  /** In the order in which the robots first yield. */
  readonly losses: readonly Loss[];
}

/** The newcomer and then each yielder, once. */
export function contestantsOf({ robot, owner, weight, offers }: OrderAuction): Contestant[] {
  const yielders = offers.map((it) => ({ id: it.yielder, owner: it.owner, weight: it.weight }));
  const all = [{ id: robot, owner, weight }, ...yielders];
  return all.filter(({ id }, k) => all.findIndex((it) => it.id === id) === k);
}

/** The chain that ends in each offer. */
export function chainsOf({ offers }: OrderAuction): Chain[] {
  const chains: Chain[] = [];
  for (const { after, yielder, saves, costs, bid, counterBid } of offers) {
    const before = after === undefined ? { saves: 0, bid: 0, losses: [] } : chains[after];
    const losses = new Map(before.losses.map((loss) => [loss.robot, loss]));
    const lost = losses.get(yielder) ?? { steps: 0, counterBid: 0 };
    losses.set(yielder, {
      robot: yielder,
      steps: lost.steps + costs,
      counterBid: lost.counterBid + counterBid,
    });
    chains.push({ saves: before.saves + saves, bid: before.bid + bid, losses: [...losses.values()] });
  }
  return chains;
}
