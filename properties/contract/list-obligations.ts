// The contract of the list operations, proved on their own code. Each step keeps it from any state, and each
// operation, run on unknowns at every length, is its step repeated. Induction does the rest.
import { better, breakTie, larger, type Allocation, type Tie } from "../../kernel/best.js";
import {
  above,
  all,
  any,
  equal,
  implies,
  integers,
  mapBidders,
  type Group,
  type Lists,
  type Scalars,
} from "../../kernel/index.js";
import { memo } from "../proof/memo.js";
import type { Obligation } from "../proof/prover.js";
import { same, sameLists, serials, terms, type Term, type Terms } from "../proof/terms.js";
import { LENGTHS, MOST_FEASIBLE_SETS, MOST_LARGEST_SETS } from "./limits.js";
import { indicesOf, isBest, isBestWorth, mapped, moversOf, silenced, worthOf } from "./lists.js";

type Money = Scalars<Term, Term>;

const MOST_MAPPED = 8;

const listOf = ({ fresh }: Terms, length: number, sort: Term["sort"], kind: string): Term[] =>
  indicesOf(length).map(() => fresh(sort, kind));

function largerStep(): Term {
  const { arithmetic: money, fresh } = terms();
  const [best, next] = [fresh("Int", "total"), fresh("Int", "total")];
  return isBestWorth(money, larger(money, best, next), [best, next]);
}

function betterStep(length: number): Term {
  const builder = terms();
  const { arithmetic: money, fresh } = builder;
  const [best, next] = [0, 1].map(() => ({
    total: fresh("Int", "total"),
    go: listOf(builder, length, "Bool", "go"),
  }));
  const winsTie = fresh("Bool", "tie");
  const kept = better(money, best, next, winsTie);
  const keeps = ({ go, total }: Allocation<Term, Term>): Term =>
    sameLists(money, [kept.total, ...kept.go], [total, ...go]);
  const ties = equal(money, best.total, next.total);
  return all(money, [
    isBest(money, money.or(keeps(best), keeps(next)), kept.total, [best.total, next.total]),
    implies(money, money.and(ties, winsTie), keeps(next)),
    implies(money, money.and(ties, money.not(winsTie)), keeps(best)),
  ]);
}

/** A bidder on which the sets differ takes over the tie exactly if it is the first, or its key is higher. */
function tieStep(): Term {
  const { arithmetic: money, fresh } = terms();
  const tie = {
    differs: fresh("Bool", "differs"),
    highest: fresh("Int", "key"),
    wins: fresh("Bool", "wins"),
  };
  const [a, b, key] = [fresh("Bool", "go"), fresh("Bool", "go"), fresh("Int", "key")];
  const { differs, highest, wins } = breakTie(money, tie, a, b, key);
  const leads = money.and(
    money.not(same(money, a, b)),
    implies(money, tie.differs, above(money, key, tie.highest)),
  );
  const becomes = (...state: Term[]): Term => sameLists(money, [differs, highest, wins], state);
  return money.and(
    implies(money, leads, becomes(money.truth(true), key, a)),
    money.or(leads, becomes(tie.differs, tie.highest, tie.wins)),
  );
}

/** Pairs of what `bestOf` and `bestWorth` give, and what their steps give when this function repeats them. */
function againstSteps(builder: Terms, length: number, sets: readonly Group[]): [Term[], Term[]] {
  const money: Money = builder.arithmetic;
  const [bids, keys] = ["bid", "key"].map((kind) => indicesOf(length).map((i) => builder.integer(kind, i)));
  const even: Tie<Term, Term> = {
    differs: money.truth(false),
    highest: money.zero,
    wins: money.truth(false),
  };
  const each = (sets.length > 0 ? sets : [[]]).map((set): Allocation<Term, Term> => {
    const go = moversOf(money, set, length);
    return { go, total: worthOf(money, go, bids) };
  });
  const { go } = each.reduce((best, next) => {
    const { wins } = keys.reduce((tie, key, i) => breakTie(money, tie, next.go[i], best.go[i], key), even);
    return better(money, best, next, wins);
  });
  const total = each.map((it) => it.total).reduce((best, next) => larger(money, best, next));
  return [
    [builder.arithmetic.bestWorth(sets, bids), ...builder.arithmetic.bestOf(sets, bids, keys)],
    [total, ...go],
  ];
}

function operationsAt(length: number): Term {
  const builder = terms();
  const { arithmetic: money } = builder;
  const everyone = indicesOf(length);
  const sets = [0, 1, 2].map((rest) => everyone.filter((i) => i % 3 !== rest)).concat([everyone, []]);
  const [go, bids] = [listOf(builder, length, "Bool", "go"), listOf(builder, length, "Int", "bid")];
  return all(money, [
    same(money, money.worth(go, bids), worthOf(money, go, bids)),
    ...[...sets, ...everyone.map((i) => [i])].map((group) =>
      sameLists(money, money.silence(bids, group), silenced(money, bids, group)),
    ),
    ...[[], [everyone], sets].map((some) => sameLists(money, ...againstSteps(builder, length, some))),
  ]);
}

/** The step is an unknown function, and the lists are one, two or many. */
function mapsEach(length: number): Term {
  const builder = terms();
  const { arithmetic: money, fresh } = builder;
  const results = memo<Term>();
  const step = (...items: Term[]): Term => results(serials(items), () => fresh("Int", "result"));
  const [first, ...more] = indicesOf(MOST_MAPPED).map((k) =>
    listOf(builder, length, k % 2 ? "Bool" : "Int", "item"),
  );
  const cases = [0, 1, 2, more.length].map((count): Lists<Term> => [first, ...more.slice(0, count)]);
  return all(
    money,
    cases.flatMap((lists) =>
      [money, { ...money, map: undefined }].map((it) =>
        sameLists(money, mapBidders(it, lists, step), mapped(lists, step)),
      ),
    ),
  );
}

/** A formula this long is too much for a solver, so the two must be the very same term. */
function isRepeatedStep(count: number): boolean {
  const sets = indicesOf(count).map((k) => [[0], [1], [0, 1]][k % 3]);
  const [given, expected] = againstSteps(terms(), 2, sets);
  return given.length === expected.length && given.every((term, i) => term === expected[i]);
}

function reachesLastSet(): boolean {
  const sets = new Array<Group>(MOST_FEASIBLE_SETS).fill([0]).fill([1], -1);
  return integers.bestWorth(sets, [1, 2]) === 2 && integers.bestOf(sets, [1, 2], [1, 0])[1];
}

/** With no induction at all, as a check on the rest. */
function wholeContract(first: number): Term {
  const builder = terms();
  const { arithmetic: money } = builder;
  const subsets = [[], [0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]];
  const sets = [...subsets.slice(first), ...subsets.slice(0, first)].slice(0, 5);
  const [bids, keys] = ["bid", "key"].map((kind) => listOf(builder, 3, "Int", kind));
  const go = money.bestOf(sets, bids, keys);
  const listed = sets.map((set) => moversOf(money, set, 3));
  const totals = listed.map((movers) => worthOf(money, movers, bids));
  const isListed = any(
    money,
    listed.map((movers) => sameLists(money, go, movers)),
  );
  return money.and(
    isBest(money, isListed, worthOf(money, go, bids), totals),
    isBestWorth(money, money.bestWorth(sets, bids), totals),
  );
}

export const listObligations: readonly Obligation[] = [
  ["bestWorth's step keeps the higher sum", largerStep],
  ["ties go to the highest id on which two sets differ", tieStep],
  ...LENGTHS.flatMap((length): Obligation[] => [
    [`bestOf's step keeps the better of two sets of ${length} bidders`, () => betterStep(length)],
    [`the list operations repeat their steps over ${length} bidders`, () => operationsAt(length)],
    [
      `mapBidders takes its step for each of ${length} bidders, on that bidder's items`,
      () => mapsEach(length),
    ],
  ]),
  [
    "bestOf and bestWorth repeat their steps over every set",
    () => [...indicesOf(33), MOST_LARGEST_SETS].every(isRepeatedStep) && reachesLastSet(),
  ],
  ...[0, 2, 4, 6].map((first): Obligation => [
    "bestOf and bestWorth keep their contract",
    () => wholeContract(first),
  ]),
];
