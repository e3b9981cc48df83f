// The contract of the kernel's list operations, proved on their own code: the step of each fold from any
// state, which carries it to lists of any length, and the whole fold on short lists.
import { addIfMoving, better, larger, silenced, type Choice } from "../../kernel/best.js";
import { all, either, equal, sum, type Group } from "../../kernel/index.js";
import { any } from "../logic.js";
import type { Prover } from "./prover.js";
import { BID } from "../auction/symbolic-trial.js";
import { terms, type Term } from "./terms.js";

function lemmas(): Term[] {
  const { money, integer, fresh } = terms();
  const { zero } = money;
  const same = (a: Term, b: Term): Term => either(money, a, b, money.not(b));
  const isMaximum = (best: Term, totals: Term[]): Term =>
    all(money, [
      ...totals.map((total) => money.atLeast(best, total)),
      any(
        money,
        totals.map((total) => equal(money, best, total)),
      ),
    ]);

  const [best, next] = [0, 1].map((): Choice<Term, Term> => ({
    total: fresh("Int", "total"),
    go: [fresh("Bool", "go"), fresh("Bool", "go")],
  }));
  const kept = better(money, best, next, fresh("Bool", "tie"));
  const isKept = ({ go, total }: Choice<Term, Term>): Term =>
    all(money, [equal(money, kept.total, total), ...go.map((moves, i) => same(moves, kept.go[i]))]);

  /** A set's worth is the agent's part plus the others' part, and neither is negative. */
  const splits = (inGroup: boolean): Term => {
    const [own, others, bid] = ["own", "others", "bid"].map((kind) => fresh("Int", kind, { min: 0 }));
    const moves = fresh("Bool", "go");
    const ownAfter = inGroup ? money.add(own, money.choose(moves, bid, zero)) : own;
    const othersAfter = addIfMoving(money, others, moves, silenced(money, bid, inGroup));
    return all(money, [
      equal(money, addIfMoving(money, money.add(own, others), moves, bid), money.add(ownAfter, othersAfter)),
      money.atLeast(ownAfter, zero),
      money.atLeast(othersAfter, zero),
    ]);
  };

  const wholeFold = (bidders: number, sets: Group[]): Term => {
    const bids = Array.from({ length: bidders }, (_, i) => integer("bid", i, BID));
    const ids = bids.map((_, i) => integer("id", i, { min: 0 }));
    const totals = sets.map((set) =>
      sum(
        money,
        bids.filter((_, i) => set.includes(i)),
      ),
    );
    const go = money.bestOf(sets, bids, ids);
    return all(money, [
      isMaximum(money.bestWorth(sets, bids), totals),
      isMaximum(money.worth(go, bids), totals),
      any(
        money,
        sets.map((set) =>
          all(
            money,
            go.map((moves, i) => same(moves, money.truth(set.includes(i)))),
          ),
        ),
      ),
    ]);
  };
  const subsets = [[], [0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]];
  const singles = (length: number): Group[] => Array.from({ length }, (_, i) => [i]);

  return [
    isMaximum(larger(money, best.total, next.total), [best.total, next.total]),
    money.and(isMaximum(kept.total, [best.total, next.total]), money.or(isKept(best), isKept(next))),
    splits(true),
    splits(false),
    ...[1, 2, 3, 4, 5].map((length) => wholeFold(length, singles(length))),
    ...subsets.map((_, k) => wholeFold(3, [...subsets.slice(k), ...subsets.slice(0, k)])),
  ];
}

export async function proveContract(prover: Prover): Promise<boolean> {
  const answers = await Promise.all(lemmas().map((lemma) => prover.prove("contract", lemma)));
  return answers.every(({ status }) => status === "unsat");
}
