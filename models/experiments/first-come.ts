import type { Auctioneer } from "../simulation/adapter.js";

/**
 * First come, first served, under the auction's own traffic rules. The robot that reached the ring first moves if it
 * can, then the next if it still can, and so on. Nobody pays. It remembers the order, so it serves one run.
 */
export function firstCome(decide: Auctioneer): Auctioneer {
  const tickets = new Map<number, number>();
  let issued = 0;
  return ({ slots, bidders, room }) => {
    for (const { id } of bidders) if (!tickets.has(id)) tickets.set(id, issued++);
    const queue = bidders.map(({ id }) => tickets.get(id) as number);
    // Each robot outbids all the later ones together.
    const ranked = bidders.map(({ id, move, slot, barred, exit }, i) => ({
      id,
      move,
      slot,
      barred,
      exit,
      bid: 2 ** queue.filter((ticket) => ticket > queue[i]).length,
    }));
    const { go } = decide({ slots, bidders: ranked, room });
    bidders.forEach(({ id, move }, i) => move === "leave" && go[i] && tickets.delete(id));
    return { go, pay: bidders.map(() => 0) };
  };
}
