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

/** Draws as `seeded` does, and can be taken up again from the count of the numbers that it has used. */
export interface CountedStream {
  readonly random: Random;
  used(): number;
}

export function countedStream(seed: number, used = 0): CountedStream {
  const generator = mersenne(seed);
  for (let i = 0; i < used; i++) generator.next();
  const counting = {
    clone: () => generator.clone(),
    getState: () => generator.getState(),
    next(): number {
      used++;
      return generator.next();
    },
  };
  return { random: (bound) => uniformInt(counting, 0, bound - 1), used: () => used };
}
