// The rules for who goes first on a site as built. They choose among options that no weight has shaped.
import { larger } from "./best.js";
import { fold } from "./loops.js";
import { above, any, sum, type Scalars } from "./scalars.js";

/** One way to order the robots, in steps against the standing order. */
export interface Option<N = number> {
  /** What the newcomer gains. */
  readonly saves: N;
  /** What each robot loses. */
  readonly costs: readonly N[];
}

/** What a rule sees of one contest. Robot 0 is the newcomer, and option 0 is the standing order. */
export interface ContestView<N, B> {
  readonly options: readonly Option<N>[];
  /** What each robot says that a step is worth to it. */
  readonly weights: readonly N[];
  /** For each two robots, whether they have one owner. */
  readonly sameOwner: readonly (readonly B[])[];
  /** The site's price for a step. */
  readonly price: N;
}

/** A rule for right of way. Its functions must be pure. */
export interface RightOfWayRule {
  readonly name: string;
  /** The index of the option that is taken. */
  choose<N, B>(money: Scalars<N, B>, contest: ContestView<N, B>): N;
  /** What one owner pays the site. `payer` is true for its robots. By default nothing. */
  charge?<N, B>(money: Scalars<N, B>, contest: ContestView<N, B>, taken: Option<N>, payer: readonly B[]): N;
  /** What the newcomer pays each robot. By default nothing. */
  compensate?<N, B>(money: Scalars<N, B>, contest: ContestView<N, B>, taken: Option<N>): readonly N[];
}

/** What an option is worth to robots of these weights, over the standing order. */
export function gainOf<N, B>(money: Scalars<N, B>, { saves, costs }: Option<N>, weights: readonly N[]): N {
  const losses = costs.map((steps, robot) => money.times(weights[robot], steps));
  return money.subtract(money.times(weights[0], saves), sum(money, losses));
}

const greatest = <N, B>(money: Scalars<N, B>, gains: readonly N[]): N =>
  fold(gains.length, gains[0], (best, k) => larger(money, best, gains[k]));

/** The index of the greatest gain, and among equals the first. */
export function firstBest<N, B>(money: Scalars<N, B>, gains: readonly N[]): N {
  return fold(gains.length, { index: money.zero, gain: gains[0] }, (best, k) => {
    const isBetter = above(money, gains[k], best.gain);
    return {
      index: money.choose(isBetter, money.whole(k), best.index),
      gain: money.choose(isBetter, gains[k], best.gain),
    };
  }).index;
}

/** VCG by owner: the greatest gain wins, and each owner pays what its weights cost the others. */
export const auctionRule: RightOfWayRule = {
  name: "auction",
  choose(money, { options, weights }) {
    const gains = options.map((option) => gainOf(money, option, weights));
    return firstBest(money, gains);
  },
  charge(money, { options, weights }, taken, payer) {
    const others = weights.map((weight, robot) => money.choose(payer[robot], money.zero, weight));
    const gains = options.map((option) => gainOf(money, option, others));
    return money.subtract(greatest(money, gains), gainOf(money, taken, others));
  },
};

/**
 * The robots of other owners that will not lose time at the site's price. Of each owner only the first that could
 * lose some is asked, since an owner with two could steer the choice by refusing with one.
 */
function refusers<N, B>(money: Scalars<N, B>, contest: ContestView<N, B>): B[] {
  const { options, weights, sameOwner, price } = contest;
  const mayLose = weights.map((_, robot) => {
    const losses = options.map(({ costs }) => above(money, costs[robot], money.zero));
    return any(money, losses);
  });
  return weights.map((weight, robot) => {
    const earlier = mayLose.slice(0, robot).map((loses, other) => money.and(loses, sameOwner[robot][other]));
    const refuses = money.or(any(money, earlier), above(money, weight, price));
    return money.and(money.not(sameOwner[0][robot]), refuses);
  });
}

/** A posted price: the newcomer takes the open option that is best for its owner, and pays rivals for their time. */
export const tradeRule: RightOfWayRule = {
  name: "trade",
  choose(money, contest) {
    const { options, weights, sameOwner, price } = contest;
    const refuses = refusers(money, contest);
    const rates = weights.map((weight, robot) => money.choose(sameOwner[0][robot], weight, price));
    const gains = options.map((option) => {
      const vetoes = option.costs.map((cost, robot) =>
        money.and(refuses[robot], above(money, cost, money.zero)),
      );
      return money.choose(any(money, vetoes), money.zero, gainOf(money, option, rates));
    });
    return firstBest(money, gains);
  },
  compensate: (money, { sameOwner, price }, { costs }) =>
    costs.map((steps, robot) => money.times(money.choose(sameOwner[0][robot], money.zero, price), steps)),
};

/** The built-in rules. */
export const rightOfWayRules: readonly RightOfWayRule[] = [auctionRule, tradeRule];
