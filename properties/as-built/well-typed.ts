import type { Scalars } from "../../kernel/index.js";
import type { Term } from "../proof/terms.js";

/**
 * The same arithmetic, which throws on an operand of the wrong kind. Numbers and terms would treat one differently:
 * `undefined` is at least itself as a term, and not as a number.
 */
export function wellTyped(arithmetic: Scalars<Term, Term>): Scalars<Term, Term> {
  const checked =
    <Args extends unknown[]>(operation: (...args: Args) => Term, kinds: string) =>
    (...args: Args): Term => {
      const found = args.map((arg) => (arg as Term | undefined)?.sort ?? typeof arg).join(" ");
      if (found !== kinds) throw new TypeError(`expected operands of the kinds ${kinds}, got ${found}`);
      return operation(...args);
    };
  const binary = (
    name: "add" | "subtract" | "times" | "divide" | "atLeast" | "and" | "or",
    kinds = "Int Int",
  ): Scalars<Term, Term>["add"] => checked((a: Term, b: Term) => arithmetic[name](a, b), kinds);
  return {
    zero: arithmetic.zero,
    whole: checked((value: number) => arithmetic.whole(value), "number"),
    truth: checked((value: boolean) => arithmetic.truth(value), "boolean"),
    not: checked((a: Term) => arithmetic.not(a), "Bool"),
    choose: checked(
      (condition: Term, a: Term, b: Term) => arithmetic.choose(condition, a, b),
      "Bool Int Int",
    ),
    add: binary("add"),
    subtract: binary("subtract"),
    times: binary("times"),
    divide: binary("divide"),
    atLeast: binary("atLeast"),
    and: binary("and", "Bool Bool"),
    or: binary("or", "Bool Bool"),
  };
}
