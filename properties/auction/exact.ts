import { arithmetic } from "../../kernel/arithmetic.js";
import { integers, type Arithmetic, type Mechanism } from "../../kernel/index.js";

function exactly(value: number): number {
  if (!Number.isSafeInteger(value)) throw new RangeError(`${value} is not a whole number below 2^53`);
  return value;
}

/** Claims are judged in this arithmetic, so that a fault in the kernel's `integers` cannot excuse itself. */
export const exact: Arithmetic<number, boolean> = arithmetic<number, boolean>({
  zero: 0,
  whole: exactly,
  add: (a, b) => exactly(a + b),
  subtract: (a, b) => exactly(a - b),
  times: (a, b) => exactly(a * b),
  divide: (a, b) => (b > 0 ? Number((BigInt(a) - (a < 0 ? BigInt(b - 1) : 0n)) / BigInt(b)) : 0),
  atLeast: (a, b) => !(a < b),
  choose: (condition, a, b) => [b, a][Number(condition)],
  truth: Boolean,
  not: (a) => a === false,
  and: (a, b) => (a ? b : false),
  or: (a, b) => (a ? true : b),
});

/** The mechanism as it ships, on the kernel's `integers`, for a caller that computes in `exact`. */
export function shipped(mechanism: Mechanism): Mechanism {
  const as = <N, B>(): Arithmetic<N, B> => integers as unknown as Arithmetic<N, B>;
  return {
    name: mechanism.name,
    plan: (shape) => mechanism.plan(shape),
    allocate: (_, bidding) => mechanism.allocate(as(), bidding),
    pay: (_, bidding, go, payer) => mechanism.pay(as(), bidding, go, payer),
  };
}
