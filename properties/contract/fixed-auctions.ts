// Auctions on which the kernel's plain JavaScript is checked: every lone bidder, every number of bidders, and
// limits on exits at every place in the list.
import type { Auction, Bidder, Move } from "../../kernel/index.js";
import { HIGHEST_BID } from "./limits.js";
import { indicesOf } from "./lists.js";

const MOVES: readonly Move[] = ["enter", "circle", "leave"];

/** One bidder, with each move at each slot, barred or not, and with each exit and each room that can matter. */
export function* loneBidders(slots: number): Generator<Auction> {
  for (const slot of indicesOf(slots))
    for (const move of MOVES)
      for (const barred of [undefined, false, true])
        for (const exit of [undefined, ...indicesOf(slots)])
          for (const places of exit === undefined ? [undefined, 0] : [undefined, 0, 1, 2]) {
            const room = indicesOf(slots).map((it) =>
              it === exit ? (places ?? 0) : Number(places === 0 && exit !== undefined),
            );
            const bidders = [{ id: 0, move, slot, bid: 0, barred, exit }];
            yield { slots, bidders, room: places === undefined ? undefined : room };
          }
}

/** The most bidders, lined up, with limits of every size and number that begin and end at any entrance. */
export function* sharedExits(slots: number): Generator<Auction> {
  const entrances = indicesOf(slots);
  const auction = (empty: number, exitOf: (slot: number) => number | undefined, places: number): Auction => ({
    slots,
    bidders: indicesOf(2 * slots)
      .filter((place) => place !== 2 * empty)
      .map((id): Bidder => {
        const slot = id >> 1;
        return id % 2
          ? { id, move: "enter", slot, bid: 0, exit: exitOf(slot) }
          : { id, move: "leave", slot, bid: 0 };
      }),
    room: entrances.map(() => places),
  });
  for (const empty of [0, slots - 1])
    for (const last of entrances) {
      for (const first of indicesOf(last + 1)) {
        const isInRange = (slot: number): boolean => first <= slot && slot <= last;
        yield auction(empty, (slot) => (slot === last ? first : slot), 1);
        yield auction(empty, (slot) => (isInRange(slot) ? last : undefined), last - first);
      }
      yield auction(empty, (slot) => (slot <= last ? slot >> 1 : slot), 1);
    }
}

export const VARIANTS = indicesOf(8);

/** `count` bidders. The variants differ in the places, moves, bars, exits, room, owners, ids and order of the list. */
export function crowd(slots: number, count: number, variant: number): Auction {
  const places = indicesOf(2 * slots)
    .map((k) => (variant % 2 ? 2 * slots - 1 - k : (k + 2 * count) % (2 * slots)))
    .filter((place) => place !== 2 * ((variant + count) % slots))
    .slice(0, count);
  const owners = [count, 1, 2, 3, count - 1, count >> 1, 0, 5][variant];
  const exits = [1, slots, 2, slots >> 1, 3, 1, slots >> 1, 2][variant];
  const bidders = places.map((place, k): Bidder => {
    const slot = place >> 1;
    return {
      id: (k * (variant + 2)) % 29,
      move: place % 2 ? "enter" : (slot + variant) % (4 - (variant % 4)) ? "circle" : "leave",
      slot,
      bid: k % 2 ? HIGHEST_BID - k : k,
      barred: variant >= 4 && (k + variant) % 4 === count % 4,
      exit: variant === 2 && k % 3 === 0 ? undefined : (variant + (slot % exits)) % slots,
      owner: owners === 0 || (variant === 3 && k % 2) ? undefined : "o".repeat(k % owners),
    };
  });
  const room = indicesOf(slots).map(
    (exit) => [count >> 2, 1, 2, 1, exit % 3, count >> 1, 1 + (exit % 2), exit][variant],
  );
  const listed = variant % 4 < 2 ? bidders : bidders.toSorted((a, b) => a.id - b.id);
  return { slots, bidders: listed, room: variant === 1 ? undefined : room };
}
