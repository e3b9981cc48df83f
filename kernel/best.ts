// The list operations. Each folds a step, and the verifier proves that the step keeps the operation's contract.
import { listOf } from "./lists.js";
import { fold } from "./loops.js";
import { above, either, type Scalars } from "./scalars.js";

/** Some of an auction's bidders, as indices in rising order. */
export type Group = readonly number[];

/** Who moves, and the sum of their bids. */
export interface Allocation<N, B> {
  readonly go: readonly B[];
  readonly total: N;
}

export const worth = <N, B>(money: Scalars<N, B>, go: readonly B[], bids: readonly N[]): N =>
  fold(go.length, money.zero, (total, i) => money.add(total, money.choose(go[i], bids[i], money.zero)));

export function silence<N, B>(money: Scalars<N, B>, bids: readonly N[], group: Group): N[] {
  const rest = listOf(bids.length, (i) => bids[i]);
  for (const i of group) if (i in rest) rest[i] = money.zero;
  return rest;
}

const totalOf = <N, B>(money: Scalars<N, B>, set: Group, bids: readonly N[]): N =>
  fold(set.length, money.zero, (total, k) => money.add(total, bids[set[k]]));

export const larger = <N, B>(money: Scalars<N, B>, a: N, b: N): N => money.choose(money.atLeast(a, b), a, b);

export const bestWorth = <N, B>(money: Scalars<N, B>, sets: readonly Group[], bids: readonly N[]): N =>
  fold(sets.length - 1, totalOf(money, sets[0] ?? [], bids), (best, k) =>
    larger(money, best, totalOf(money, sets[k + 1], bids)),
  );

/** Among the bidders so far: whether two sets differ, the highest id where they do, and if the first moves it. */
export interface Tie<N, B> {
  readonly differs: B;
  readonly highest: N;
  readonly wins: B;
}

/** Rule A6, for one more bidder, which the two sets move or not. The paper leaves ties open. */
export function breakTie<N, B>(money: Scalars<N, B>, tie: Tie<N, B>, a: B, b: B, id: N): Tie<N, B> {
  const isHigher = money.or(money.not(tie.differs), above(money, id, tie.highest));
  const leads = money.and(either(money, a, money.not(b), b), isHigher);
  return {
    differs: money.or(tie.differs, leads),
    highest: money.choose(leads, id, tie.highest),
    wins: either(money, leads, a, tie.wins),
  };
}

/** Rule A5: the one with the higher sum. `winsTie` speaks for `next`. */
export function better<N, B>(
  money: Scalars<N, B>,
  best: Allocation<N, B>,
  next: Allocation<N, B>,
  winsTie: B,
): Allocation<N, B> {
  const tiesAndWins = money.and(money.atLeast(next.total, best.total), winsTie);
  const wins = money.or(above(money, next.total, best.total), tiesAndWins);
  const go = listOf(best.go.length, (i) => either(money, wins, next.go[i], best.go[i]));
  return { go, total: money.choose(wins, next.total, best.total) };
}

function allocationOf<N, B>(money: Scalars<N, B>, set: Group, bids: readonly N[]): Allocation<N, B> {
  const go = listOf(bids.length, () => money.truth(false));
  for (const i of set) go[i] = money.truth(true);
  return { go, total: totalOf(money, set, bids) };
}

export function bestOf<N, B>(
  money: Scalars<N, B>,
  sets: readonly Group[],
  bids: readonly N[],
  ids: readonly N[],
): readonly B[] {
  return fold(sets.length - 1, allocationOf(money, sets[0] ?? [], bids), (best, k) => {
    const next = allocationOf(money, sets[k + 1], bids);
    const even = { differs: money.truth(false), highest: money.zero, wins: money.truth(false) };
    const { wins } = fold(ids.length, even, (tie, i) => breakTie(money, tie, next.go[i], best.go[i], ids[i]));
    return better(money, best, next, wins);
  }).go;
}
