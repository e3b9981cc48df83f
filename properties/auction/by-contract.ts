import { all, sum, type Arithmetic, type Group } from "../../kernel/index.js";
import { any } from "../logic.js";
import { memo } from "../proof/memo.js";
import type { Term, Terms } from "../proof/terms.js";

export const serials = (list: readonly Term[]): string => list.map(({ serial }) => serial).join();

/**
 * Terms in which best-of is known only by its contract: it returns one of the sets, and none has a higher
 * sum. That leaves ties open, so a proof holds for every order of ids. `induction.ts` proves the contract.
 */
export function byContract({ money, fresh }: Terms): Arithmetic<Term, Term> {
  // The same call must give the same unknowns.
  const maxima = memo<Term>();
  const choices = memo<Term[]>();
  const totalOf = (set: Group, bids: readonly Term[]): Term =>
    sum(
      money,
      set.map((i) => bids[i]),
    );

  function bestWorth(sets: readonly Group[], bids: readonly Term[]): Term {
    const totals = [...new Set(sets.map((set) => totalOf(set, bids)))];
    if (totals.length < 2) return totals[0] ?? money.zero;
    return maxima(serials(totals), () => {
      const best = fresh("Int", "best");
      best.facts.push(...totals.map((total) => money.atLeast(best, total)));
      best.facts.push(
        any(
          money,
          totals.map((total) => money.atLeast(total, best)),
        ),
      );
      return best;
    });
  }

  function bestOf(sets: readonly Group[], bids: readonly Term[], ids: readonly Term[]): Term[] {
    return choices(`${sets.join(";")} ${serials(bids)} ${serials(ids)}`, () => {
      const go = bids.map((_, i): Term => {
        const count = sets.filter((set) => set.includes(i)).length;
        return count === 0 || count === sets.length ? money.truth(count > 0) : fresh("Bool", "go");
      });
      const best = bestWorth(sets, bids);
      const isChosen = (set: Group): Term =>
        all(money, [
          money.atLeast(totalOf(set, bids), best),
          ...go.map((moves, i) => (set.includes(i) ? moves : money.not(moves))),
        ]);
      const fact = sets.length > 0 ? any(money, sets.map(isChosen)) : money.truth(true);
      for (const moves of go) if (moves.op === "unknown") moves.facts.push(fact);
      return go;
    });
  }

  return { ...money, bestWorth, bestOf };
}
