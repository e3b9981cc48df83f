// What the claims about moves mean, for a ring whose shape may be unknown. It shares no logic with the kernel.
import type { Ring } from "../../kernel/feasible.js";
import { all, any, implies, type Auction, type Bidder, type Scalars } from "../../kernel/index.js";
import { indicesOf, worthOf } from "./lists.js";

/** A robot's index in a list by place: `2 * slot` on a slot, and one more at its entrance. */
export const placeIndex = ({ move, slot }: Bidder<unknown>): number => slot + slot + Number(move === "enter");

export const linedUp = <N>(auction: Auction<N>): Auction<N> => ({
  ...auction,
  bidders: auction.bidders.toSorted((a, b) => placeIndex(a) - placeIndex(b)),
});

/** The ring of an auction, with a limit for each exit. */
export function layOut<N, B>(
  money: Scalars<N, B>,
  { slots, bidders, room = [] }: Auction<unknown>,
): Ring<N, B> {
  const at = indicesOf(2 * slots).map((place) => bidders.find((bidder) => placeIndex(bidder) === place));
  const inside = at.filter((_, place) => place % 2 === 0);
  const limits = room.map((places, exit) => ({
    counts: at.map((bidder) => money.whole(Number(bidder?.move === "enter" && bidder.exit === exit))),
    room: money.whole(places),
  }));
  return {
    taken: inside.map((bidder) => money.truth(bidder !== undefined)),
    leaves: inside.map((bidder) => money.truth(bidder?.move === "leave")),
    mayMove: at.map((bidder) => money.truth(bidder !== undefined && !bidder.barred)),
    limits: limits.filter(({ counts }) => counts.some((count) => count !== money.zero)),
    mayFill: money.truth(false),
  };
}

/** By slot: whether a robot circles onto it. */
const circling = <N, B>(money: Scalars<N, B>, { leaves }: Ring<N, B>, go: readonly B[]): B[] =>
  leaves.map((_, slot) => {
    const from = (slot + leaves.length - 1) % leaves.length;
    return money.and(go[2 * from], money.not(leaves[from]));
  });

/** The moves can be made one robot at a time, each onto an empty slot, none barred or beyond room. */
export function isSafe<N, B>(money: Scalars<N, B>, ring: Ring<N, B>, go: readonly B[]): B {
  const { taken, leaves, mayMove, limits } = ring;
  // In each round a slot empties if its robot leaves, or circles onto a slot that has emptied.
  const emptied = taken.reduce(
    (empty) =>
      empty.map((isEmpty, slot) => {
        const hasWay = money.or(leaves[slot], empty[(slot + 1) % empty.length]);
        return money.or(isEmpty, money.and(go[2 * slot], hasWay));
      }),
    taken.map((isTaken) => money.not(isTaken)),
  );
  const arrivals = circling(money, ring, go);
  return all(money, [
    ...go.map((moves, place) => implies(money, moves, mayMove[place])),
    ...go.map((moves, place) => implies(money, moves, emptied[place >> 1])),
    ...arrivals.map((circles, slot) => money.not(money.and(circles, go[2 * slot + 1]))),
    ...limits.map(({ counts, room }) => money.atLeast(room, worthOf(money, go, counts))),
  ]);
}

/** No robot ends the step on some slot, whether or not the moves are safe. */
export function keepsSlotFree<N, B>(money: Scalars<N, B>, ring: Ring<N, B>, go: readonly B[]): B {
  const occupied = circling(money, ring, go).map((circles, slot) =>
    any(money, [circles, go[2 * slot + 1], money.and(ring.taken[slot], money.not(go[2 * slot]))]),
  );
  return money.not(all(money, occupied));
}

export const isFeasible = <N, B>(money: Scalars<N, B>, ring: Ring<N, B>, go: readonly B[]): B =>
  money.and(isSafe(money, ring, go), keepsSlotFree(money, ring, go));
