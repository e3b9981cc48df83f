import { arithmeticOf } from "../../kernel/arithmetic.js";
import { integersFor } from "../../kernel/decide.js";
import type { Arithmetic, Mechanism } from "../../kernel/index.js";

/** A number where that is exact. */
export type Whole = number | bigint;

const narrowed = (value: bigint): Whole => (Number.isSafeInteger(Number(value)) ? Number(value) : value);

const operator =
  (onNumbers: (a: number, b: number) => number, onBigints: (a: bigint, b: bigint) => bigint) =>
  (a: Whole, b: Whole): Whole => {
    const quick = typeof a === "number" && typeof b === "number" ? onNumbers(a, b) : NaN;
    return Number.isSafeInteger(quick) ? quick + 0 : narrowed(onBigints(BigInt(a), BigInt(b)));
  };

/** Claims are judged in this arithmetic, which has no limit, so that a fault in `integers` cannot excuse itself. */
export const exact: Arithmetic<Whole, boolean> = arithmeticOf<Whole, boolean>({
  zero: 0,
  whole: (value) => value,
  add: operator(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  subtract: operator(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  times: operator(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  divide: (a, b) => (b > 0 ? narrowed((BigInt(a) - (a < 0 ? BigInt(b) - 1n : 0n)) / BigInt(b)) : 0),
  atLeast: (a, b) => !(a < b),
  choose: (condition, a, b) => (condition === false ? b : a),
  truth: Boolean,
  not: (a) => a === false,
  and: (a, b) => (a ? b : false),
  or: (a, b) => (a ? true : b),
});

/** The mechanism as it ships, on the kernel's integers, for a caller that computes in `exact`. It plans a shape once. */
export function shipped(mechanism: Mechanism): Mechanism {
  const as = <N, B>(): Arithmetic<N, B> => integersFor(mechanism) as unknown as Arithmetic<N, B>;
  let last: { key: string; plan: unknown } | undefined;
  return {
    name: mechanism.name,
    inputs: mechanism.inputs,
    plan(shape) {
      const key = JSON.stringify(shape);
      if (last?.key !== key) last = { key, plan: mechanism.plan(shape) };
      return last.plan;
    },
    allocate: (_, bidding) => mechanism.allocate(as(), bidding),
    pay: (_, bidding, go, payer) => mechanism.pay(as(), bidding, go, payer),
  };
}
