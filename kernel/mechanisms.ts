import type { Arithmetic } from "./arithmetic.js";
import type { Group } from "./best.js";
import { largestSets, naiveSets } from "./feasible.js";
import { sum } from "./scalars.js";
import type { Shape } from "./shape.js";

/** What a mechanism sees of one auction. The lists are in the order of the shape's bidders. */
export interface Bidding<Plan, N> {
  readonly plan: Plan;
  readonly bids: readonly N[];
  readonly ids: readonly N[];
}

/** A rule for one ring. Its three functions must be pure. */
export interface Mechanism<Plan = unknown> {
  readonly name: string;
  /** Whether the roads round it run the lane guard and meter the docks. */
  readonly guarded?: boolean;
  /** The work that needs no bids, as plain JSON data. Callers may cache it by shape. */
  plan(shape: Shape): Plan;
  /** Who moves. */
  allocate<N, B>(money: Arithmetic<N, B>, bidding: Bidding<Plan, N>): readonly B[];
  /** What one agent pays. `payer` is its bidders: one robot, or all of one owner's. */
  pay<N, B>(money: Arithmetic<N, B>, bidding: Bidding<Plan, N>, go: readonly B[], payer: Group): N;
}

/**
 * The paper's Algorithm 2, with one departure in the payment: the payer stays where it stands and its bid
 * is set to zero. So nobody pays for standing still.
 */
export const sparcas: Mechanism<readonly Group[]> = {
  name: "sparcas",
  guarded: true,
  plan: largestSets,
  allocate: (money, { plan, bids, ids }) => money.bestOf(plan, bids, ids),
  pay(money, { plan, bids }, go, payer) {
    const others = money.silence(bids, payer);
    return money.subtract(money.bestWorth(plan, others), money.worth(go, others));
  },
};

/** Algorithm 1 with a payment. Where two robots want one slot, the winner pays the loser's bid. */
export const secondPrice: Mechanism<readonly Group[]> = {
  ...sparcas,
  name: "second-price",
  guarded: false,
  plan: naiveSets,
};

/** The paper's Algorithm 1: the higher bid moves, and nobody pays. */
export const naive: Mechanism<readonly Group[]> = {
  ...secondPrice,
  name: "naive",
  pay: (money) => money.zero,
};

/** A robot that is barred from entering neither moves nor blocks, just as if it were off the road. */
const offTheRoad = (shape: Shape, i: number): Shape => ({
  ...shape,
  bidders: shape.bidders.with(i, { ...shape.bidders[i], move: "enter", barred: true }),
});

/** Algorithm 2 as printed: each robot pays for what the others could do if it were off the road. */
export const paper: Mechanism<{ sets: readonly Group[]; without: readonly (readonly Group[])[] }> = {
  name: "paper",
  plan: (shape) => ({
    sets: largestSets(shape),
    without: shape.bidders.map((_, i) => largestSets(offTheRoad(shape, i))),
  }),
  allocate: (money, { plan, bids, ids }) => money.bestOf(plan.sets, bids, ids),
  pay(money, { plan, bids }, go, payer) {
    const each = payer.map((i) =>
      money.subtract(money.bestWorth(plan.without[i], bids), money.worth(go, money.silence(bids, [i]))),
    );
    return sum(money, each);
  },
};

/** The built-in mechanisms. */
export const mechanisms: readonly Mechanism[] = [sparcas, paper, secondPrice, naive];
