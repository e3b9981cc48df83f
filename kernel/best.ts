// Each function here folds one step over a list. The verifier proves the step, and induction does the rest.
import { above, either, type Scalars } from "./scalars.js";

/** Some of an auction's bidders, as indices in rising order. */
export type Group = readonly number[];

/** Who moves, and the sum of their bids. */
export interface Choice<N, B> {
  readonly go: readonly B[];
  readonly total: N;
}

export const addIfMoving = <N, B>(money: Scalars<N, B>, total: N, moves: B, bid: N): N =>
  money.add(total, money.choose(moves, bid, money.zero));

export const worth = <N, B>(money: Scalars<N, B>, go: readonly B[], bids: readonly N[]): N =>
  go.reduce((total, moves, i) => addIfMoving(money, total, moves, bids[i]), money.zero);

export const silenced = <N, B>(money: Scalars<N, B>, bid: N, inGroup: boolean): N =>
  inGroup ? money.zero : bid;

export const silence = <N, B>(money: Scalars<N, B>, bids: readonly N[], group: Group): N[] =>
  bids.map((bid, i) => silenced(money, bid, group.includes(i)));

const totalOf = <N, B>(money: Scalars<N, B>, set: Group, bids: readonly N[]): N =>
  set.reduce((total, i) => addIfMoving(money, total, money.truth(true), bids[i]), money.zero);

export const larger = <N, B>(money: Scalars<N, B>, a: N, b: N): N => money.choose(money.atLeast(a, b), a, b);

export function bestWorth<N, B>(money: Scalars<N, B>, sets: readonly Group[], bids: readonly N[]): N {
  let best = totalOf(money, sets[0] ?? [], bids);
  for (let k = 1; k < sets.length; k++) best = larger(money, best, totalOf(money, sets[k], bids));
  return best;
}

/** Whether `a` moves the highest id on which `a` and `b` differ. The paper leaves ties open. */
function outranks<N, B>(money: Scalars<N, B>, a: readonly B[], b: readonly B[], ids: readonly N[]): B {
  let highest = money.whole(-1);
  let wins = money.truth(false);
  for (let i = 0; i < ids.length; i++) {
    const leads = money.and(either(money, a[i], money.not(b[i]), b[i]), above(money, ids[i], highest));
    highest = money.choose(leads, ids[i], highest);
    wins = either(money, leads, a[i], wins);
  }
  return wins;
}

export function better<N, B>(
  money: Scalars<N, B>,
  best: Choice<N, B>,
  next: Choice<N, B>,
  winsTie: B,
): Choice<N, B> {
  const tiesAndWins = money.and(money.atLeast(next.total, best.total), winsTie);
  const wins = money.or(above(money, next.total, best.total), tiesAndWins);
  return {
    go: best.go.map((moves, i) => either(money, wins, next.go[i], moves)),
    total: money.choose(wins, next.total, best.total),
  };
}

export function bestOf<N, B>(
  money: Scalars<N, B>,
  sets: readonly Group[],
  bids: readonly N[],
  ids: readonly N[],
): readonly B[] {
  const choiceOf = (set: Group): Choice<N, B> => ({
    go: bids.map((_, i) => money.truth(set.includes(i))),
    total: totalOf(money, set, bids),
  });
  let best = choiceOf(sets[0] ?? []);
  for (let k = 1; k < sets.length; k++) {
    const next = choiceOf(sets[k]);
    best = better(money, best, next, outranks(money, next.go, best.go, ids));
  }
  return best.go;
}
