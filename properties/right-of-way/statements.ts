// A claim about right of way as a formula: an exact one for finding counterexamples, and a linear one for the proof.
import { bestOption, settleContest, viewOf } from "../../kernel/contest.js";
import {
  any,
  either,
  equal,
  integers,
  type Option,
  type RightOfWayRule,
  type Scalars,
} from "../../kernel/index.js";
import { bidderRebate } from "../auction/scene.js";
import { BID, takingsOf, type Supply } from "../auction/symbolic-trial.js";
import { MOST_COST, MOST_SAVED } from "../contract/limits.js";
import { indicesOf } from "../contract/lists.js";
import { memo } from "../proof/memo.js";
import { serials, terms, type Term, type Terms } from "../proof/terms.js";
import { worthOf, type OwnerResult, type RuleClaim } from "./claims.js";
import { STEPS, withUnknownProducts } from "./products.js";
import { amountAt, resultOf, revenueOf, withStanding, type RuleTrial } from "./trial.js";

export interface Size {
  readonly robots: number;
  /** Besides the standing order. */
  readonly options: number;
}

/** The numbers of a contest: unknowns for a proof, or a model's for a replay. */
export function numbersOf<N>(
  zero: N,
  supply: Supply<N>,
  size: Size,
): { options: Option<N>[]; weights: N[]; lies: N[]; price: N } {
  const robots = indicesOf(size.robots);
  const steps = (option: number, robot: number, max: number): N =>
    supply(STEPS, option * size.robots + robot, { min: 0, max });
  return {
    options: indicesOf(size.options).map((option) => ({
      saves: steps(option, 0, MOST_SAVED),
      costs: robots.map((robot) => (robot === 0 ? zero : steps(option, robot, MOST_COST))),
    })),
    weights: robots.map((robot) => supply("weight", robot, BID)),
    lies: robots.map((robot) => supply("lie", robot, BID)),
    price: supply("price", 0, BID),
  };
}

/** A number for each robot's owner. In the smallest model they all differ. */
const ownersOf = <N, B>(money: Scalars<N, B>, supply: Supply<N>, { robots }: Size): N[] =>
  indicesOf(robots).map((robot) =>
    money.subtract(money.whole(robot), supply("back", robot, { min: 0, max: robot })),
  );

/** The claim for every contest of one size, on the whole kernel and with true products. A model of its negation is a trial. */
export function exactStatement(claim: RuleClaim, rule: RightOfWayRule, size: Size): Term {
  const { arithmetic: money, integer, given } = terms();
  const { options, weights, lies, price } = numbersOf(money.zero, integer, size);
  const owners = ownersOf(money, integer, size);
  const sameOwner = owners.map((a) => owners.map((b) => equal(money, a, b)));
  const owns = owners.map((owner) => equal(money, owner, integer("followed", 0, { min: 0 })));
  const all = withStanding(money.zero, size.robots, options);
  const conclusion = claim.holds({
    money,
    options: all,
    weights,
    owns,
    lies: lies.map((lie, robot) => money.choose(owns[robot], lie, weights[robot])),
    run(told) {
      const contest = viewOf(money, options, { weights: told, sameOwner, price });
      const settled = settleContest(money, rule, contest, options);
      return resultOf(money, all, settled, owns, takingsOf(money, integer));
    },
  });
  return given([any(money, owns)], conclusion);
}

/** The trial that a model of `exactStatement` describes. */
export function trialOf(model: ReadonlyMap<string, number>, size: Size): RuleTrial {
  const supply: Supply<number> = (kind, index = 0) => model.get(`${kind}${index}`) ?? 0;
  const { options, weights, lies, price } = numbersOf(0, supply, size);
  const owners = ownersOf(integers, supply, size);
  const robots = weights.map((weight, k) => ({ weight, owner: String.fromCharCode(65 + owners[k]) }));
  return {
    contest: { robots, options, price },
    robot: Math.max(0, owners.indexOf(supply("followed"))),
    lies,
    takings: takingsOf(integers, supply),
  };
}

/** Who shares an owner, if all that is known is which robots are one owner's. */
function anyOwners({ arithmetic: money, fresh }: Terms, owns: readonly Term[]): Term[][] {
  const pairs = memo<Term>();
  const areSame = (a: number, b: number): Term =>
    pairs(`${a} ${b}`, () =>
      either(money, money.or(owns[a], owns[b]), money.and(owns[a], owns[b]), fresh("Bool", "same")),
    );
  return owns.map((_, a) =>
    owns.map((_, b) => (a === b ? money.truth(true) : areSame(Math.min(a, b), Math.max(a, b)))),
  );
}

/**
 * The claim for any number of options, for the newcomer's owner or for a rival. A claim compares at most two options,
 * and the best of all is also the best of any few that include it. So two are listed, and the rest show only in
 * `mayLose` and `bestGain`. This covers more cases than there are, so a model of its negation refutes nothing.
 */
export function linearStatement(
  claim: RuleClaim,
  rule: RightOfWayRule,
  robots: number,
  isNewcomer: boolean,
): Term {
  const builder = terms();
  const { integer, fresh } = builder;
  const money = withUnknownProducts(builder);
  const { options, weights, lies, price } = numbersOf(money.zero, integer, { robots, options: 2 });
  const all = withStanding(money.zero, robots, options);
  const owns = weights.map((_, robot) => (robot === 0 ? money.truth(isNewcomer) : fresh("Bool", "owns")));
  const sameOwner = anyOwners(builder, owns);
  const mayLose = viewOf(money, options, { weights, sameOwner, price }).mayLose.map((loses, robot) =>
    robot === 0 ? loses : money.or(loses, fresh("Bool", "loses")),
  );
  const [bests, revenues] = [memo<Term>(), memo<Term>()];
  const bestGain = (rates: readonly Term[]): Term =>
    bests(serials(rates), () => {
      const best = fresh("Int", "best");
      best.facts.push(...all.map((option) => money.atLeast(best, worthOf(money, option, rates))));
      return best;
    });

  function run(told: readonly Term[]): OwnerResult<Term> {
    const contest = { weights: told, sameOwner, price, mayLose, bestGain };
    const { index } = bestOption(money, rule, contest, options);
    const payments = all.map((taken) => ({
      charged: rule.charge?.(money, contest, taken, owns) ?? money.zero,
      gets: rule.compensate?.(money, contest, taken) ?? [],
    }));
    const anyRevenue = revenues(serials(told), () => fresh("Int", "revenue"));
    return {
      amount: (of) =>
        amountAt(
          money,
          all.map((taken, k) => of(taken, payments[k])),
          index,
        ),
      rebate: bidderRebate(money, { ...takingsOf(money, integer), revenue: anyRevenue }),
      revenue: () => revenueOf(money, settleContest(money, rule, contest, options)),
    };
  }
  const told = lies.map((lie, robot) => money.choose(owns[robot], lie, weights[robot]));
  return claim.holds({ money, options: all, weights, owns, lies: told, run });
}
