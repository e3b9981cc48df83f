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
  arithmetic: Scalars<N, B>,
  { slots, bidders, room = [] }: Auction<unknown>,
): Ring<N, B> {
  const at = indicesOf(2 * slots).map((place) => bidders.find((bidder) => placeIndex(bidder) === place));
  const inside = at.filter((_, place) => place % 2 === 0);
  const limits = room.map((places, exit) => ({
    counts: at.map((bidder) => arithmetic.whole(Number(bidder?.move === "enter" && bidder.exit === exit))),
    room: arithmetic.whole(places),
  }));
  return {
    taken: inside.map((bidder) => arithmetic.truth(bidder !== undefined)),
    leaves: inside.map((bidder) => arithmetic.truth(bidder?.move === "leave")),
    mayMove: at.map((bidder) => arithmetic.truth(bidder !== undefined && !bidder.barred)),
    limits: limits.filter(({ counts }) => counts.some((count) => count !== arithmetic.zero)),
    mayFill: arithmetic.truth(false),
  };
}

/** By slot: whether a robot circles onto it. */
const circling = <N, B>(arithmetic: Scalars<N, B>, { leaves }: Ring<N, B>, go: readonly B[]): B[] =>
  leaves.map((_, slot) => {
    const from = (slot + leaves.length - 1) % leaves.length;
    return arithmetic.and(go[2 * from], arithmetic.not(leaves[from]));
  });

/** The moves can be made one robot at a time, each onto an empty slot, none barred or beyond room. */
export function isSafe<N, B>(arithmetic: Scalars<N, B>, ring: Ring<N, B>, go: readonly B[]): B {
  const { taken, leaves, mayMove, limits } = ring;
  // In each round a slot empties if its robot leaves, or circles onto a slot that has emptied.
  const emptied = taken.reduce(
    (empty) =>
      empty.map((isEmpty, slot) => {
        const hasWay = arithmetic.or(leaves[slot], empty[(slot + 1) % empty.length]);
        return arithmetic.or(isEmpty, arithmetic.and(go[2 * slot], hasWay));
      }),
    taken.map((isTaken) => arithmetic.not(isTaken)),
  );
  const arrivals = circling(arithmetic, ring, go);
  return all(arithmetic, [
    ...go.map((moves, place) => implies(arithmetic, moves, mayMove[place])),
    ...go.map((moves, place) => implies(arithmetic, moves, emptied[place >> 1])),
    ...arrivals.map((circles, slot) => arithmetic.not(arithmetic.and(circles, go[2 * slot + 1]))),
    ...limits.map(({ counts, room }) => arithmetic.atLeast(room, worthOf(arithmetic, go, counts))),
  ]);
}

/** No robot ends the step on some slot, whether or not the moves are safe. */
export function keepsSlotFree<N, B>(arithmetic: Scalars<N, B>, ring: Ring<N, B>, go: readonly B[]): B {
  const occupied = circling(arithmetic, ring, go).map((circles, slot) =>
    any(arithmetic, [
      circles,
      go[2 * slot + 1],
      arithmetic.and(ring.taken[slot], arithmetic.not(go[2 * slot])),
    ]),
  );
  return arithmetic.not(all(arithmetic, occupied));
}

export const isFeasible = <N, B>(arithmetic: Scalars<N, B>, ring: Ring<N, B>, go: readonly B[]): B =>
  arithmetic.and(isSafe(arithmetic, ring, go), keepsSlotFree(arithmetic, ring, go));
