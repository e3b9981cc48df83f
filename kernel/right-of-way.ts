// The rules for who goes first on a site as built. They choose among options that no weight has shaped.
import { above, any, sum, type Scalars } from "./scalars.js";

/** One way to order the robots, in steps against the standing order. */
export interface Option<N = number> {
  /** What the newcomer gains. */
  readonly saves: N;
  /** What each robot loses. */
  readonly costs: readonly N[];
}

/**
 * What a rule sees of one contest. Robot 0 is the newcomer. A rule is shown one option at a time and cannot tell how
 * many there are, so the verifier can prove it for any number at once.
 */
export interface ContestView<N, B> {
  /** What each robot says that a step is worth to it. */
  readonly weights: readonly N[];
  /** For each two robots, whether they have one owner. */
  readonly sameOwner: readonly (readonly B[])[];
  /** For each robot, whether some option costs it time. */
  readonly mayLose: readonly B[];
  /** The site's price for a step. */
  readonly price: N;
  /** The greatest gain that an option, or the standing order, has for robots of these weights. */
  readonly bestGain: (weights: readonly N[]) => N;
}

/** A rule for right of way. Its functions must be pure. */
export interface RightOfWayRule {
  readonly name: string;
  /** The first option with the highest score is taken. The standing order comes first, with no steps for anyone. */
  score<N, B>(money: Scalars<N, B>, contest: ContestView<N, B>, option: Option<N>): N;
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

/** VCG by owner: the greatest gain wins, and each owner pays what its weights cost the others. */
export const auctionRule: RightOfWayRule = {
  name: "auction",
  score: (money, { weights }, option) => gainOf(money, option, weights),
  charge(money, { weights, bestGain }, taken, payer) {
    const others = weights.map((weight, robot) => money.choose(payer[robot], money.zero, weight));
    return money.subtract(bestGain(others), gainOf(money, taken, others));
  },
};

/**
 * The robots of other owners that will not lose time at the site's price. Of each owner only the first that could
 * lose some is asked, since an owner with two could steer the choice by refusing with one.
 */
function refusers<N, B>(money: Scalars<N, B>, contest: ContestView<N, B>): B[] {
  const { weights, sameOwner, mayLose, price } = contest;
  return weights.map((weight, robot) => {
    const earlier = mayLose.slice(0, robot).map((loses, other) => money.and(loses, sameOwner[robot][other]));
    const refuses = money.or(any(money, earlier), above(money, weight, price));
    return money.and(money.not(sameOwner[0][robot]), refuses);
  });
}

/** A posted price: the newcomer takes the open option that is best for its owner, and pays rivals for their time. */
export const tradeRule: RightOfWayRule = {
  name: "trade",
  score(money, contest, option) {
    const { weights, sameOwner, price } = contest;
    const vetoes = refusers(money, contest).map((refuses, robot) =>
      money.and(refuses, above(money, option.costs[robot], money.zero)),
    );
    const rates = weights.map((weight, robot) => money.choose(sameOwner[0][robot], weight, price));
    // A closed option ties with the standing order, which then wins.
    return money.choose(any(money, vetoes), money.zero, gainOf(money, option, rates));
  },
  compensate: (money, { sameOwner, price }, { costs }) =>
    costs.map((steps, robot) => money.times(money.choose(sameOwner[0][robot], money.zero, price), steps)),
};

/** The built-in rules. */
export const rightOfWayRules: readonly RightOfWayRule[] = [auctionRule, tradeRule];
