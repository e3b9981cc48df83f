import type { Prover } from "./prover.js";
import { literal, queryOf } from "./smtlib.js";
import type { Term } from "./terms.js";

/** The values nearest zero that falsify the statement: the largest first, then each in the order of names. */
export async function smallestModel({ solver }: Prover, statement: Term): Promise<Map<string, number>> {
  const query = queryOf(statement);
  const unknowns = [...query.unknowns]
    .filter(([, { sort }]) => sort === "Int")
    .sort(([, a], [, b]) => (a.name < b.name ? -1 : 1));
  let text = query.negation;
  let model: Readonly<Record<string, string>> = {};
  const allows = async (extra: string): Promise<boolean> => {
    const answer = await solver.check(text + extra);
    if (answer.status === "sat") model = answer.model;
    return answer.status === "sat";
  };
  const valueOf = (name: string): number => Number(model[name] ?? 0);
  async function tighten(names: string[]): Promise<void> {
    const within = (bound: number): string =>
      names.map((name) => `(assert (<= ${literal(-bound)} ${name} ${bound}))\n`).join("");
    const size = (): number =>
      Math.min(2 ** 52, Math.max(0, ...names.map((name) => Math.abs(valueOf(name)))));
    let low = 0;
    while (low < size()) {
      // Small values are likely, so the search climbs from below before it halves.
      const middle = Math.min(2 * low, Math.floor((low + size()) / 2));
      if (!(await allows(within(middle)))) low = middle + 1;
    }
    text += within(size());
  }

  await allows("");
  await tighten(unknowns.filter(([, { kind }]) => kind !== "id").map(([name]) => name));
  for (const [name] of unknowns) {
    await tighten([name]);
    if (valueOf(name) < 0) await allows(`(assert (>= ${name} 0))\n`);
    text += `(assert (= ${name} ${literal(valueOf(name))}))\n`;
  }
  return new Map(unknowns.map(([name, unknown]) => [unknown.name, valueOf(name)]));
}
