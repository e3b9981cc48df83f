import { all, any, type Arithmetic, type Group } from "../../kernel/index.js";
import { isBest, isBestWorth, moversOf, worthOf } from "../contract/lists.js";
import { memo } from "../proof/memo.js";
import { same, serials, type Term, type Terms } from "../proof/terms.js";

/** Terms in which best-of is known only by its contract. That leaves ties open, so a proof holds for any ids. */
export function byContract({ arithmetic: money, fresh }: Terms): Arithmetic<Term, Term> {
  // The same call must give the same unknowns.
  const maxima = memo<Term>();
  const choices = memo<readonly Term[]>();
  const totalOf = (set: Group, bids: readonly Term[]): Term =>
    worthOf(money, moversOf(money, set, bids.length), bids);

  function bestWorth(sets: readonly Group[], bids: readonly Term[]): Term {
    const totals = [...new Set(sets.map((set) => totalOf(set, bids)))];
    if (totals.length < 2) return totals[0] ?? money.zero;
    return maxima(serials(totals), () => {
      const best = fresh("Int", "best");
      best.facts.push(isBestWorth(money, best, totals));
      return best;
    });
  }

  function bestOf(sets: readonly Group[], bids: readonly Term[], ids: readonly Term[]): readonly Term[] {
    if (sets.length < 2) return moversOf(money, sets[0] ?? [], bids.length);
    return choices(`${sets.join(";")} ${serials(bids)} ${serials(ids)}`, () => {
      const go = bids.map((_, i): Term => {
        const count = sets.filter((set) => set.includes(i)).length;
        return count === 0 || count === sets.length ? money.truth(count > 0) : fresh("Bool", "go");
      });
      // It is enough to compare with the best worth, which bounds the worth of every other set.
      const isChosen = (set: Group): Term => {
        const isListed = all(
          money,
          moversOf(money, set, go.length).map((moves, i) => same(money, go[i], moves)),
        );
        return isBest(money, isListed, totalOf(set, bids), [bestWorth(sets, bids)]);
      };
      const fact = any(money, sets.map(isChosen));
      for (const moves of go) if (moves.op === "unknown") moves.facts.push(fact);
      return go;
    });
  }

  return { ...money, bestWorth, bestOf };
}
