// An arithmetic whose values are Lean expressions: `Int` for a number, and `Prop` for a truth value.

/** A value that shows nothing of itself, so that code which branches on it or computes with it fails. */
class Expression {
  #text;

  constructor(text) {
    this.#text = text;
  }

  static textOf(value) {
    if (value instanceof Expression) return value.#text;
    throw new TypeError(`expected a value of the arithmetic, got ${typeof value} ${JSON.stringify(value)}`);
  }

  [Symbol.toPrimitive]() {
    throw new TypeError("the kernel computes outside the arithmetic");
  }
}

export const { textOf } = Expression;

/** A variable, or any Lean text that needs no brackets. */
export const named = (text) => new Expression(text);

/** The template's text in brackets, with its expressions put in. */
export const lean = (parts, ...values) => named(`(${String.raw(parts, ...values.map(textOf))})`);

/** The kernel's `Scalars`. A file that uses `choose` opens `Classical`. */
export const printer = {
  zero: named("(0 : Int)"),
  whole: (value) => named(`(${BigInt(value)} : Int)`),
  add: (a, b) => lean`${a} + ${b}`,
  subtract: (a, b) => lean`${a} - ${b}`,
  times: (a, b) => lean`${a} * ${b}`,
  // Lean's division of integers rounds down when the divisor is positive.
  divide: (a, b) => lean`if ${b} > 0 then ${a} / ${b} else 0`,
  atLeast: (a, b) => lean`${a} ≥ ${b}`,
  choose: (condition, a, b) => lean`if ${condition} then ${a} else ${b}`,
  truth: (value) => named({ true: "True", false: "False" }[value]),
  not: (a) => lean`¬${a}`,
  and: (a, b) => lean`${a} ∧ ${b}`,
  or: (a, b) => lean`${a} ∨ ${b}`,
};
