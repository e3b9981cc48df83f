// A claim about the moves, on a ring of one size whose shape is unknown. Lists are by place, and a place with
// no robot never moves. That suits only claims that do not count the bidders, so it is kept to our own.
import { FEASIBLE, LARGEST } from "../../kernel/feasible.js";
import {
  all,
  any,
  feasibleSets,
  implies,
  largestSets,
  type Arithmetic,
  type Mechanism,
} from "../../kernel/index.js";
import { indicesOf, isBest, worthOf } from "../contract/lists.js";
import { isFeasible, isSafe, keepsSlotFree } from "../contract/movement.js";
import { anyRing, isListed } from "../contract/ring-lemmas.js";
import { terms, type Term } from "../proof/terms.js";
import { beyondContract } from "./any-rivals.js";
import type { RingClaim } from "./scene.js";
import { BID } from "./symbolic-trial.js";

/** It assumes the ring lemmas of this size. `recorded` must move the best of the kernel's own sets, by the bids. */
export function onAnyShape(claim: RingClaim, recorded: Mechanism, slots: number): Term {
  const builder = terms();
  const { money, integer } = builder;
  const { ring, present, premises, anySet } = anyRing(builder, slots);
  const rule =
    recorded.plan === largestSets ? LARGEST : recorded.plan === feasibleSets ? FEASIBLE : beyondContract();
  const bids = indicesOf(2 * slots).map((place) => integer("bid", place, BID));
  const [go, rival] = [anySet(), anySet()];
  const lent: Arithmetic<Term, Term> = {
    ...money,
    bestOf: (_, weights) => (weights === bids ? go : beyondContract()),
    bestWorth: beyondContract,
    worth: beyondContract,
    silence: beyondContract,
  };
  if (recorded.allocate(lent, { plan: [], bids, ids: [] }) !== go) beyondContract();

  // A feasible rival grows into a listed one that is worth no less, so the contract holds against it too.
  const [total, rivals] = [worthOf(money, go, bids), [worthOf(money, rival, bids)]];
  const listed = isListed(money, rule, ring, go);
  const contract = money.and(
    listed,
    implies(money, isFeasible(money, ring, rival), isBest(money, listed, total, rivals)),
  );
  const conclusion = claim.holds({
    money,
    bids,
    get ids() {
      return beyondContract();
    },
    outcome: {
      go,
      get pay() {
        return beyondContract();
      },
    },
    reordered: beyondContract,
    rules: beyondContract,
    isSafe: (set) => isSafe(money, ring, set),
    keepsSlotFree: (set) => keepsSlotFree(money, ring, set),
    // One unknown set stands for every one, as no claim of ours denies what it says of them all.
    everyFeasible: (test) => implies(money, isFeasible(money, ring, rival), test(rival)),
    isUnhindered: money.and(
      any(money, present),
      all(
        money,
        present.map((isThere, place) => implies(money, isThere, ring.mayMove[place])),
      ),
    ),
  });
  return builder.given([...premises, contract], conclusion);
}
