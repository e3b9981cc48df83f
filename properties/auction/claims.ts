import { above, all, any, either, bookRevenue, equal, implies, startStep, sum } from "../../kernel/index.js";
import type { Scalars } from "../../kernel/index.js";
import { worthOf } from "../contract/lists.js";
import type { Takings } from "../report/counterexample.js";
import type { AgentClaim, AgentResult, AgentScene, Claim } from "./scene.js";

/** What an agent ends with: the values of its robots that move, less its payment, plus each robot's rebate. */
export const payoff = <N, B>(money: Scalars<N, B>, result: AgentResult<N, B>, values: readonly N[]): N =>
  money.add(
    money.subtract(worthOf(money, result.go, values), result.pays),
    sum(
      money,
      values.map(() => result.rebate),
    ),
  );

const truthful: AgentClaim = {
  name: "truthful",
  sentence:
    "No robot gains by bidding anything but its value, whatever the others bid. Rebates count, at any step.",
  about: "robot",
  holds: ({ money, run, values, lies }) =>
    money.atLeast(payoff(money, run(values), values), payoff(money, run(lies), values)),
};

const fleetTruthful: Claim = {
  ...truthful,
  name: "fleet-truthful",
  sentence: "No owner gains by changing any or all of its robots' bids together. Rebates count, at any step.",
  about: "owner",
};

const standingValue: Claim = {
  name: "standing-value",
  sentence: "A robot that values standing still, and moving no less, does best to bid the difference.",
  about: "robot",
  holds<N, B>({ money, run, values, lies, standing }: AgentScene<N, B>): B {
    const moving = money.add(standing, values[0]);
    const gain = ({ go, pays, rebate }: AgentResult<N, B>): N =>
      money.add(money.subtract(money.choose(go[0], moving, standing), pays), rebate);
    return money.atLeast(gain(run([money.subtract(moving, standing)])), gain(run(lies)));
  },
};

const efficient: Claim = {
  name: "efficient",
  sentence: "The robots that move are a feasible set, and no feasible set has a higher sum of bids.",
  about: "moves",
  holds: ({ money, bids, outcome: { go }, isSafe, keepsSlotFree, everyFeasible }) =>
    all(money, [
      isSafe(go),
      keepsSlotFree(go),
      everyFeasible((rival) => money.atLeast(worthOf(money, go, bids), worthOf(money, rival, bids))),
    ]),
};

export const nonNegativeSurplus: Claim = {
  name: "non-negative-surplus",
  sentence: "The payments of an auction never add up to less than zero.",
  about: "owner",
  holds: ({ money, run, values }) => money.atLeast(run(values).revenue, money.zero),
};

const individuallyRational: Claim = {
  name: "individually-rational",
  sentence:
    "At a ring, a robot that bids its value never pays more than it gains, so it pays nothing to stand still.",
  about: "robot",
  holds({ money, run, values }) {
    const { go, pays } = run(values);
    return money.atLeast(worthOf(money, go, values), pays);
  },
};

export const budgetBalanced: Claim = {
  name: "budget-balanced",
  sentence:
    "All revenue goes to the owners who did not bid. Only if every owner bid does it stay with the site, for good.",
  about: "books",
  holds<N, B>(money: Scalars<N, B>, { books, revenue, excluded }: Takings<N>): B {
    const { zero } = money;
    const after = bookRevenue(money, books, revenue, excluded);
    const next = startStep(money, books.fleet, books.held);
    const outsiders = money.subtract(books.fleet, excluded);
    const toOutsider = money.subtract(after.everyone, books.everyone);
    const rebated = money.add(money.times(outsiders, toOutsider), after.remainder);
    const kept = money.subtract(after.held, books.held);
    const isRemainder = money.and(
      money.atLeast(after.remainder, zero),
      above(money, outsiders, after.remainder),
    );
    // The step and the base of an induction over the auctions of one step.
    return all(money, [
      equal(money, revenue, money.add(rebated, kept)),
      equal(money, toOutsider, after.forgone),
      equal(money, kept, money.choose(above(money, outsiders, zero), zero, revenue)),
      implies(money, above(money, outsiders, zero), isRemainder),
      equal(money, after.fleet, books.fleet),
      equal(money, next.fleet, books.fleet),
      equal(money, next.everyone, zero),
      equal(money, next.held, books.held),
    ]);
  },
};

const collisionFree: Claim = {
  name: "collision-free",
  sentence: "The moves can be made one robot at a time, each onto an empty slot, none barred or beyond room.",
  about: "moves",
  holds: ({ outcome, isSafe }) => isSafe(outcome.go),
};

const deadlockFree: Claim = {
  name: "deadlock-free",
  sentence:
    "The ring keeps a slot free, and some robot moves unless bars or a lack of room leave no feasible move.",
  about: "moves",
  holds({ money, outcome: { go }, keepsSlotFree, everyFeasible, isUnhindered }) {
    const noneCan = money.and(
      money.not(isUnhindered),
      everyFeasible((set) => money.not(any(money, set))),
    );
    return money.and(keepsSlotFree(go), money.or(any(money, go), noneCan));
  },
};

export const orderIndependent: Claim = {
  name: "order-independent",
  sentence: "Every robot computes the same moves and payments, in whatever order the bids reach it.",
  about: "order",
  holds({ money, outcome, reordered }) {
    const { go, pay } = reordered();
    const sameMoves = outcome.go.map((moves, i) => either(money, moves, go[i], money.not(go[i])));
    return all(money, [...sameMoves, ...outcome.pay.map((amount, i) => equal(money, amount, pay[i]))]);
  },
};

/** The claims about one auction, in the order of the report. */
export const claims: readonly Claim[] = [
  truthful,
  fleetTruthful,
  standingValue,
  efficient,
  nonNegativeSurplus,
  individuallyRational,
  budgetBalanced,
  collisionFree,
  deadlockFree,
  orderIndependent,
];
