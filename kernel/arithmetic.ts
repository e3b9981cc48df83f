import { bestOf, bestWorth, silence, worth, type Group } from "./best.js";
import { listOf } from "./lists.js";
import type { Scalars } from "./scalars.js";

/**
 * What a mechanism computes with. One that uses its lists only through these operations cannot
 * tell how many bidders there are, so the verifier can prove it for every ring size at once.
 */
export interface Arithmetic<N, B> extends Scalars<N, B> {
  /** Who moves under the set with the highest sum of bids. Among equals: the highest id, then the next. */
  bestOf(sets: readonly Group[], bids: readonly N[], ids: readonly N[]): readonly B[];
  /** The highest sum of bids that any of the sets reaches. */
  bestWorth(sets: readonly Group[], bids: readonly N[]): N;
  /** The sum of the bids of those who move. */
  worth(go: readonly B[], bids: readonly N[]): N;
  /** The bids, with those of `group` set to zero. */
  silence(bids: readonly N[], group: Group): readonly N[];
  /** How this arithmetic carries out `mapBidders`, if it has a way of its own. */
  map?<T>(lists: Lists<N | B>, step: (...items: (N | B)[]) => T): readonly T[];
}

/** One list or more, each with an item for each bidder. */
export type Lists<T> = readonly [readonly T[], ...(readonly T[])[]];

const map = <T, U>(lists: Lists<T>, step: (...items: T[]) => U): U[] =>
  listOf(lists[0].length, (i) => step(...lists.map((list) => list[i])));

/** For each bidder, what `step` makes of its items in the lists. */
export const mapBidders = <N, B, Given extends Lists<NoInfer<N | B>>, T>(
  money: Arithmetic<N, B>,
  lists: Given,
  step: (...items: { -readonly [K in keyof Given]: Given[K][number] }) => T,
): readonly T[] => (money.map ?? map)(lists, step as unknown as (...items: (N | B)[]) => T);

export const arithmeticOf = <N, B>(scalars: Scalars<N, B>): Arithmetic<N, B> => ({
  ...scalars,
  bestOf: (sets, bids, ids) => bestOf(scalars, sets, bids, ids),
  bestWorth: (sets, bids) => bestWorth(scalars, sets, bids),
  worth: (go, bids) => worth(scalars, go, bids),
  silence: (bids, group) => silence(scalars, bids, group),
  map,
});

/** Whole units as JavaScript numbers. Exact below 2^53, which no sum of valid bids reaches. */
export const integers: Arithmetic<number, boolean> = arithmeticOf<number, boolean>({
  zero: 0,
  whole: (value) => value,
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  times: (a, b) => a * b,
  divide: (a, b) => (b > 0 ? (a - (a % b)) / b - (a % b < 0 ? 1 : 0) : 0),
  atLeast: (a, b) => a >= b,
  choose: (condition, a, b) => (condition ? a : b),
  truth: (value) => value,
  not: (a) => !a,
  and: (a, b) => a && b,
  or: (a, b) => a || b,
});

function exact(value: number): number {
  if (value >= Number.MIN_SAFE_INTEGER && value <= Number.MAX_SAFE_INTEGER) return value;
  throw new RangeError("overflow: a result reaches 2^53, where whole numbers are no longer exact");
}

/** As `integers`, for a mechanism that may compute more than sums of bids. A result is exact, or an error. */
export const checkedIntegers: Arithmetic<number, boolean> = arithmeticOf<number, boolean>({
  ...integers,
  add: (a, b) => exact(integers.add(a, b)),
  subtract: (a, b) => exact(integers.subtract(a, b)),
  times: (a, b) => exact(integers.times(a, b)),
});
