import { fold } from "./loops.js";

/**
 * Whole numbers `N` and truth values `B`. The kernel touches bids only through these operations, so the
 * same code decides an auction on integers and builds the formula that Z3 checks.
 */
export interface Scalars<N, B> {
  readonly zero: N;
  /** A constant. */
  whole(value: number): N;
  add(a: N, b: N): N;
  subtract(a: N, b: N): N;
  times(a: N, b: N): N;
  /** The quotient rounded down, or zero unless `b` is positive. */
  divide(a: N, b: N): N;
  /** `a >= b`. */
  atLeast(a: N, b: N): B;
  /** `condition ? a : b`. Code must never branch on a `B` itself. */
  choose(condition: B, a: N, b: N): N;
  /** A constant. */
  truth(value: boolean): B;
  not(a: B): B;
  and(a: B, b: B): B;
  or(a: B, b: B): B;
}

/** `a > b`. */
export const above = <N, B>(arithmetic: Scalars<N, B>, a: N, b: N): B =>
  arithmetic.not(arithmetic.atLeast(b, a));

/** `a === b`. */
export const equal = <N, B>(arithmetic: Scalars<N, B>, a: N, b: N): B =>
  arithmetic.and(arithmetic.atLeast(a, b), arithmetic.atLeast(b, a));

/** `condition ? a : b` for truth values. */
export const either = <N, B>(arithmetic: Scalars<N, B>, condition: B, a: B, b: B): B =>
  arithmetic.or(arithmetic.and(condition, a), arithmetic.and(arithmetic.not(condition), b));

/** True when every condition is. */
export const all = <N, B>(arithmetic: Scalars<N, B>, conditions: readonly B[]): B =>
  fold(conditions.length, arithmetic.truth(true), (each, i) => arithmetic.and(each, conditions[i]));

/** True when some condition is. */
export const any = <N, B>(arithmetic: Scalars<N, B>, conditions: readonly B[]): B =>
  fold(conditions.length, arithmetic.truth(false), (some, i) => arithmetic.or(some, conditions[i]));

/** True unless `a` is true and `b` is not. */
export const implies = <N, B>(arithmetic: Scalars<N, B>, a: B, b: B): B =>
  arithmetic.or(arithmetic.not(a), b);

/** The amounts added up. */
export const sum = <N, B>(arithmetic: Scalars<N, B>, amounts: readonly N[]): N =>
  fold(amounts.length, arithmetic.zero, (total, i) => arithmetic.add(total, amounts[i]));
