import { all, auctionRule, equal, sum, tradeRule } from "../../kernel/index.js";
import type { Option, RightOfWayRule, Scalars } from "../../kernel/index.js";

/** The money that changes hands if one option is taken. */
export interface Payments<N> {
  /** What the owner pays the site. */
  readonly charged: N;
  /** What each robot is paid by the newcomer. */
  readonly gets: readonly N[];
}

/** A contest's result as one owner sees it. */
export interface OwnerResult<N> {
  /** An amount that is worked out from the option that is taken, and its payments. */
  readonly amount: (of: (taken: Option<N>, payments: Payments<N>) => N) => N;
  /** What each of the owner's robots is credited, then or later. */
  readonly rebate: N;
  /** What all owners together pay, less what they get. */
  readonly revenue: () => N;
}

/** One owner in one contest. */
export interface OwnerScene<N, B> {
  readonly money: Scalars<N, B>;
  /** The standing order, and then the others. */
  readonly options: readonly Option<N>[];
  /** The true ones. */
  readonly weights: readonly N[];
  /** True for the owner's robots. */
  readonly owns: readonly B[];
  /** The weights, with others in place of the owner's. */
  readonly lies: readonly N[];
  readonly run: (weights: readonly N[]) => OwnerResult<N>;
}

export interface RuleClaim {
  readonly name: string;
  readonly sentence: string;
  /** The rule that it is about, unless the user brings one. */
  readonly rule: RightOfWayRule;
  holds<N, B>(scene: OwnerScene<N, B>): B;
}

/** What an option is worth to robots of these weights. The kernel's own is not used, so that a fault in it shows. */
export function worthOf<N, B>(money: Scalars<N, B>, option: Option<N>, weights: readonly N[]): N {
  const losses = weights.map((weight, robot) => money.times(weight, option.costs[robot]));
  return money.subtract(money.times(weights[0], option.saves), sum(money, losses));
}

/** The sum of the amounts that are listed on the owner's robots. */
export function ownPart<N, B>(money: Scalars<N, B>, owns: readonly B[], amounts: readonly N[]): N {
  const own = amounts.map((amount, robot) => money.choose(owns[robot], amount, money.zero));
  return sum(money, own);
}

/** What the owner pays other owners, less what they pay it. */
export const transfersOf = <N, B>(money: Scalars<N, B>, owns: readonly B[], gets: readonly N[]): N =>
  money.subtract(money.choose(owns[0], sum(money, gets), money.zero), ownPart(money, owns, gets));

/** What the owner ends with over the standing order, by its true weights and before any rebate. */
export function gainOfOwner<N, B>({ money, weights, owns }: OwnerScene<N, B>, { amount }: OwnerResult<N>): N {
  const own = weights.map((weight, robot) => money.choose(owns[robot], weight, money.zero));
  return amount((taken, { charged, gets }) =>
    money.subtract(worthOf(money, taken, own), money.add(charged, transfersOf(money, owns, gets))),
  );
}

/** As `gainOfOwner`, with the rebates of its robots in the contest. */
export function payoffOfOwner<N, B>(scene: OwnerScene<N, B>, result: OwnerResult<N>): N {
  const { money, owns } = scene;
  const rebates = owns.map(() => result.rebate);
  return money.add(gainOfOwner(scene, result), ownPart(money, owns, rebates));
}

export const truthful: RuleClaim = {
  name: "as-built-truthful",
  sentence: "No owner gains in an auction for right of way by giving false weights. All its money counts.",
  rule: auctionRule,
  holds(scene) {
    const { money, weights, lies, run } = scene;
    return money.atLeast(payoffOfOwner(scene, run(weights)), payoffOfOwner(scene, run(lies)));
  },
};

export const efficient: RuleClaim = {
  name: "as-built-efficient",
  sentence: "No option saves more weighted steps in all than the one that is taken.",
  rule: auctionRule,
  holds({ money, options, weights, run }) {
    const reached = run(weights).amount((taken) => worthOf(money, taken, weights));
    return all(
      money,
      options.map((option) => money.atLeast(reached, worthOf(money, option, weights))),
    );
  },
};

export const noDeficit: RuleClaim = {
  name: "as-built-no-deficit",
  sentence: "No owner is charged less than zero for right of way, so the site never pays.",
  rule: auctionRule,
  holds: ({ money, weights, run }) =>
    money.atLeast(
      run(weights).amount((_, { charged }) => charged),
      money.zero,
    ),
};

const tradeTruthful: RuleClaim = {
  ...truthful,
  name: "as-built-trade-truthful",
  sentence: "No owner gains in a trade by giving false weights. All its money counts.",
  rule: tradeRule,
};

export const balanced: RuleClaim = {
  name: "as-built-trade-balanced",
  sentence: "The robots of a trade get all that they pay, so no money leaves their owners.",
  rule: tradeRule,
  holds: ({ money, weights, run }) => equal(money, run(weights).revenue(), money.zero),
};

export const voluntary: RuleClaim = {
  name: "as-built-trade-voluntary",
  sentence: "No owner that gives its true weights ends a trade worse off than under the standing order.",
  rule: tradeRule,
  holds(scene) {
    const { money, weights, run } = scene;
    return money.atLeast(gainOfOwner(scene, run(weights)), money.zero);
  },
};

/** The claims about one contest for right of way, in the order of the report. */
export const ruleClaims: readonly RuleClaim[] = [
  truthful,
  efficient,
  noDeficit,
  tradeTruthful,
  balanced,
  voluntary,
];

/** No rule keeps all of them. One that pays yielders is held to the claims of `trade`, and any other to those of `auction`. */
export const claimsFor = (rule: RightOfWayRule): RuleClaim[] =>
  ruleClaims.filter((claim) => claim.rule === (rule.compensate ? tradeRule : auctionRule));
