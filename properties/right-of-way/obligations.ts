// What the linear statement takes on trust from the kernel: how an option is picked, and how payments are listed.
import { isDeepStrictEqual } from "node:util";
import { settleContest, viewOf } from "../../kernel/contest.js";
import {
  above,
  all,
  any,
  auctionRule,
  decideContest,
  equal,
  implies,
  sum,
  tradeRule,
} from "../../kernel/index.js";
import type { Contest, ContestView, Option, RightOfWayRule } from "../../kernel/index.js";
import { seeded } from "../../models/math/random.js";
import { randomContest } from "../../models/user-mechanism/random-contest.js";
import { HIGHEST_BID, MOST_COST, MOST_OPTIONS, MOST_SAVED } from "../contract/limits.js";
import { indicesOf } from "../contract/lists.js";
import type { Obligation } from "../proof/prover.js";
import { sameLists, serials, terms, type Term } from "../proof/terms.js";
import { worthOf } from "./claims.js";
import { plainAuction, plainTrade } from "./plain-rules.js";
import { productLemma, withUnknownProducts } from "./products.js";
import { numbersOf, type Size } from "./statements.js";
import { withStanding } from "./trial.js";

const stepsOf = ({ saves, costs }: Option<Term>): Term[] => [saves, ...costs];

/** `mayLose` and `bestGain` heed every option. */
function summarises(size: Size): Term {
  const builder = terms();
  const money = withUnknownProducts(builder);
  const { options, weights, lies, price } = numbersOf(money.zero, builder.integer, size);
  const view = viewOf(money, options, { weights, sameOwner: [], price });
  const losses = weights.map((_, robot) =>
    options.map(({ costs }) => above(money, costs[robot], money.zero)),
  );
  const greatest = options
    .map((option) => worthOf(money, option, lies))
    .reduce((best, worth) => money.choose(money.atLeast(best, worth), best, worth), money.zero);
  const expected = [price, ...weights, greatest, ...losses.map((list) => any(money, list))];
  return sameLists(money, [view.price, ...view.weights, view.bestGain(lies), ...view.mayLose], expected);
}

/** The first option with the highest score is taken, and each amount of an unknown rule is listed where it belongs. */
function settles(size: Size): Term {
  const { arithmetic: money, integer, fresh } = terms();
  const { options, weights, price } = numbersOf(money.zero, integer, size);
  const sameOwner: Term[][] = weights.map(() => weights.map(() => fresh("Bool", "same")));
  const contest: ContestView<Term, Term> = { weights, sameOwner, price, mayLose: [], bestGain: () => price };
  const listed = withStanding(money.zero, size.robots, options);
  const scores = listed.map(() => fresh("Int", "score"));
  const [charges, fees] = ["charge", "fee"].map((kind) => weights.map(() => fresh("Int", kind)));
  const shown = new Map<string, Option<Term>>();
  const given = <T>(view: unknown, taken: Option<Term>, result: T): T => {
    if (view !== contest) throw new Error("the rule is shown another contest");
    shown.set(serials(stepsOf(taken)), taken);
    return result;
  };
  const rule = {
    name: "unknown",
    score: (_: unknown, view: unknown, option: Option<Term>) =>
      scores[
        view === contest ? listed.findIndex((it) => serials(stepsOf(it)) === serials(stepsOf(option))) : -1
      ],
    charge: (_: unknown, view: unknown, taken: Option<Term>, payer: Term[]) =>
      given(view, taken, charges[sameOwner.indexOf(payer)]),
    compensate: (_: unknown, view: unknown, taken: Option<Term>) => given(view, taken, fees),
  } as RightOfWayRule;
  const { chosen, pay, gets } = settleContest(money, rule, contest, options);

  const isChosen = listed.map((_, k) => equal(money, chosen, money.whole(k - 1)));
  const isFirstBest = listed.map((option, k) =>
    all(money, [
      ...scores.map((score, j) => (j < k ? above(money, scores[k], score) : money.atLeast(scores[k], score))),
      ...[...shown.values()].map((taken) => sameLists(money, stepsOf(taken), stepsOf(option))),
    ]),
  );
  const due = charges.map((charge, robot) =>
    money.choose(any(money, sameOwner[robot].slice(0, robot)), money.zero, charge),
  );
  return all(money, [
    any(money, isChosen),
    ...isChosen.map((is, k) => implies(money, is, isFirstBest[k])),
    sameLists(money, pay, due.with(0, money.add(due[0], sum(money, fees)))),
    sameLists(money, gets, fees),
  ]);
}

const FIXED_CASES = 12;

/** On fixed contests of every size, `decideContest` gives what the spec's words give. */
function followsSpec(robots: number): boolean {
  const random = seeded(robots);
  return indicesOf(FIXED_CASES * (MOST_OPTIONS + 1)).every((k) => {
    const numbers = k % 5 === 0 ? [0, HIGHEST_BID - 1, HIGHEST_BID] : [0, 1, 2, 3, 9];
    const drawn = randomContest(random, robots, k % (MOST_OPTIONS + 1), numbers);
    const contest = k % 7 === 0 ? { ...drawn, price: undefined } : drawn;
    return (
      isDeepStrictEqual(decideContest(contest, k % 2 ? auctionRule : undefined), plainAuction(contest)) &&
      isDeepStrictEqual(decideContest(contest, tradeRule), plainTrade(contest))
    );
  });
}

function isRefused(contest: Contest): boolean {
  try {
    decideContest(contest);
    return false;
  } catch (error) {
    return error instanceof RangeError;
  }
}

/** The largest contest is taken, and each number in it is refused just beyond its limits. */
function keepsLimits(): boolean {
  const robots = indicesOf(MOST_OPTIONS + 1).map(() => ({ weight: HIGHEST_BID }));
  const option: Option = {
    saves: MOST_SAVED,
    costs: robots.map((_, robot) => (robot === 0 ? 0 : MOST_COST)),
  };
  const options = indicesOf(MOST_OPTIONS).map(() => option);
  const beyond = (most: number): number[] => [-1, 0.5, most + 1];
  const wrongOptions = [
    ...beyond(MOST_SAVED).map((saves) => ({ ...option, saves })),
    ...option.costs.flatMap((most, robot) =>
      beyond(most).map((cost) => ({ ...option, costs: option.costs.with(robot, cost) })),
    ),
    ...[option.costs.slice(0, -1), [...option.costs, 0]].map((costs) => ({ ...option, costs })),
  ];
  const changes: Partial<Contest>[] = [
    ...[[], [...robots, robots[0]]].map((others) => ({ robots: others, options: [] })),
    { options: [...options, option] },
    ...beyond(HIGHEST_BID).map((price) => ({ price })),
    ...robots.flatMap((_, k) =>
      beyond(HIGHEST_BID).map((weight) => ({ robots: robots.with(k, { weight }) })),
    ),
    ...options.flatMap((_, k) => wrongOptions.map((wrong) => ({ options: options.with(k, wrong) }))),
  ];
  const largest = { robots, options, price: HIGHEST_BID };
  return !isRefused(largest) && changes.every((change) => isRefused({ ...largest, ...change }));
}

export const contestObligations: readonly Obligation[] = [
  ["a contest is refused exactly beyond its limits", keepsLimits],
  ...indicesOf(MOST_OPTIONS + 1).flatMap((count): Obligation[] => {
    // Options and robots are folded apart, so each number of the one is tried with one number of the other.
    const [byOptions, byRobots] = [
      { robots: 2, options: count },
      { robots: count + 1, options: 2 },
    ];
    return [
      [`contests of ${count + 1} robots follow rules O9 to O14`, () => followsSpec(count + 1)],
      [`a rule is shown all of ${count} options`, () => summarises({ robots: count + 1, options: count })],
      [`the best of ${count} options is taken`, () => settles(byOptions)],
      [`the payments of ${count + 1} robots are listed as the rule gives them`, () => settles(byRobots)],
    ];
  }),
  productLemma,
];
