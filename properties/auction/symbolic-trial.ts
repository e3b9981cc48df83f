import { MAX_BID, type Group, type Mechanism, type Scalars } from "../../kernel/index.js";
import { withValues } from "../../kernel/inputs.js";
import type { Takings } from "../report/counterexample.js";
import { inputsFrom } from "./inputs.js";
import type { Trial } from "./scene.js";
import type { Skeleton } from "./shapes.js";
import type { Range } from "../proof/terms.js";

/** The part of a trial that is enumerated. The numbers are left to the solver. */
export interface Frame {
  readonly skeleton: Skeleton;
  readonly agent?: Group;
  /** The other owners that have several bidders. */
  readonly rivals?: readonly Group[];
  readonly falseExit?: number;
}

/** Supplies a trial's numbers: as unknowns for a proof, or from a model for a replay. */
export type Supply<N> = (kind: string, index?: number, range?: Range) => N;

export const BID: Range = { min: 0, max: MAX_BID };

export function takingsOf<N, B>(money: Scalars<N, B>, supply: Supply<N>): Takings<N> {
  const excluded = supply("excluded", 0, { min: 0 });
  const fleet = money.add(excluded, supply("outsiders", 0, { min: 0 }));
  const books = { fleet, everyone: supply("everyone"), forgone: supply("forgone"), held: supply("held") };
  return { books, revenue: supply("revenue"), excluded };
}

export function trialOf<N, B>(
  money: Scalars<N, B>,
  { inputs }: Mechanism,
  frame: Frame,
  supply: Supply<N>,
): Trial<N> {
  const { skeleton, agent = [], rivals = [], falseExit } = frame;
  const order = skeleton.bidders.map((_, i) => i).reverse();
  const owners = [agent, ...rivals].filter(({ length }) => length > 1);
  const bidders = skeleton.bidders.map((bidder, i) => {
    const owner = "ABCDEF"[owners.findIndex((group) => group.includes(i))] as string | undefined;
    return {
      ...bidder,
      id: supply("id", i, { min: 0 }),
      bid: supply("bid", i, BID),
      ...(owner && { owner }),
    };
  });
  const auction = { ...skeleton, bidders };
  return {
    auction: inputs ? withValues(inputs, auction, inputsFrom(supply)) : auction,
    agent,
    lies: agent.map((_, k) => supply("lie", k, BID)),
    standing: supply("standing"),
    order,
    falseExit,
    takings: takingsOf(money, supply),
  };
}
