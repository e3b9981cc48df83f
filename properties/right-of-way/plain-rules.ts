// Rules O9 to O14 as the spec words them, with none of the kernel's code.
import type { Contest, Option, Settlement } from "../../kernel/index.js";
import { tradeRefusals } from "../../models/as-built/order/refusals.js";

const gain = ({ saves, costs }: Option, weights: readonly number[]): number =>
  costs.reduce((total, cost, robot) => total - cost * weights[robot], saves * weights[0]);

/** The first of the greatest gains, if that is above zero. */
function taken(gains: readonly number[]): number | null {
  const greatest = Math.max(...gains);
  return greatest > 0 ? gains.indexOf(greatest) : null;
}

/** Each robot's owner, as the index of its first robot. */
const ownersOf = ({ robots }: Contest): number[] =>
  robots.map(({ owner }, k) => (owner === undefined ? k : robots.findIndex((it) => it.owner === owner)));

export function plainAuction(contest: Contest): Settlement {
  const { robots, options } = contest;
  const weights = robots.map(({ weight }) => weight);
  const owners = ownersOf(contest);
  const chosen = taken(options.map((option) => gain(option, weights)));
  const pay = owners.map((owner, robot) => {
    const others = weights.map((weight, k) => (owners[k] === owner ? 0 : weight));
    const gains = options.map((option) => gain(option, others));
    return owner === robot ? Math.max(0, ...gains) - (chosen === null ? 0 : gains[chosen]) : 0;
  });
  return { chosen, pay, gets: robots.map(() => 0) };
}

export function plainTrade(contest: Contest): Settlement {
  const { robots, options, price = 0 } = contest;
  const owners = ownersOf(contest);
  const isOpen = tradeRefusals(contest).map(({ length }) => length === 0);
  const rates = robots.map(({ weight }, robot) => (owners[robot] === 0 ? weight : price));
  const chosen = taken(options.map((option, k) => (isOpen[k] ? gain(option, rates) : -Infinity)));
  const gets = owners.map((owner, robot) =>
    chosen === null || owner === 0 ? 0 : price * options[chosen].costs[robot],
  );
  return { chosen, pay: gets.map((_, robot) => (robot > 0 ? 0 : gets.reduce((a, b) => a + b))), gets };
}
