import type { Auction, Bidder, Move } from "./auction.js";
import type { Group } from "./best.js";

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

/** The bidders' indices in the order of a shape. Every robot finds this order, however the bids reach it. */
export function lineUp(bidders: readonly Pick<Position, "move" | "slot">[]): number[] {
  const places = bidders.map(({ move, slot }) => 2 * slot + (move === "enter" ? 1 : 0));
  return places.map((_, i) => i).sort((i, j) => places[i] - places[j]);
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
  const limits: Limit[] = [];
  for (const exit of new Set(exits)) {
    const group = exits.map((_, i) => i).filter((i) => exits[i] === exit);
    if (room && exit >= 0 && room[exit] < group.length) limits.push({ group, room: room[exit] });
  }
  return { slots, bidders: positions, limits };
}
