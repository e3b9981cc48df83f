// A query as a file that a person can read, and that any solver can check.
import type { Query } from "./smtlib.js";
import type { Answer } from "./solver.js";
import type { Term } from "./terms.js";
import { meaningOfKind, nameOfKind } from "./unknowns.js";

/** A user's text must not end its comment. */
const comment = (text: string): string => `; ${text.replace(/[^ -~]+/g, " ")}\n`;

/** A line for each kind of unknown, and one for each unknown that is a function's value. */
function legendOf({ unknowns }: Query): string[] {
  const names = new Map<Term, string>([...unknowns].map(([name, term]) => [term, name]));
  const spell = (term: Term, depth: number): string => {
    if (term.op === "constant") return `${term.value}`;
    if (term.op === "unknown") return names.get(term) ?? nameOfKind(term.kind);
    return depth === 0 ? "..." : `(${term.op} ${term.args.map((arg) => spell(arg, depth - 1)).join(" ")})`;
  };
  const kinds = new Set([...unknowns.values()].map(({ kind }) => kind));
  return [...kinds].flatMap((kind) => [
    `${nameOfKind(kind)}_N: ${meaningOfKind(kind) ?? kind}`,
    ...[...unknowns].flatMap(([name, { kind: own, at }]) =>
      own === kind && at ? `  ${name} is its value at ${at.map((arg) => spell(arg, 2)).join(", ")}` : [],
    ),
  ]);
}

const ASKS = {
  negation: "This asks for a case in which that fails, so the answer unsat proves it.",
  assumptions: "This asks whether what that assumes can hold at all, so the answer must be sat.",
};

export function scriptOf(query: Query, part: keyof typeof ASKS, statement: string, answer: Answer): string {
  const head = [`Statement: ${statement}`, ASKS[part], ...legendOf(query)].map(comment).join("");
  return `${head}(set-info :smt-lib-version 2.6)\n(set-info :status ${answer.status})\n${query[part]}(check-sat)\n`;
}

const MOST_WORDS = 12;

/** Such as `contract-00017-the-better-set-is-kept.smt2`. */
export function fileOf(topic: string, number: number, statement: string): string {
  const words = statement.toLowerCase().match(/[a-z0-9]{1,20}/g) ?? [];
  return `${[topic, String(number).padStart(5, "0"), ...words.slice(0, MOST_WORDS)].join("-")}.smt2`;
}
