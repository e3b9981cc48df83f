import { arithmeticOf, type Arithmetic } from "../../kernel/arithmetic.js";
import { all, either, equal, implies, type Scalars } from "../../kernel/index.js";

type Operator = "+" | "-" | "*" | "div" | ">=" | "ite" | "not" | "and" | "or";

/** An integer unknown's bounds. Unknowns of the kind `id` also differ from each other. */
export interface Range {
  readonly min?: number;
  readonly max?: number;
}

/** A node of a formula. Equal terms from one builder are the same object. */
export type Term = { readonly serial: number; readonly sort: "Int" | "Bool" } & (
  | { readonly op: "constant"; readonly value: number | boolean }
  | Unknown
  | { readonly op: Operator; readonly args: readonly Term[] }
);

export interface Unknown {
  readonly op: "unknown";
  readonly kind: string;
  readonly name: string;
  readonly range: Range;
  /** What is assumed of it, in any query that uses it. */
  readonly facts: Term[];
  /** For the value of an unknown function, the arguments. */
  at?: readonly Term[];
}

export interface Terms {
  readonly arithmetic: Arithmetic<Term, Term>;
  /** An integer unknown, named `kind` followed by `index`. */
  readonly integer: (kind: string, index?: number, range?: Range) => Term & Unknown;
  /** An unknown that is new each time. */
  readonly fresh: (sort: Term["sort"], kind: string, range?: Range) => Term & Unknown;
  /** An unknown function of numbers: nothing is known of it but that equal numbers give equal results. */
  readonly freshFunction: (sort: Term["sort"], kind: string) => (...args: Term[]) => Term;
  /** The conclusion, to be proved under these premises. The prover checks that they can all hold. */
  readonly given: (premises: readonly Term[], conclusion: Term) => Term;
}

/** Two numbers, or two truth values, are the same. */
export const same = (arithmetic: Scalars<Term, Term>, a: Term, b: Term): Term =>
  a.sort === "Int" ? equal(arithmetic, a, b) : either(arithmetic, a, b, arithmetic.not(b));

export const sameLists = (arithmetic: Scalars<Term, Term>, a: readonly Term[], b: readonly Term[]): Term =>
  a.length === b.length
    ? all(
        arithmetic,
        b.map((term, i) => same(arithmetic, a[i], term)),
      )
    : arithmetic.truth(false);

export const serials = (list: readonly Term[]): string => list.map(({ serial }) => serial).join();

/** An arithmetic whose results are formulas. Its few identities make equal cases come out as equal text. */
export function terms(): Terms {
  const known = new Map<string | number | boolean, Term>();
  const remember = <T extends Term>(key: string | number | boolean, term: T): T => {
    known.set(key, term);
    return term;
  };
  const constant = (value: number | boolean): Term => {
    const sort = typeof value === "number" ? "Int" : "Bool";
    return known.get(value) ?? remember(value, { serial: known.size, sort, op: "constant", value });
  };
  const unknown = (sort: Term["sort"], kind: string, name: string, range: Range): Term & Unknown => {
    const old = known.get(name);
    if (old?.op === "unknown") return old;
    return remember(name, { serial: known.size, sort, op: "unknown", kind, name, range, facts: [] });
  };
  const apply = (sort: Term["sort"], op: Operator, ...args: Term[]): Term => {
    let key: string = op;
    for (const arg of args) key += ` ${arg.serial}`;
    return known.get(key) ?? remember(key, { serial: known.size, sort, op, args });
  };
  const [zero, yes, no] = [0, true, false].map(constant);
  const negates = (a: Term, b: Term): boolean => a.op === "not" && a.args[0] === b;
  const not = (a: Term): Term =>
    a === yes ? no : a === no ? yes : a.op === "not" ? a.args[0] : apply("Bool", "not", a);
  const connective = (op: "and" | "or", neutral: Term, decisive: Term) => (a: Term, b: Term) => {
    if (a === decisive || b === decisive || negates(a, b) || negates(b, a)) return decisive;
    return a === neutral || a === b ? b : b === neutral ? a : apply("Bool", op, a, b);
  };
  const atLeast = (a: Term, b: Term): Term => (a === b ? yes : apply("Bool", ">=", a, b));
  const choose = (condition: Term, a: Term, b: Term): Term =>
    condition === yes || a === b ? a : condition === no ? b : apply("Int", "ite", condition, a, b);

  const arithmetic = arithmeticOf<Term, Term>({
    zero,
    whole: constant,
    add: (a, b) => (a === zero ? b : b === zero ? a : apply("Int", "+", a, b)),
    subtract(a, b) {
      if (a === b) return zero;
      if (a.op === "+" && a.args.includes(b)) return a.args[a.args[0] === b ? 1 : 0];
      return b === zero ? a : apply("Int", "-", a, b);
    },
    times: (a, b) => (a === zero || b === zero ? zero : apply("Int", "*", a, b)),
    // SMT-LIB's div rounds down for a positive divisor.
    divide: (a, b) => choose(atLeast(zero, b), zero, apply("Int", "div", a, b)),
    atLeast,
    choose,
    truth: constant,
    not,
    and: connective("and", yes, no),
    or: connective("or", no, yes),
  });
  const fresh: Terms["fresh"] = (sort, kind, range = {}) =>
    unknown(sort, kind, `${kind}.${known.size}`, range);
  return {
    arithmetic,
    integer: (kind, index = 0, range = {}) => unknown("Int", kind, `${kind}${index}`, range),
    fresh,
    freshFunction(sort, kind) {
      const results = new Map<string, { args: Term[]; result: Term }>();
      return (...args) => {
        const old = results.get(serials(args));
        if (old) return old.result;
        const result = fresh(sort, kind);
        result.at = args;
        for (const earlier of results.values())
          result.facts.push(
            implies(
              arithmetic,
              sameLists(arithmetic, args, earlier.args),
              same(arithmetic, result, earlier.result),
            ),
          );
        results.set(serials(args), { args, result });
        return result;
      };
    },
    given(premises, conclusion) {
      if (premises.length === 0) return conclusion;
      const assumed = fresh("Bool", "given");
      assumed.facts.push(all(arithmetic, [assumed, ...premises]));
      // Not `arithmetic.and`, which would drop the premises of a conclusion that is plainly false.
      return apply("Bool", "and", assumed, conclusion);
    },
  };
}
