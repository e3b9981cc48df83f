// Each function here folds one step over a list. The verifier proves the step, and induction does the rest.
import { above, either, type Scalars } from "./scalars.js";

/** Some of an auction's bidders, as indices in rising order. */
export type Group = readonly number[];

/** Who moves, and the sum of their bids. */
export interface Choice<N, B> {
  readonly go: readonly B[];
  readonly total: N;
}

/** As `includes`, which takes several times as long on lists this short. */
function has(group: Group, index: number): boolean {
  for (let k = 0; k < group.length; k++) if (group[k] === index) return true;
  return false;
}

export const addIfMoving = <N, B>(money: Scalars<N, B>, total: N, moves: B, bid: N): N =>
  money.add(total, money.choose(moves, bid, money.zero));

export function worth<N, B>(money: Scalars<N, B>, go: readonly B[], bids: readonly N[]): N {
  let total = money.zero;
  for (let i = 0; i < go.length; i++) total = addIfMoving(money, total, go[i], bids[i]);
  return total;
}

export const silenced = <N, B>(money: Scalars<N, B>, bid: N, inGroup: boolean): N =>
  inGroup ? money.zero : bid;

export function silence<N, B>(money: Scalars<N, B>, bids: readonly N[], group: Group): N[] {
  const rest = new Array<N>(bids.length);
  for (let i = 0; i < bids.length; i++) rest[i] = silenced(money, bids[i], has(group, i));
  return rest;
}

function totalOf<N, B>(money: Scalars<N, B>, set: Group, bids: readonly N[]): N {
  let total = money.zero;
  for (let k = 0; k < set.length; k++) total = addIfMoving(money, total, money.truth(true), bids[set[k]]);
  return total;
}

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
  const go = new Array<B>(best.go.length);
  for (let i = 0; i < go.length; i++) go[i] = either(money, wins, next.go[i], best.go[i]);
  return { go, total: money.choose(wins, next.total, best.total) };
}

function choiceOf<N, B>(money: Scalars<N, B>, set: Group, bids: readonly N[]): Choice<N, B> {
  const go = new Array<B>(bids.length);
  for (let i = 0; i < go.length; i++) go[i] = money.truth(has(set, i));
  return { go, total: totalOf(money, set, bids) };
}

export function bestOf<N, B>(
  money: Scalars<N, B>,
  sets: readonly Group[],
  bids: readonly N[],
  ids: readonly N[],
): readonly B[] {
  let best = choiceOf(money, sets[0] ?? [], bids);
  for (let k = 1; k < sets.length; k++) {
    const next = choiceOf(money, sets[k], bids);
    best = better(money, best, next, outranks(money, next.go, best.go, ids));
  }
  return best.go;
}
