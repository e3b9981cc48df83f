import { integers } from "./arithmetic.js";
import type { Auction, Bidder, Move } from "./auction.js";
import type { Group } from "./best.js";
import { fold } from "./loops.js";
import { above, type Scalars } from "./scalars.js";

/** Where a bidder stands and what it wants. */
export interface Position {
  readonly move: Move;
  readonly slot: number;
  readonly barred: boolean;
}

/** At most `room` of these entering bidders may move. */
export interface Limit {
  readonly group: Group;
  readonly room: number;
}

/** An auction without its bids, ids and owners. There are finitely many, so each can be proved. */
export interface Shape {
  readonly slots: number;
  /** By slot; the robot on a slot comes before the one that enters it. */
  readonly bidders: readonly Position[];
  /** Only the limits that can bind. A bidder whose exit has no room is barred instead. */
  readonly limits: readonly Limit[];
}

/** Numbers the places of a ring in the order of a shape: each slot, and then its entrance. */
export const placeOf = ({ move, slot }: Pick<Position, "move" | "slot">): number =>
  2 * slot + (move === "enter" ? 1 : 0);

/** How many of the places come before the one at `index`. Equal ones keep the order of the list. */
export const rankOf = <N, B>(arithmetic: Scalars<N, B>, places: readonly N[], index: number): N =>
  fold(places.length, arithmetic.zero, (rank, j) => {
    const isBefore =
      j < index ? arithmetic.atLeast(places[index], places[j]) : above(arithmetic, places[index], places[j]);
    return arithmetic.add(rank, arithmetic.choose(isBefore, arithmetic.whole(1), arithmetic.zero));
  });

/** The bidders' indices in the order of a shape. Every robot finds this order, however the bids reach it. */
export function lineUp(bidders: readonly Pick<Position, "move" | "slot">[]): number[] {
  const places = bidders.map(placeOf);
  const order = places.slice();
  places.forEach((_, i) => (order[rankOf(integers, places, i)] = i));
  return order;
}

/** The shape of an auction whose bidders are lined up. */
export function shapeOf({ slots, bidders, room }: Auction<unknown>): Shape {
  const exitOf = ({ move, exit }: Bidder<unknown>): number => (move === "enter" ? (exit ?? -1) : -1);
  const positions = bidders.map((bidder) => ({
    move: bidder.move,
    slot: bidder.slot,
    barred: bidder.barred === true || room?.[exitOf(bidder)] === 0,
  }));
  const exits = bidders.map((bidder, i) => (positions[i].barred ? -1 : exitOf(bidder)));
  const limits = (room ? exits : [])
    .filter((exit, i) => exit >= 0 && exits.indexOf(exit) === i)
    .map((exit) => ({
      group: exits.map((_, i) => i).filter((i) => exits[i] === exit),
      room: room?.[exit] ?? 0,
    }))
    .filter((limit) => limit.room < limit.group.length);
  return { slots, bidders: positions, limits };
}
