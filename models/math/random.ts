import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";
import { requireWhole } from "../io/input-error.js";

/** Draws a whole number from 0 up to, but not including, `bound`. */
export type Random = (bound: number) => number;

export function seeded(seed: number): Random {
  requireWhole("seed", seed, 0, 2 ** 32 - 1);
  const generator = mersenne(seed);
  return (bound) => uniformInt(generator, 0, bound - 1);
}
