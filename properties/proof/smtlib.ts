import { canonical, operandsFirst, type Node } from "./canonical.js";
import type { Term, Unknown } from "./terms.js";
import { nameOfKind } from "./unknowns.js";

/** A statement to prove, as SMT-LIB 2.6 commands. Neither text ends in `(check-sat)`. */
export interface Query {
  /** What is assumed. A proof counts only if this is satisfiable. */
  readonly assumptions: string;
  /** The assumptions and the statement's negation. Unsatisfiable means proved. */
  readonly negation: string;
  /** Each unknown of the query, by its name in the text. */
  readonly unknowns: ReadonlyMap<string, Term & Unknown>;
}

export const literal = (value: number | boolean): string =>
  typeof value === "number" && value < 0 ? `(- ${-value})` : String(value);

const isNonLinear = ({ term, args }: Node): boolean =>
  term.op === "div" || (term.op === "*" && args.every((arg) => arg.term.op !== "constant"));

function declare({ sort, range: { min, max } }: Term & Unknown, name: string): string {
  const low = min === undefined ? "" : `(assert (>= ${name} ${literal(min)}))\n`;
  const high = max === undefined ? "" : `(assert (<= ${name} ${literal(max)}))\n`;
  return `(declare-const ${name} ${sort})\n${low}${high}`;
}

/** Names are given in order of first use, so statements that differ only in names give the same text. */
export function queryOf(statement: Term): Query {
  const { root, facts } = canonical(statement);
  const printed = new Map<Node, string>();
  const unknowns = new Map<string, Term & Unknown>();
  const counts = new Map<string, number>();
  const ids: string[] = [];
  let logic = "QF_LIA";
  let declarations = "";
  // Shared terms are bound with let. With define-fun, Z3 would put each of them in its models.
  const bindings: string[] = [];
  const define = (node: Node): string => {
    const { term, args } = node;
    if (term.op === "constant") return literal(term.value);
    if (term.op === "unknown") {
      const stem = nameOfKind(term.kind);
      const name = `${stem}_${counts.get(stem) ?? 0}`;
      counts.set(stem, (counts.get(stem) ?? 0) + 1);
      unknowns.set(name, term);
      declarations += declare(term, name);
      if (term.kind === "id") {
        for (const other of ids) declarations += `(assert (distinct ${name} ${other}))\n`;
        ids.push(name);
      }
      return name;
    }
    if (isNonLinear(node)) logic = "QF_NIA";
    const application = `(${term.op} ${args.map((arg) => printed.get(arg)).join(" ")})`;
    if (args.every((arg) => arg.args.length === 0)) return application;
    const name = `t${printed.size}`;
    bindings.push(`(let ((${name} ${application}))\n`);
    return name;
  };
  const print = (top: Node): string => {
    for (const node of operandsFirst([top], (it) => (printed.has(it) ? [] : it.args)))
      if (!printed.has(node)) printed.set(node, define(node));
    return printed.get(top) as string;
  };

  const assertion = (parts: string[]): string => {
    const body = parts.length > 1 ? `(and ${parts.join(" ")})` : (parts[0] ?? "true");
    return `(assert\n${bindings.join("")}${body}${")".repeat(bindings.length)})\n`;
  };
  const assumed = facts.map(print);
  const assumptions = assertion(assumed);
  const negation = assertion([...assumed, `(not ${print(root)})`]);
  const head = `(set-logic ${logic})\n${declarations}`;
  return { assumptions: head + assumptions, negation: head + negation, unknowns };
}
