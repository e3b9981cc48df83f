// The contract of the kernel's list operations. `list-obligations.ts` proves it, and the proofs of claims assume it.
import { all, any, equal, sum, type Group, type Lists, type Scalars } from "../../kernel/index.js";

/** What `worth` gives: the sum of the movers' bids. */
export const worthOf = <N, B>(money: Scalars<N, B>, go: readonly B[], bids: readonly N[]): N =>
  sum(
    money,
    go.map((moves, i) => money.choose(moves, bids[i], money.zero)),
  );

/** What `silence` gives: the bids, with the group's set to zero. */
export const silenced = <N, B>(money: Scalars<N, B>, bids: readonly N[], group: Group): N[] =>
  bids.map((bid, i) => (group.includes(i) ? money.zero : bid));

/** What `mapBidders` gives: for each bidder, the step's result on that bidder's items and no others. */
export const mapped = <T, U>(lists: Lists<T>, step: (...items: T[]) => U): U[] =>
  lists[0].map((_, i) => step(...lists.map((list) => list[i])));

/** What `bestOf` gives: one of the sets, whose `total` no rival among the sets passes. */
export const isBest = <N, B>(money: Scalars<N, B>, isListed: B, total: N, rivals: readonly N[]): B =>
  money.and(
    isListed,
    all(
      money,
      rivals.map((rival) => money.atLeast(total, rival)),
    ),
  );

/** What `bestWorth` gives: the total of such a set. */
export const isBestWorth = <N, B>(money: Scalars<N, B>, best: N, totals: readonly N[]): B =>
  isBest(
    money,
    any(
      money,
      totals.map((total) => equal(money, best, total)),
    ),
    best,
    totals,
  );

/** A set as `go`: a truth value for each of `length` bidders. */
export const moversOf = <N, B>(money: Scalars<N, B>, set: Group, length: number): B[] =>
  indicesOf(length).map((i) => money.truth(set.includes(i)));

/** A plain loop, since `Array.from` takes several times as long and every formula of every shape calls this. */
export function indicesOf(length: number): number[] {
  const indices: number[] = [];
  for (let i = 0; i < length; i++) indices.push(i);
  return indices;
}
