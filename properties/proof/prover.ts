import { createHash } from "node:crypto";
import { memo } from "./memo.js";
import type { Scheduler } from "./scheduler.js";
import { queryOf, type Query } from "./smtlib.js";
import type { Answer, Solver } from "./solver.js";
import type { Term } from "./terms.js";

const digest = (text: string): string => createHash("sha256").update(text).digest("base64");

/** Receives each query as a complete SMT-LIB script, with a relative file name for it. */
export type QuerySink = (file: string, script: string) => void;

/** A sentence, and what makes its statement: a formula for Z3, or the result of a check on fixed cases. */
export type Lemma = readonly [sentence: string, build: () => Term | boolean];

/** Turns statements into queries, and solves each distinct query once. */
export class Prover {
  private readonly answers = new Map<string, Promise<Answer>>();
  private readonly counts = new Map<string, number>();
  /** Many queries assume the same. */
  private readonly assumed = memo<Promise<Answer>>();

  constructor(
    readonly solver: Pick<Solver, "check">,
    readonly scheduler: Scheduler,
    readonly sink?: QuerySink,
  ) {}

  /** `unsat` means that the statement holds, and that what it assumes can be met. */
  prove(topic: string, statement: Term, isWanted?: () => boolean): Promise<Answer> {
    const query = queryOf(statement);
    const key = `${topic} ${digest(query.negation)}`;
    const answer = this.answers.get(key) ?? this.solve(topic, query, isWanted);
    this.answers.set(key, answer);
    return answer;
  }

  /** Nothing if all the lemmas hold; otherwise what is known of the first that does not. */
  async gapIn(topic: string, lemmas: Iterable<Lemma>): Promise<string | undefined> {
    const gaps: Promise<string | undefined>[] = [];
    let hasFailed = false;
    for (const [sentence, build] of lemmas) {
      const { answer } = await this.scheduler.run(topic, () => ({ answer: this.attempt(topic, build) }));
      const gap = answer.then((it) => {
        if (it.status === "unsat") return undefined;
        hasFailed = true;
        return it.status === "sat"
          ? `it is false that ${sentence}`
          : `not proved that ${sentence}: ${it.reason}`;
      });
      // An error is thrown below, where the gaps are awaited.
      gap.catch(() => undefined);
      gaps.push(gap);
      await Promise.resolve();
      if (hasFailed) break;
    }
    for (const gap of gaps) if (await gap) return gap;
    return undefined;
  }

  /** How many distinct queries the topic has needed. */
  queries(topic: string): number {
    return this.counts.get(topic) ?? 0;
  }

  private attempt(topic: string, build: Lemma[1]): Promise<Answer> {
    try {
      const statement = build();
      if (typeof statement !== "boolean") return this.prove(topic, statement);
      return Promise.resolve(statement ? { status: "unsat" } : { status: "sat", model: {} });
    } catch (error) {
      return Promise.resolve({ status: "unknown", reason: `the code throws ${String(error)}` });
    }
  }

  private async solve(
    topic: string,
    { assumptions, negation }: Query,
    isWanted?: () => boolean,
  ): Promise<Answer> {
    this.counts.set(topic, this.queries(topic) + 1);
    const file = `${topic}-${String(this.queries(topic)).padStart(5, "0")}.smt2`;
    const answer = await this.solver.check(negation, topic, isWanted);
    this.write(file, negation, answer);
    if (answer.status !== "unsat") return answer;
    const assumed = await this.assumed(digest(assumptions), () => this.solver.check(assumptions, topic));
    this.write(`assumptions/${file}`, assumptions, assumed);
    if (assumed.status === "unsat")
      return { status: "unknown", reason: "its assumptions contradict each other" };
    return assumed.status === "sat" ? answer : assumed;
  }

  private write(file: string, text: string, { status }: Answer): void {
    this.sink?.(file, `(set-info :smt-lib-version 2.6)\n(set-info :status ${status})\n${text}(check-sat)\n`);
  }
}
