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
import { indicesOf, isBest, mapped, worthOf } from "../contract/lists.js";
import { isFeasible, isSafe, keepsSlotFree } from "../contract/movement.js";
import { anyRing, isListed } from "../contract/ring-lemmas.js";
import { terms, type Term } from "../proof/terms.js";
import { beyondContract } from "./any-rivals.js";
import { unknownInputs } from "./inputs.js";
import type { RingClaim } from "./scene.js";
import { BID } from "./symbolic-trial.js";

/** It assumes the ring lemmas of this size. `recorded` must move the best of the kernel's own sets, by any weights. */
export function onAnyShape(claim: RingClaim, recorded: Mechanism, slots: number): Term {
  const builder = terms();
  const { arithmetic: money, integer } = builder;
  const { ring, present, premises, anySet } = anyRing(builder, slots);
  const rule =
    recorded.plan === largestSets ? LARGEST : recorded.plan === feasibleSets ? FEASIBLE : beyondContract();
  const places = indicesOf(2 * slots);
  const bids = places.map((place) => integer("bid", place, BID));
  const ids = places.map((place) => integer("id", place, { min: 0 }));
  const inputs = unknownInputs(recorded.inputs ?? {}, integer, places);
  let weights: readonly Term[] | undefined;
  const [go, rival] = [anySet(), anySet()];
  const lent: Arithmetic<Term, Term> = {
    ...money,
    // The contract leaves ties open, so it holds with any keys, equal ones included.
    bestOf: (_, given) => ((weights ??= given) === given ? go : beyondContract()),
    map: mapped,
    bestWorth: beyondContract,
    worth: beyondContract,
    silence: beyondContract,
  };
  if (recorded.allocate(lent, { plan: [], bids, ids, inputs }) !== go || !weights) return beyondContract();

  // A feasible rival is listed, or grows into a listed set. That is worth no less unless a weight is below zero.
  const signs =
    rule === FEASIBLE || weights === bids ? [] : weights.map((it) => money.atLeast(it, money.zero));
  const isCovered = all(money, [...signs, isFeasible(money, ring, rival)]);
  const [total, rivals] = [worthOf(money, go, weights), [worthOf(money, rival, weights)]];
  const listed = isListed(money, rule, ring, go);
  const contract = money.and(listed, implies(money, isCovered, isBest(money, listed, total, rivals)));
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
