import { above, all, either, equal, openBooks, shareRevenue, sum } from "../../kernel/index.js";
import type { Arithmetic, Books, Group, Mechanism, Scalars } from "../../kernel/index.js";
import { implies } from "../logic.js";
import type { Rules } from "../contract/rules.js";
import { agentScene, ringScene } from "./scene.js";
import type { AgentResult, AgentScene, RingScene, Takings, Trial } from "./scene.js";

/** A statement that is checked on integers and proved on symbols. `about` says what it may look at. */
export type Claim = { readonly name: string; readonly sentence: string } & (
  | { readonly about: "robot" | "owner"; holds<N, B>(scene: AgentScene<N, B>): B }
  | { readonly about: "moves" | "order"; holds<N, B>(scene: RingScene<N, B>): B }
  | { readonly about: "books"; holds<N, B>(money: Scalars<N, B>, takings: Takings<N>): B }
);

export type AgentClaim = Extract<Claim, { about: "robot" | "owner" }>;

export const isAboutAgent = (claim: Claim): claim is AgentClaim =>
  claim.about === "robot" || claim.about === "owner";

const payoff = <N, B>(money: Arithmetic<N, B>, result: AgentResult<N, B>, values: readonly N[]): N =>
  money.add(money.subtract(money.worth(result.go, values), result.pays), result.rebate);

/** The movers are exactly one of the sets. */
function among<N, B>(money: Scalars<N, B>, go: readonly B[], sets: readonly Group[]): B {
  const exactly = (set: Group): B[] => go.map((moves, i) => (set.includes(i) ? moves : money.not(moves)));
  return sets.reduce((found, set) => money.or(found, all(money, exactly(set))), money.truth(false));
}

const truthful: AgentClaim = {
  name: "truthful",
  sentence: "No robot gains by bidding anything but its value, whatever the others bid. Rebates count.",
  about: "robot",
  holds: ({ money, run, values, lies }) =>
    money.atLeast(payoff(money, run(values), values), payoff(money, run(lies), values)),
};

const fleetTruthful: Claim = {
  ...truthful,
  name: "fleet-truthful",
  sentence: "No owner gains by changing any or all of its robots' bids together. Rebates count.",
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
  holds({ money, bids, outcome: { go }, rules }) {
    const { feasible } = rules();
    const moving = go.map((moves, i) => money.choose(moves, bids[i], money.zero));
    const rivals = feasible.map((set) => set.map((i) => bids[i]));
    const beatsAll = rivals.map((rival) => money.atLeast(sum(money, moving), sum(money, rival)));
    return money.and(among(money, go, feasible), all(money, beatsAll));
  },
};

const nonNegativeSurplus: Claim = {
  name: "non-negative-surplus",
  sentence: "The payments of an auction never add up to less than zero.",
  about: "robot",
  holds: ({ money, run, values }) => money.atLeast(run(values).revenue, money.zero),
};

const individuallyRational: Claim = {
  name: "individually-rational",
  sentence: "A robot that bids its value never pays more than it gains, so it pays nothing to stand still.",
  about: "robot",
  holds({ money, run, values }) {
    const { go, pays } = run(values);
    return money.atLeast(money.worth(go, values), pays);
  },
};

const budgetBalanced: Claim = {
  name: "budget-balanced",
  sentence: "Every unit paid is rebated or held, and a unit is held only if it cannot be shared equally.",
  about: "books",
  holds<N, B>(money: Scalars<N, B>, { books, revenue, excluded }: Takings<N>): B {
    const { zero } = money;
    const accountsFor = (pot: N, left: N, before: Books<N>, after: Books<N>): B => {
      const outsiders = money.subtract(books.fleet, left);
      const toOutsider = money.subtract(after.everyone, before.everyone);
      const toBidder = money.subtract(toOutsider, after.forgone);
      const rebated = money.add(money.times(outsiders, toOutsider), money.times(left, toBidder));
      const rest = money.subtract(after.held, before.held);
      const isRemainder = money.and(money.atLeast(rest, zero), above(money, outsiders, rest));
      return all(money, [
        equal(money, pot, money.add(rebated, rest)),
        equal(money, after.fleet, books.fleet),
        implies(money, above(money, outsiders, zero), isRemainder),
      ]);
    };
    // The base and the step of an induction over the rings of one step.
    const empty = { ...books, everyone: zero, held: zero };
    return money.and(
      accountsFor(books.held, zero, empty, openBooks(money, books.fleet, books.held)),
      accountsFor(revenue, excluded, books, shareRevenue(money, books, revenue, excluded)),
    );
  },
};

const collisionFree: Claim = {
  name: "collision-free",
  sentence: "The moves can be made one robot at a time, each onto an empty slot, none barred or beyond room.",
  about: "moves",
  holds: ({ money, outcome, rules }) => among(money, outcome.go, rules().safe),
};

const deadlockFree: Claim = {
  name: "deadlock-free",
  sentence: "The ring keeps a slot free, and some robot moves unless all are held back from outside it.",
  about: "moves",
  holds({ money, outcome: { go }, rules }) {
    const { safe, feasible, mustMove } = rules();
    const filling = safe.filter((set) => !feasible.includes(set));
    return money.not(among(money, go, mustMove ? [[], ...filling] : filling));
  },
};

const orderIndependent: Claim = {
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

/** Whether the claim holds in one trial: a boolean on integers, a formula on terms. */
export function evaluate<N, B>(
  money: Arithmetic<N, B>,
  claim: Claim,
  mechanism: Mechanism,
  trial: Trial<N>,
  rules?: () => Rules,
): B {
  if (claim.about === "books") return claim.holds(money, trial.takings);
  if (isAboutAgent(claim)) return claim.holds(agentScene(money, mechanism, trial));
  return claim.holds(ringScene(money, mechanism, trial, rules));
}
