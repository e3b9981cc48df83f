// A claim of the form "if a, then b" is true and says nothing when `a` can never hold. The conditions are read
// from the recording, since a builder of terms folds the plainest of them away.
import { usersFrames } from "../../models/user-mechanism/own-code.js";
import type { Call, ClaimRecording } from "./claim-recording.js";

export interface Condition {
  /** The same for each time that the claim's code comes by one way to one implication, as in a loop. */
  readonly key: string;
  readonly place?: string;
  /** The condition holds if all these do: its own token, and those of the conditions round it. */
  readonly tokens: readonly unknown[];
}

/** The conditions of the implications that the claim asserts: `or(not(a), b)` in any order, and `not(and(a, not(b)))`. */
export function conditionsOf({ calls, result }: ClaimRecording): Condition[] {
  const makers = new Map(calls.map((call) => [call.result, call]));
  /** What a nest of one connective joins, from left to right. */
  const operands = (op: string, token: unknown): unknown[] => {
    const found = new Set<unknown>();
    for (const waiting = [token]; waiting.length > 0;) {
      const it = waiting.pop();
      const call = makers.get(it);
      if (call?.op === op && !found.has(it)) waiting.push(call.args[1], call.args[0]);
      found.add(it);
    }
    return [...found].filter((it) => makers.get(it)?.op !== op);
  };
  /** The `not` inside `above` is none that the claim's author wrote. */
  const negation = (token: unknown): Call | undefined => {
    const call = makers.get(token);
    return call?.op === "not" && !/^ +at (\S+\.)?above /m.test(call.site?.stack ?? "") ? call : undefined;
  };

  const conditions: Condition[] = [];
  function add({ site }: Call, outer: readonly unknown[], token: unknown): readonly unknown[] {
    const frames = usersFrames(site as Error);
    const tokens = [...outer, token];
    conditions.push({ key: JSON.stringify(frames), place: frames[0]?.place, tokens });
    return tokens;
  }
  function visit(token: unknown, outer: readonly unknown[]): void {
    for (const part of operands("and", token)) {
      const denial = negation(part);
      const denied = denial && makers.get(denial.args[0]);
      if (denial && denied?.op === "and") {
        const conclusion = negation(denied.args[1]);
        if (conclusion) visit(conclusion.args[0], add(denial, outer, denied.args[0]));
      } else if (makers.get(part)?.op === "or") {
        const options = operands("or", part);
        // In implies(a, not(b)), b is no condition.
        const premises = options
          .flatMap((it) => negation(it) ?? [])
          .filter((it, k) => k === 0 || it.result !== options.at(-1));
        const tokens = premises.reduce((soFar, it) => add(it, soFar, it.args[0]), outer);
        const rest = options.filter(
          (it) => !premises.some(({ result }) => result === it) && makers.get(it)?.op !== "truth",
        );
        if (rest.length === 1) visit(rest[0], tokens);
      }
    }
  }
  visit(result, []);
  return conditions;
}

/** What to add to the scope of a proof, if of `all` the claim's conditions those in `never` cannot hold. */
export function remarkOn(never: readonly Condition[], all: number): string {
  if (never.length === 0) return "";
  const places = [...new Set(never.flatMap(({ place }) => place ?? []))];
  const where = places.length > 0 ? ` (${places.join("; ")})` : "";
  return all === 1
    ? `; its condition can never hold in this scope${where}`
    : `; it has a condition that can never hold in this scope${where}`;
}
