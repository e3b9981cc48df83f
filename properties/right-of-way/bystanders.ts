import type { ContestView, RightOfWayRule } from "../../kernel/index.js";
import { MOST_OPTIONS } from "../contract/limits.js";
import { indicesOf } from "../contract/lists.js";
import { memo } from "../proof/memo.js";
import { serials, terms, type Term } from "../proof/terms.js";

/** Whether the rule builds the very same terms when the newcomer's owner has one more robot, with nothing to lose. */
function ignoresBystander(rule: RightOfWayRule, robots: number): boolean {
  const { arithmetic: money, fresh } = terms();
  const no = money.truth(false);
  const list = (sort: Term["sort"], kind: string): Term[] => indicesOf(robots).map(() => fresh(sort, kind));
  const bests = memo<Term>();
  const contest: ContestView<Term, Term> = {
    weights: list("Int", "weight"),
    sameOwner: indicesOf(robots).map(() => list("Bool", "same")),
    mayLose: list("Bool", "loses"),
    price: fresh("Int", "price"),
    // No gain depends on the weight of a robot that no option costs anything.
    bestGain: (rates) => bests(serials(rates.slice(0, robots)), () => fresh("Int", "best")),
  };
  const option = { saves: fresh("Int", "steps"), costs: list("Int", "steps") };
  const payer = list("Bool", "owns");
  const wider = {
    ...contest,
    weights: [...contest.weights, fresh("Int", "weight")],
    sameOwner: [...contest.sameOwner, contest.sameOwner[0]].map((row) => [...row, row[0]]),
    mayLose: [...contest.mayLose, no],
  };
  const widened = { ...option, costs: [...option.costs, money.zero] };

  const before = [
    rule.score(money, contest, option),
    rule.charge?.(money, contest, option, payer) ?? money.zero,
    ...(rule.compensate ? [...rule.compensate(money, contest, option), money.zero] : []),
  ];
  const after = [
    rule.score(money, wider, widened),
    rule.charge?.(money, wider, widened, [...payer, payer[0]]) ?? money.zero,
    ...(rule.compensate?.(money, wider, widened) ?? []),
  ];
  return serials(before) === serials(after);
}

/** If so, a contest is settled as the largest is whose further robots stand by, and one proof covers every size. */
export const ignoresBystanders = (rule: RightOfWayRule): boolean =>
  indicesOf(MOST_OPTIONS).every((yielders) => ignoresBystander(rule, yielders + 1));
