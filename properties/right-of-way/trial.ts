// One case of a claim about right of way, and what an owner sees of it.
import { decideContest, equal, sum } from "../../kernel/index.js";
import type { Contest, Option, RightOfWayRule, Scalars, Settlement } from "../../kernel/index.js";
import { exact, type Whole } from "../auction/exact.js";
import { bidderRebate } from "../auction/scene.js";
import type { Takings } from "../report/counterexample.js";
import { ownPart, transfersOf, type OwnerResult, type OwnerScene } from "./claims.js";

/** Everything that a claim about right of way may vary. */
export interface RuleTrial {
  /** Its weights are the true ones. */
  readonly contest: Contest;
  /** The claim follows this robot's owner. */
  readonly robot: number;
  /** For each robot, what it would say in a lie of its owner's. */
  readonly lies: readonly number[];
  readonly takings: Takings;
}

/** The amount for the chosen option, from those for the standing order and the others. */
export const amountAt = <N, B>(money: Scalars<N, B>, amounts: readonly N[], chosen: N): N =>
  amounts.reduce((found, amount, k) => money.choose(equal(money, chosen, money.whole(k - 1)), amount, found));

export const revenueOf = <N, B>(money: Scalars<N, B>, { pay, gets }: Settlement<N, unknown>): N =>
  money.subtract(sum(money, pay), sum(money, gets));

/** An owner's part of the lists that the kernel returns. */
export function resultOf<N, B>(
  money: Scalars<N, B>,
  options: readonly Option<N>[],
  settled: Settlement<N, N>,
  owns: readonly B[],
  takings: Takings<N>,
): OwnerResult<N> {
  const { chosen, pay, gets } = settled;
  const revenue = revenueOf(money, settled);
  const transfers = transfersOf(money, owns, gets);
  const net = money.subtract(ownPart(money, owns, pay), ownPart(money, owns, gets));
  const rebate = bidderRebate(money, { ...takings, revenue });
  const payments = { charged: money.subtract(net, transfers), gets };
  const amount: OwnerResult<N>["amount"] = (of) =>
    amountAt(
      money,
      options.map((option) => of(option, payments)),
      chosen,
    );
  return { amount, rebate, revenue: () => revenue };
}

export const withWeights = (contest: Contest, weights: readonly Whole[]): Contest => ({
  ...contest,
  robots: contest.robots.map((robot, k) => ({ ...robot, weight: Number(weights[k]) })),
});

export const withStanding = <N>(zero: N, robots: number, options: readonly Option<N>[]): Option<N>[] => [
  { saves: zero, costs: new Array<N>(robots).fill(zero) },
  ...options,
];

/** A trial on integers, through the very function that the planner calls. */
export function sceneOf(rule: RightOfWayRule, trial: RuleTrial): OwnerScene<Whole, boolean> {
  const { contest, robot, lies, takings } = trial;
  const { robots } = contest;
  const owns = robots.map(
    ({ owner }, k) => k === robot || (owner !== undefined && owner === robots[robot].owner),
  );
  const options = withStanding(0, robots.length, contest.options);
  return {
    money: exact,
    options,
    weights: robots.map(({ weight }) => weight),
    owns,
    lies: robots.map(({ weight }, k) => (owns[k] ? lies[k] : weight)),
    run(weights) {
      const { chosen, pay, gets } = decideContest(withWeights(contest, weights), rule);
      return resultOf<Whole, boolean>(exact, options, { chosen: chosen ?? -1, pay, gets }, owns, takings);
    },
  };
}
