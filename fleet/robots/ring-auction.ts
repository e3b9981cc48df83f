import { checkBids } from "../../kernel/auction.js";
import type { Auction, Bidder } from "../../kernel/index.js";
import { lineUp } from "../../kernel/shape.js";
import type { HeldAuction } from "../../models/simulation/auction-record.js";
import { collision } from "../../models/simulation/driving.js";
import { NONE } from "../../models/network/roads.js";
import type { NoteOf } from "./messages.js";

/** The auction that a ring's sealed bids make. Everyone who hears them finds the same. @throws RangeError */
export function auctionOf(slots: number, bids: readonly NoteOf<"bid">[]): Auction {
  const bidders = lineUp(bids.map(({ bidder }) => bidder)).map((i) => bids[i].bidder);
  const limits = bids.filter(({ room }) => room !== undefined);
  const roomAt = (exit: number): number => {
    const said = limits.flatMap(({ bidder, room = 0 }) => (bidder.exit === exit ? room : []));
    return said.length > 0 ? Math.min(...said) : 0;
  };
  const room = Array.from({ length: slots }, (_, exit) => roomAt(exit));
  const auction = { slots, bidders, ...(limits.length > 0 && { room }) };
  checkBids(auction);
  return auction;
}

const slotWanted = ({ move, slot }: Bidder, slots: number): number =>
  move === "leave" ? NONE : move === "enter" ? slot : (slot + 1) % slots;

/** The robot that stands on the slot that `follower` wants. */
export const leaderOf = ({ slots, bidders }: Auction, follower: Bidder): Bidder | undefined =>
  bidders.find(({ move, slot }) => move !== "enter" && slot === slotWanted(follower, slots));

export const moversOf = ({ auction, outcome }: HeldAuction): Bidder[] =>
  auction.bidders.filter((_, i) => outcome.go[i]);

/** A user's mechanism may be unsafe. No robot acts on an outcome that would bring two together. */
export function checkOutcome(held: HeldAuction): void {
  const { t, auction } = held;
  const movers = moversOf(held);
  const wanted = (bidder: Bidder): number => slotWanted(bidder, auction.slots);
  if (movers.filter(({ move }) => move === "circle").length === auction.slots)
    throw collision(t, `turned ring ${held.ring} while it was full`);
  for (const mover of movers) {
    if (mover.barred) throw collision(t, `moved robot ${mover.id}, which was barred`);
    const leader = leaderOf(auction, mover);
    const rival = movers.find((it) => it !== mover && wanted(it) !== NONE && wanted(it) === wanted(mover));
    const other = leader && !movers.includes(leader) ? leader : rival;
    if (other) throw collision(t, `sent robots ${mover.id} and ${other.id} to one cell`);
  }
}
