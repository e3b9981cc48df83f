export const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

/** `NaN` if there are none. */
export const mean = (numbers: readonly number[]): number => sum(numbers) / numbers.length;

/** The 97.5th percentile of Student's t for 1 to 4 degrees of freedom, below where the series is good. */
const FEW = [12.706, 4.303, 3.182, 2.776];

function student(freedom: number): number {
  // The Cornish-Fisher series about the normal percentile.
  const terms = [1.959964, 2.372271, 2.822499, 2.55585, 1.589534];
  return FEW[freedom - 1] ?? sum(terms.map((term, power) => term / freedom ** power));
}

/** Half the width of the mean's 95% confidence interval. `NaN` with fewer than two numbers. */
export function margin(numbers: readonly number[]): number {
  const { length } = numbers;
  const centre = mean(numbers);
  const variance = sum(numbers.map((it) => (it - centre) ** 2)) / (length - 1);
  return length < 2 ? NaN : student(length - 1) * Math.sqrt(variance / length);
}

/** The value that Student's t exceeds with a small chance. It is good to 1% from 9 degrees of freedom. */
function studentTail(chance: number, freedom: number): number {
  // Abramowitz and Stegun, 26.2.23 and 26.7.5.
  const s = Math.sqrt(-2 * Math.log(chance));
  const z =
    s -
    (2.515517 + 0.802853 * s + 0.010328 * s ** 2) /
      (1 + 1.432788 * s + 0.189269 * s ** 2 + 0.001308 * s ** 3);
  const terms = [
    z,
    (z ** 3 + z) / 4,
    (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96,
    (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / 384,
  ];
  return sum(terms.map((term, power) => term / freedom ** power));
}

/**
 * The factor that widens a margin from `count` numbers, so that so many intervals all hold together with 95%
 * (Bonferroni). `NaN` with fewer than ten numbers.
 */
export const jointWidening = (intervals: number, count: number): number =>
  count < 10 ? NaN : studentTail(0.025 / intervals, count - 1) / studentTail(0.025, count - 1);

export interface Estimate {
  readonly value: number;
  readonly margin: number;
}

/** The share by which the pairs' first numbers exceed their second on average, with a margin by the delta method. */
export function excess(pairs: readonly (readonly [number, number])[]): Estimate {
  const base = mean(pairs.map(([, b]) => b));
  const ratio = mean(pairs.map(([a]) => a)) / base;
  return { value: ratio - 1, margin: margin(pairs.map(([a, b]) => a - ratio * b)) / base };
}
