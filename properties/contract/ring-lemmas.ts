// The kernel's rules for who may move together, proved for a ring of each size with its shape unknown.
import { allows, FEASIBLE, LARGEST, type Ring, type SetRule } from "../../kernel/feasible.js";
import { all, any, implies, type Scalars } from "../../kernel/index.js";
import type { Lemma } from "../proof/prover.js";
import { same, terms, type Term, type Terms } from "../proof/terms.js";
import { indicesOf, worthOf } from "./lists.js";
import { isFeasible } from "./movement.js";

export interface AnyRing {
  readonly ring: Ring<Term, Term>;
  /** By place: whether a robot is there, barred or not. */
  readonly present: readonly Term[];
  /** What holds of every valid auction. */
  readonly premises: readonly Term[];
  /** Any set of places. */
  readonly anySet: () => Term[];
}

/** Stands for every shape of this size. A limit that can bind has two entrants and room for one, or more. */
export function anyRing({ arithmetic, fresh }: Terms, slots: number): AnyRing {
  const anySet = (kind = "go"): Term[] => indicesOf(2 * slots).map(() => fresh("Bool", kind));
  const present = anySet("present");
  const taken = present.filter((_, place) => place % 2 === 0);
  const limits = indicesOf(slots >> 1).map(() => ({
    counts: present.map((_, place) =>
      place % 2 ? fresh("Int", "count", { min: 0, max: 1 }) : arithmetic.zero,
    ),
    room: fresh("Int", "room", { min: 1 }),
  }));
  const ring = {
    taken,
    leaves: taken.map((isTaken) => arithmetic.and(isTaken, fresh("Bool", "leaves"))),
    mayMove: present.map((isThere) => arithmetic.and(isThere, fresh("Bool", "unbarred"))),
    limits,
    mayFill: arithmetic.truth(false),
  };
  return { ring, present, premises: [arithmetic.not(all(arithmetic, taken))], anySet };
}

/** Whether the enumerator lists the set. As there, `allows` is shown the set only as far as it is decided. */
export const isListed = <N, B>(
  arithmetic: Scalars<N, B>,
  rule: SetRule,
  ring: Ring<N, B>,
  go: readonly B[],
): B =>
  all(arithmetic, [
    ...go.map((moves, place) => implies(arithmetic, moves, ring.mayMove[place])),
    ...indicesOf(go.length + 1).map((place) => allows(arithmetic, rule, ring, go.slice(0, place + 1), place)),
  ]);

function listsFeasible(slots: number): Term {
  const builder = terms();
  const { arithmetic } = builder;
  const { ring, premises, anySet } = anyRing(builder, slots);
  const go = anySet();
  return builder.given(
    premises,
    same(arithmetic, isListed(arithmetic, FEASIBLE, ring, go), isFeasible(arithmetic, ring, go)),
  );
}

function listsLargest(slots: number): Term {
  const builder = terms();
  const { arithmetic } = builder;
  const { ring, premises, anySet } = anyRing(builder, slots);
  const go = anySet();
  const growths = go.map((moves, place) =>
    arithmetic.and(
      arithmetic.not(moves),
      isListed(arithmetic, FEASIBLE, ring, go.with(place, arithmetic.truth(true))),
    ),
  );
  const isLargest = arithmetic.and(
    isListed(arithmetic, FEASIBLE, ring, go),
    arithmetic.not(any(arithmetic, growths)),
  );
  return builder.given(premises, same(arithmetic, isListed(arithmetic, LARGEST, ring, go), isLargest));
}

function gainsByGrowing(slots: number): Term {
  const builder = terms();
  const { arithmetic, fresh } = builder;
  const go = anyRing(builder, slots).anySet();
  const bids = go.map(() => fresh("Int", "bid", { min: 0 }));
  const grown = go.map((_, place) => worthOf(arithmetic, go.with(place, arithmetic.truth(true)), bids));
  return all(
    arithmetic,
    grown.map((total) => arithmetic.atLeast(total, worthOf(arithmetic, go, bids))),
  );
}

/** Together: every feasible set grows into a listed one that is worth no less. */
export const ringLemmas = (slots: number): Lemma[] => [
  [`on ${slots} slots, feasibleSets lists exactly the feasible sets`, () => listsFeasible(slots)],
  [`on ${slots} slots, largestSets lists exactly those that cannot grow`, () => listsLargest(slots)],
  [`on ${slots} slots, a set can only gain by growing`, () => gainsByGrowing(slots)],
];
