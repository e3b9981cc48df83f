// Why no two robots meet, on any network. The cells, and which of them are taken, are unknown functions.
import { isClear, mayDepart, mayDriveOn } from "../../kernel/guard.js";
import { all, either, equal, implies } from "../../kernel/index.js";
import type { Lemma } from "../proof/prover.js";
import { same, terms, type Term } from "../proof/terms.js";

/** Any two robots, each on the road or at the front of a dock, that are apart before a step. */
function stayApart(isGuarded: boolean): Term {
  const { arithmetic, fresh, freshFunction, given } = terms();
  const [isSlot, isTaken, isClaimed] = ["slot", "taken", "claimed"].map((kind) =>
    freshFunction("Bool", kind),
  );
  /** A lane's cell is reached from one cell only: the one behind it, or the slot that the lane starts from. */
  const behind = freshFunction("Int", "behind");
  const facts: Term[] = [];
  const [a, b] = [0, 1].map(() => {
    const [cell, wants] = [fresh("Int", "cell"), fresh("Int", "cell")];
    const [isDocked, moves] = [fresh("Bool", "docked"), fresh("Bool", "go")];
    const ontoLane = arithmetic.not(isSlot(wants));
    const clear = isClear(arithmetic, isTaken(wants), isClaimed(wants));
    const departs = arithmetic.and(
      ontoLane,
      isGuarded ? mayDepart(arithmetic, fresh("Int", "free"), clear) : clear,
    );
    // From a ring this holds because `collision-free` moves no barred robot.
    const drives = all(arithmetic, [
      equal(arithmetic, behind(wants), cell),
      mayDriveOn(arithmetic, fresh("Bool", "broken"), isTaken(wants)),
      isClaimed(wants),
    ]);
    facts.push(
      arithmetic.or(isDocked, isTaken(cell)),
      implies(
        arithmetic,
        moves,
        either(arithmetic, isDocked, departs, implies(arithmetic, ontoLane, drives)),
      ),
    );
    const isOnRoad = arithmetic.or(moves, arithmetic.not(isDocked));
    return {
      start: arithmetic.choose(isDocked, wants, cell),
      end: arithmetic.choose(moves, wants, cell),
      isDocked,
      isOnRoad,
    };
  });
  const meet = all(arithmetic, [a.isOnRoad, b.isOnRoad, equal(arithmetic, a.end, b.end)]);
  facts.push(
    // One robot to a cell, and one front robot to the dock beside a cell.
    implies(
      arithmetic,
      same(arithmetic, a.isDocked, b.isDocked),
      arithmetic.not(equal(arithmetic, a.start, b.start)),
    ),
    // All who end on a slot bid in one auction, and by `collision-free` end on different slots.
    implies(arithmetic, meet, arithmetic.not(isSlot(a.end))),
  );
  return given(facts, arithmetic.not(meet));
}

export const cellLemmas: readonly Lemma[] = [true, false].map((isGuarded) => [
  `${isGuarded ? "with" : "without"} the lane guard, two robots that are apart before a step are apart after it`,
  () => stayApart(isGuarded),
]);
