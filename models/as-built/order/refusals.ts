// Why an option is closed under `trade`, for telling people. The kernel decides, and gives no reasons.
import type { Contest } from "../../../kernel/index.js";

/** A rival that will not lose the time that an option costs it. */
export interface TradeRefusal {
  /** Its index in the contest's robots. */
  readonly robot: number;
  readonly reason: "not asked" | "above the price";
}

/** The refusals of each option. One that has none is open. */
export function tradeRefusals({ robots, options, price = 0 }: Contest): TradeRefusal[][] {
  const owners = robots.map(({ owner }, robot) => owner ?? robot);
  const askedOf = (owner: string | number): number =>
    owners.findIndex((it, robot) => it === owner && options.some(({ costs }) => costs[robot] > 0));
  return options.map(({ costs }) =>
    robots.flatMap(({ weight }, robot): TradeRefusal[] => {
      if (costs[robot] === 0 || owners[robot] === owners[0]) return [];
      if (askedOf(owners[robot]) !== robot) return [{ robot, reason: "not asked" }];
      return weight > price ? [{ robot, reason: "above the price" }] : [];
    }),
  );
}
