import type { Arithmetic } from "./arithmetic.js";
import type { Outcome } from "./auction.js";
import type { Group } from "./best.js";
import { largestSets, naiveSets } from "./feasible.js";
import type { GivenInputs, Input, Inputs } from "./inputs.js";
import { sum } from "./scalars.js";
import type { Shape } from "./shape.js";

/** What a mechanism sees of one auction. The lists are in the order of the shape's bidders. */
export interface Bidding<Plan, N> {
  readonly plan: Plan;
  readonly bids: readonly N[];
  readonly ids: readonly N[];
  /** Given if the mechanism declares inputs. */
  readonly inputs?: GivenInputs<N>;
}

/** Says of each input by name whether it is one of the auction or of the bidders, as in `{ coin: "bidder" }`. */
export type InputKinds<Kinds> = { readonly [Name in keyof Kinds]: Input["of"] };

/** A `Bidding` that has these inputs. */
export type BiddingWith<Plan, N, Kinds> = keyof Kinds extends never
  ? Bidding<Plan, N>
  : Omit<Bidding<Plan, N>, "inputs"> & {
      readonly inputs: { readonly [Name in keyof Kinds]: Kinds[Name] extends "bidder" ? readonly N[] : N };
    };

/** A rule for one ring. Its functions must be pure. */
export interface Mechanism<Plan = unknown, Kinds extends InputKinds<Kinds> = object> {
  readonly name: string;
  /** Whether the roads round it run the lane guard and meter the docks. */
  readonly guarded?: boolean;
  /** Its parameters, chance and memory, each with a range. */
  readonly inputs?: Inputs & { readonly [Name in keyof Kinds]: Input<Kinds[Name]> };
  /** The work that needs no bids, as plain JSON data. Callers may cache it by shape. */
  plan(shape: Shape): Plan;
  /** Who moves. */
  allocate<N, B>(money: Arithmetic<N, B>, bidding: BiddingWith<Plan, N, Kinds>): readonly B[];
  /** What one agent pays. `payer` is its bidders: one robot, or all of one owner's. */
  pay<N, B>(money: Arithmetic<N, B>, bidding: BiddingWith<Plan, N, Kinds>, go: readonly B[], payer: Group): N;
  /** Inputs of the bidders for their next auction, as lists by name. Any other is again as its `value` says. */
  next?<N, B>(
    money: Arithmetic<N, B>,
    bidding: BiddingWith<Plan, N, Kinds>,
    outcome: Pick<Outcome<N, B>, "go" | "pay">,
  ): Readonly<Record<string, readonly N[]>>;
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
