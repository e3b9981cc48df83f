// One contest for right of way: its valid form, and its settlement by a rule.
import { checkedIntegers } from "./arithmetic.js";
import { checkWhole, MAX_BID } from "./auction.js";
import { larger } from "./best.js";
import { fold } from "./loops.js";
import { auctionRule, gainOf, type ContestView, type Option, type RightOfWayRule } from "./right-of-way.js";
import { above, any, sum, type Scalars } from "./scalars.js";

/** The most options of a contest besides the standing order, and the most yielders. */
export const MAX_OPTIONS = 12;
/** The most steps that an option may save, and that it may cost one robot. No sum of weights then reaches 2^53. */
export const MAX_SAVED = 5000;
export const MAX_COST = 250;

/** A newcomer that could go before other robots. */
export interface Contest {
  /** The newcomer, and then the yielders. One with no owner is its own. */
  readonly robots: readonly { readonly weight: number; readonly owner?: string }[];
  /** Besides the standing order. Each has a cost for every robot, and the newcomer's is 0. */
  readonly options: readonly Option[];
  /** The site's price for a step. Default 0. */
  readonly price?: number;
}

/** How a contest ends. The lists are in the order of its robots. */
export interface Settlement<N = number, Choice = N | null> {
  /** The index of the option that is taken, or `null` if the order stands. */
  readonly chosen: Choice;
  /** What an owner pays the site is listed on its first robot. The newcomer also pays all of `gets`. */
  readonly pay: readonly N[];
  /** What each robot is paid by the newcomer. */
  readonly gets: readonly N[];
}

/** Throws a `RangeError` that names the first thing wrong with a contest. */
export function checkContest({ robots, options, price = 0 }: Contest): void {
  checkWhole("number of options", options.length, 0, MAX_OPTIONS);
  checkWhole("number of robots", robots.length, 1, MAX_OPTIONS + 1);
  checkWhole("price", price, 0, MAX_BID);
  robots.forEach(({ weight }, robot) => checkWhole(`robots[${robot}].weight`, weight, 0, MAX_BID));
  options.forEach(({ saves, costs }, k) => {
    checkWhole(`options[${k}].saves`, saves, 0, MAX_SAVED);
    if (costs.length !== robots.length)
      throw new RangeError(
        `options[${k}].costs: expected ${robots.length} numbers, one for each robot, got ${costs.length}`,
      );
    costs.forEach((cost, robot) =>
      checkWhole(`options[${k}].costs[${robot}]`, cost, 0, robot === 0 ? 0 : MAX_COST),
    );
  });
}

/** What a rule is shown of these options. */
export function viewOf<N, B>(
  money: Scalars<N, B>,
  options: readonly Option<N>[],
  robots: Pick<ContestView<N, B>, "weights" | "sameOwner" | "price">,
): ContestView<N, B> {
  const mayLose = robots.weights.map((_, robot) =>
    fold(options.length, money.truth(false), (loses, k) =>
      money.or(loses, above(money, options[k].costs[robot], money.zero)),
    ),
  );
  const bestGain = (weights: readonly N[]): N =>
    fold(options.length, money.zero, (best, k) => larger(money, best, gainOf(money, options[k], weights)));
  return { ...robots, mayLose, bestGain };
}

/** The first option with the highest score, and its index. The standing order comes before all, at index -1. */
export function bestOption<N, B>(
  money: Scalars<N, B>,
  rule: RightOfWayRule,
  contest: ContestView<N, B>,
  options: readonly Option<N>[],
): Option<N> & { readonly index: N } {
  const standing = { saves: money.zero, costs: contest.weights.map(() => money.zero) };
  const start = { ...standing, index: money.whole(-1), score: rule.score(money, contest, standing) };
  return fold(options.length, start, (best, k) => {
    const score = rule.score(money, contest, options[k]);
    const wins = above(money, score, best.score);
    return {
      saves: money.choose(wins, options[k].saves, best.saves),
      costs: best.costs.map((cost, robot) => money.choose(wins, options[k].costs[robot], cost)),
      index: money.choose(wins, money.whole(k), best.index),
      score: money.choose(wins, score, best.score),
    };
  });
}

/** Settles a contest in any arithmetic. This is the function that the verifier proves. */
export function settleContest<N, B>(
  money: Scalars<N, B>,
  rule: RightOfWayRule,
  contest: ContestView<N, B>,
  options: readonly Option<N>[],
): Settlement<N, N> {
  const { index, saves, costs } = bestOption(money, rule, contest, options);
  const taken = { saves, costs };
  const gets = rule.compensate?.(money, contest, taken) ?? costs.map(() => money.zero);
  const pay = contest.sameOwner.map((payer, robot) => {
    const due = rule.charge?.(money, contest, taken, payer) ?? money.zero;
    const charged = money.choose(any(money, payer.slice(0, robot)), money.zero, due);
    return robot === 0 ? money.add(charged, sum(money, gets)) : charged;
  });
  return { chosen: index, pay, gets };
}

/**
 * Decides who goes first, and who pays what.
 * @throws RangeError if the contest is invalid, or the rule's numbers reach 2^53.
 */
export function decideContest(contest: Contest, rule: RightOfWayRule = auctionRule): Settlement {
  checkContest(contest);
  const { robots, options, price = 0 } = contest;
  const owners = robots.map(({ owner }, robot) => owner ?? robot);
  const view = viewOf(checkedIntegers, options, {
    weights: robots.map(({ weight }) => weight),
    sameOwner: owners.map((owner) => owners.map((other) => other === owner)),
    price,
  });
  const { chosen, pay, gets } = settleContest(checkedIntegers, rule, view, options);
  return { chosen: chosen < 0 ? null : chosen, pay, gets };
}
