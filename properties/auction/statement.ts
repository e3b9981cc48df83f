import { MAX_BID, type Arithmetic, type Bidding, type Mechanism } from "../../kernel/index.js";
import { rulesOf, type Rules } from "../contract/rules.js";
import { memo } from "../proof/memo.js";
import { serials, terms, type Term, type Terms } from "../proof/terms.js";
import { byContract } from "./by-contract.js";
import { evaluate, type Claim } from "./scene.js";
import type { Skeleton } from "./shapes.js";
import { trialOf, type Frame } from "./symbolic-trial.js";

/** The mechanism, answering repeated calls from memory. It serves one builder of terms. */
function remembering(mechanism: Mechanism): Mechanism {
  const plans = memo<unknown>();
  const planNumbers = new Map<unknown, number>();
  const results = memo<unknown>();
  const recall = <T>(
    plan: unknown,
    lists: readonly (readonly unknown[])[],
    tag: string,
    make: () => T,
  ): T => {
    if (!planNumbers.has(plan)) planNumbers.set(plan, planNumbers.size);
    return results(
      `${planNumbers.get(plan)} ${(lists as Term[][]).map(serials).join(" ")} ${tag}`,
      make,
    ) as T;
  };
  const listsOf = <N>({ bids, ids, inputs }: Bidding<unknown, N>): (readonly unknown[])[] =>
    inputs ? [bids, ids, Object.values(inputs).flat()] : [bids, ids];
  return {
    name: mechanism.name,
    inputs: mechanism.inputs,
    plan: (shape) => plans(JSON.stringify(shape), () => mechanism.plan(shape)),
    allocate: (money, it) => recall(it.plan, listsOf(it), "", () => mechanism.allocate(money, it)),
    pay: (money, it, go, payer) =>
      recall(it.plan, [...listsOf(it), go], payer.join(), () => mechanism.pay(money, it, go, payer)),
  };
}

/** What must hold for bids that a claim computed to be valid ones. */
export const validityOf = ({ arithmetic: money }: Terms, bids: readonly Term[]): Term[] =>
  bids
    .filter(
      (bid) => bid !== money.zero && !(bid.op === "unknown" && (bid.kind === "bid" || bid.kind === "lie")),
    )
    .map((bid) => money.and(money.atLeast(bid, money.zero), money.atLeast(money.whole(MAX_BID), bid)));

export interface Statement {
  readonly frame: Frame;
  readonly statement: Term;
  /** Whether it depends on who owns the other bidders. */
  readonly readsRivals: boolean;
}

/** Builds a claim's formulas for one shape from shared terms, with best-of as its contract or as its own code. */
export function formulator(
  claim: Claim,
  mechanism: Mechanism,
  skeleton: Skeleton,
  contract: boolean,
): (frame: Frame) => Statement {
  const builder = terms();
  const money: Arithmetic<Term, Term> = contract ? byContract(builder) : builder.arithmetic;
  const remembered = remembering(mechanism);
  let rules: Rules | undefined;
  return (frame) => {
    const premises: Term[] = [];
    let readsRivals = false;
    const conclusion = evaluate(money, claim, remembered, trialOf(money, mechanism, frame, builder.integer), {
      onRun: (_, bids) => void premises.push(...validityOf(builder, bids)),
      onRivals: () => void (readsRivals = true),
      rules: () => (rules ??= rulesOf(skeleton)),
    });
    return { frame, statement: builder.given(premises, conclusion), readsRivals };
  };
}
