import type { Auction, Bidder } from "../../kernel/index.js";
import { shapeOf } from "../../kernel/shape.js";
import { addTo } from "../../models/math/lists.js";
import { rulesOf } from "../contract/rules.js";
import { memo } from "../proof/memo.js";

/** An auction whose bids and ids are yet to be filled in. Its bidders are lined up. */
export interface Skeleton extends Omit<Auction<null>, "bidders" | "inputs"> {
  readonly bidders: readonly Omit<Bidder<null>, "inputs">[];
}

/** Part `index` of `count`, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

/** Rings of 7 slots have over a billion shapes. */
export const MOST_ENUMERATED = 6;

const blank = { id: null, bid: null };

/** Every way to put a subset of the slots' `options` on a ring, one to a slot. */
function arrangements(
  slots: number,
  options: (before: Bidder<null>[], slot: number) => Bidder<null>[],
): Bidder<null>[][] {
  let lists: Bidder<null>[][] = [[]];
  for (let slot = 0; slot < slots; slot++)
    lists = lists.flatMap((list) => [...options(list, slot).map((bidder) => [...list, bidder]), list]);
  return lists;
}

function insides(slots: number): Skeleton[] {
  const options = (_: unknown, slot: number): Bidder<null>[] =>
    (["leave", "circle"] as const).flatMap((move) => [
      { ...blank, move, slot },
      { ...blank, move, slot, barred: true },
    ]);
  return arrangements(slots, options)
    .filter((bidders) => bidders.length < slots)
    .map((bidders) => ({ slots, bidders }));
}

/** Every `room` for these entrants, from none to enough for all and `spare` more. Yet more changes nothing. */
function rooms(slots: number, entrants: readonly Bidder<null>[], spare: number): number[][] {
  let lists: number[][] = [[]];
  for (let exit = 0; exit < slots; exit++) {
    const wanted = entrants.filter((bidder) => bidder.exit === exit).length + spare;
    lists = lists.flatMap((list) => Array.from({ length: wanted + 1 }, (_, k) => [...list, wanted - k]));
  }
  return lists;
}

/**
 * Every set of entrants, with every way to share exits and every `room`. Two are merged only if the kernel
 * and the claims' own rules both see no difference, so a fault in the kernel's reading of `room` stays in.
 * `forFalseExits` merges none, and has room for one more at each exit.
 */
function entrances(slots: number, forFalseExits: boolean): Skeleton[] {
  const options = (before: Bidder<null>[], slot: number): Bidder<null>[] => {
    const exits = new Set(before.map(({ exit }) => exit)).size + 1;
    const entrants = Array.from(
      { length: exits },
      (_, exit) => ({ ...blank, move: "enter", slot, exit }) as const,
    );
    return [...entrants, ...entrants.map((bidder) => ({ ...bidder, barred: true }))];
  };
  if (forFalseExits)
    return arrangements(slots, options).flatMap((bidders) =>
      rooms(slots, bidders, 1).map((room) => ({ slots, bidders, room })),
    );
  const distinct = new Map<string, Skeleton>();
  for (const bidders of arrangements(slots, options))
    for (const room of rooms(slots, bidders, 0)) {
      const skeleton = { slots, bidders, room };
      const key = JSON.stringify([shapeOf(skeleton), rulesOf(skeleton).safe]);
      const rival = distinct.get(key);
      if (!rival || hindrances(skeleton) < hindrances(rival)) distinct.set(key, withoutIdleRoom(skeleton));
    }
  return [...distinct.values()];
}

const bindingExits = ({ bidders, room = [] }: Skeleton): number[] =>
  room.map((_, exit) => exit).filter((exit) => room[exit] < bidders.filter((it) => it.exit === exit).length);

function withoutIdleRoom(skeleton: Skeleton): Skeleton {
  if (bindingExits(skeleton).length > 0) return skeleton;
  const bidders = skeleton.bidders.map(({ move, slot, barred }) => ({ ...blank, move, slot, barred }));
  return { slots: skeleton.slots, bidders };
}

/** How much a reader must take in besides the moves. A barred robot is plainer than a limit on room. */
const hindrances = (skeleton: Skeleton): number =>
  skeleton.bidders.filter(({ barred }) => barred).length + 2 * bindingExits(skeleton).length;

/** Skeletons with the same number of bidders and of hindrances. */
function bySize(skeletons: Skeleton[]): Skeleton[][] {
  const groups = new Map<string, Skeleton[]>();
  for (const skeleton of skeletons) {
    const key = `${skeleton.bidders.length} ${hindrances(skeleton)}`;
    addTo(groups, key, skeleton);
  }
  return [...groups.values()];
}

/** A list too long to hold, of which a shard reads every `count`-th item. */
export interface Listing<T> {
  readonly length: number;
  readonly at: (index: number) => T;
}

export function* itemsOf<T>(listings: readonly Listing<T>[], { index, count }: Shard): Generator<T> {
  let next = index - 1;
  for (const { length, at } of listings) {
    for (; next < length; next += count) yield at(next);
    next -= length;
  }
}

export function countOf(listings: readonly Listing<unknown>[], { index, count }: Shard): number {
  return Math.ceil((listings.reduce((total, { length }) => total + length, 0) - index + 1) / count);
}

const join = (inside: Skeleton, entrance: Skeleton): Skeleton => ({
  ...entrance,
  bidders: [...inside.bidders, ...entrance.bidders].sort((a, b) => a.slot - b.slot),
});

const knownEntrances = memo<Skeleton[][]>();

/** Every shape of these ring sizes: fewest bidders first, then fewest hindrances, then fewest slots. */
export function shapes(sizes: readonly number[], forFalseExits = false): Listing<Skeleton>[] {
  const listings = sizes.flatMap((slots) => {
    const entering = knownEntrances(`${slots} ${forFalseExits}`, () =>
      bySize(entrances(slots, forFalseExits)),
    );
    return bySize(insides(slots)).flatMap((a) =>
      entering.map((b) => ({
        length: a.length * b.length,
        at: (k: number) => join(a[Math.floor(k / b.length)], b[k % b.length]),
      })),
    );
  });
  const rank = ({ at }: Listing<Skeleton>): number =>
    10_000 * at(0).bidders.length + 100 * hindrances(at(0)) + at(0).slots;
  return listings.sort((a, b) => rank(a) - rank(b));
}
