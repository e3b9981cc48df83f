// One contest for right of way: its valid form, and its settlement by a rule.
import { checkedIntegers } from "./arithmetic.js";
import { checkWhole, MAX_BID } from "./auction.js";
import { fold } from "./loops.js";
import { auctionRule, type ContestView, type Option, type RightOfWayRule } from "./right-of-way.js";
import { any, equal, sum, type Scalars } from "./scalars.js";

/** The most options of a contest, besides the standing order. It has no more yielders than options. */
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
  checkWhole("number of robots", robots.length, 1, options.length + 1);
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

/**
 * A rule always sees as many robots as options, so that one proof for each number of options covers every contest.
 * The robots that fill up the list are of the newcomer's owner, and have no weight and nothing to lose.
 */
export function viewOf({ robots, options, price = 0 }: Contest): ContestView<number, boolean> {
  const all = [{ saves: 0, costs: [] }, ...options];
  const owners = all.map((_, robot) => (robot < robots.length ? robot : 0)).map((k) => robots[k].owner ?? k);
  return {
    options: all.map(({ saves, costs }) => ({ saves, costs: all.map((_, robot) => costs[robot] ?? 0) })),
    weights: all.map((_, robot) => robots[robot]?.weight ?? 0),
    sameOwner: owners.map((owner) => owners.map((other) => other === owner)),
    price,
  };
}

/** The item at an index, or the first if there is none there. */
const itemAt = <N, B>(money: Scalars<N, B>, list: readonly N[], index: N): N =>
  fold(list.length, list[0], (item, k) => money.choose(equal(money, index, money.whole(k)), list[k], item));

export function optionAt<N, B>(money: Scalars<N, B>, options: readonly Option<N>[], index: N): Option<N> {
  const taken = (steps: (option: Option<N>) => N): N => itemAt(money, options.map(steps), index);
  return {
    saves: taken(({ saves }) => saves),
    costs: options[0].costs.map((_, robot) => taken(({ costs }) => costs[robot])),
  };
}

/** Settles a contest in any arithmetic. This is the function that the verifier proves. */
export function settleContest<N, B>(
  money: Scalars<N, B>,
  rule: RightOfWayRule,
  contest: ContestView<N, B>,
): Settlement<N, N> {
  const { options, sameOwner } = contest;
  const chosen = rule.choose(money, contest);
  const taken = optionAt(money, options, chosen);
  const gets = rule.compensate?.(money, contest, taken) ?? sameOwner.map(() => money.zero);
  const pay = sameOwner.map((payer, robot) => {
    const due = rule.charge?.(money, contest, taken, payer) ?? money.zero;
    const charged = money.choose(any(money, payer.slice(0, robot)), money.zero, due);
    return robot === 0 ? money.add(charged, sum(money, gets)) : charged;
  });
  return { chosen, pay, gets };
}

/**
 * Decides who goes first, and who pays what.
 * @throws RangeError if the contest is invalid, or the rule's numbers reach 2^53.
 */
export function decideContest(contest: Contest, rule: RightOfWayRule = auctionRule): Settlement {
  checkContest(contest);
  const { length } = contest.robots;
  const { chosen, pay, gets } = settleContest(checkedIntegers, rule, viewOf(contest));
  // The newcomer's owner would pay this to itself.
  const toFillers = sum(checkedIntegers, gets.slice(length));
  return {
    chosen: chosen > 0 && chosen <= contest.options.length ? chosen - 1 : null,
    pay: pay.slice(0, length).with(0, checkedIntegers.subtract(pay[0], toFillers)),
    gets: gets.slice(0, length),
  };
}
