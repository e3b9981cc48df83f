import type { Contest } from "../../kernel/index.js";
import type { Random } from "../math/random.js";

/** A contest with few steps, so that ties are common, and with weights and a price from `numbers`. */
export function randomContest(
  random: Random,
  robots: number,
  options: number,
  numbers: readonly number[],
): Contest {
  const number = (): number => numbers[random(numbers.length)];
  const owners = 1 + random(robots + 1);
  // From options in which one robot loses time to those in which most do.
  const oneIn = 1 + random(robots);
  return {
    robots: Array.from({ length: robots }, () => ({
      weight: number(),
      ...(random(4) > 0 && { owner: `${random(owners)}` }),
    })),
    options: Array.from({ length: options }, () => ({
      saves: random(9),
      costs: Array.from({ length: robots }, (_, robot) => (robot > 0 && random(oneIn) === 0 ? random(4) : 0)),
    })),
    price: number(),
  };
}
