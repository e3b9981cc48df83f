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
