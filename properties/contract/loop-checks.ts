// What every formula is built with, and so cannot be proved by one: the integers, the connectives and the two
// loops. These are run on fixed cases, at every short length and at the longest, before any proof counts.
import { isDeepStrictEqual } from "node:util";
import { checkedIntegers } from "../../kernel/arithmetic.js";
import { above, all, any, either, equal, implies, integers, sum, type Scalars } from "../../kernel/index.js";
import { enumerate, fold } from "../../kernel/loops.js";
import type { Obligation } from "../proof/prover.js";
import { HIGHEST_BID, LENGTHS, MOST_FEASIBLE_SETS } from "./limits.js";
import { indicesOf } from "./lists.js";

const TRUTHS = [false, true];
const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
/** Small numbers, and both sides of each width at which a number could be cut short. */
const NUMBERS = [2, 5, 2 ** 24, 2 ** 31, 2 ** 32, HIGHEST_BID, 2 ** 52, 2 ** 53 - 2]
  .flatMap((value) => [value - 2, value - 1, value, value + 1])
  .flatMap((value) => [value, 0 - value]);

function isExact(arithmetic: Scalars<number, boolean>, a: number, b: number): boolean {
  const [x, y] = [BigInt(a), BigInt(b)];
  const gives = (compute: () => number, result: bigint): boolean => {
    if (result >= -SAFE && result <= SAFE) return compute() === Number(result);
    try {
      return arithmetic === integers || !Number.isFinite(compute());
    } catch (error) {
      return error instanceof RangeError;
    }
  };
  return (
    gives(() => arithmetic.add(a, b), x + y) &&
    gives(() => arithmetic.subtract(a, b), x - y) &&
    gives(() => arithmetic.times(a, b), x * y) &&
    arithmetic.divide(a, b) === (b > 0 ? Number((x - (a < 0 ? y - 1n : 0n)) / y) : 0) &&
    isDeepStrictEqual(
      [arithmetic.zero, arithmetic.whole(a), arithmetic.choose(true, a, b), arithmetic.choose(false, a, b)],
      [0, a, a, b],
    ) &&
    isDeepStrictEqual(
      [arithmetic.atLeast(a, b), above(arithmetic, a, b), equal(arithmetic, a, b)],
      [x >= y, x > y, x === y],
    )
  );
}

const isLogical = (arithmetic: Scalars<number, boolean>, a: boolean, b: boolean, c: boolean): boolean =>
  isDeepStrictEqual(
    [
      arithmetic.truth(a),
      arithmetic.not(a),
      arithmetic.and(a, b),
      arithmetic.or(a, b),
      implies(arithmetic, a, b),
      either(arithmetic, a, b, c),
    ],
    [a, !a, a && b, a || b, !a || b, a ? b : c],
  );

/** Each fold over a list heeds the item at `index`. */
function heeds(length: number, index: number): boolean {
  const only = new Array<boolean>(length).fill(false).fill(true, index, index + 1);
  const isIn = index < length;
  return (
    any(integers, only) === isIn &&
    all(
      integers,
      only.map((it) => !it),
    ) === !isIn &&
    sum(integers, only.map(Number)) === Number(isIn)
  );
}

/** `enumerate` finds exactly the lists with at most two truths, on candidates, whose last entry is as asked. */
function findsAll(length: number, barred: number, last: boolean): boolean {
  const candidates = indicesOf(length).map((i) => i !== barred);
  const found = enumerate(candidates, (list, index) =>
    index === length ? list[length - 1] === last : list.slice(0, index + 1).filter(Boolean).length <= 2,
  );
  // An index of `length` stands for no truth.
  const expected = indicesOf(length + 1)
    .flatMap((i) => indicesOf(length + 1).flatMap((j) => (j > i || j === length ? [[i, j]] : [])))
    .map((pair) => candidates.map((_, i) => pair.includes(i)))
    .filter((list) => list[length - 1] === last && !list[barred]);
  return found.join(";") === expected.join(";");
}

export const loopChecks: readonly Obligation[] = [
  [
    "the kernel's fold takes each index once, in order",
    () =>
      [...indicesOf(100), MOST_FEASIBLE_SETS].every(
        (length) => fold(length, 0, (count, index) => (index === count ? count + 1 : NaN)) === length,
      ),
  ],
  [
    "the kernel's integers are exact",
    () =>
      [integers, checkedIntegers].every(
        (arithmetic) =>
          NUMBERS.every((a) => NUMBERS.every((b) => isExact(arithmetic, a, b))) &&
          TRUTHS.every((a) => TRUTHS.every((b) => TRUTHS.every((c) => isLogical(arithmetic, a, b, c)))),
      ),
  ],
  [
    "the kernel's all, any and sum heed every item",
    () =>
      LENGTHS.every((length) => indicesOf(length + 1).every((index) => heeds(length, index))) &&
      heeds(MOST_FEASIBLE_SETS, MOST_FEASIBLE_SETS - 1),
  ],
  [
    "the kernel's enumerator finds each allowed list once, in order",
    () =>
      LENGTHS.every((last) =>
        [0, last, last + 1].every((barred) => TRUTHS.every((value) => findsAll(last + 1, barred, value))),
      ),
  ],
];
