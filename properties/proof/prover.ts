import { createHash } from "node:crypto";
import { queryOf, type Query } from "./smtlib.js";
import type { Answer, Solver } from "./solver.js";
import type { Term } from "./terms.js";

/** Receives each query as a complete SMT-LIB script, with a relative file name for it. */
export type QuerySink = (file: string, script: string) => void;

/** Turns statements into queries, and solves each distinct query once. */
export class Prover {
  private readonly answers = new Map<string, Promise<Answer>>();
  private readonly counts = new Map<string, number>();

  constructor(
    readonly solver: Solver,
    private readonly sink?: QuerySink,
  ) {}

  /** `unsat` means that the statement holds, and that what it assumes can be met. */
  prove(topic: string, statement: Term, isWanted?: () => boolean): Promise<Answer> {
    const query = queryOf(statement);
    const key = `${topic} ${createHash("sha256").update(query.negation).digest("base64")}`;
    const answer = this.answers.get(key) ?? this.solve(topic, query, isWanted);
    this.answers.set(key, answer);
    return answer;
  }

  /** How many distinct queries the topic has needed. */
  queries(topic: string): number {
    return this.counts.get(topic) ?? 0;
  }

  private async solve(
    topic: string,
    { assumptions, negation }: Query,
    isWanted?: () => boolean,
  ): Promise<Answer> {
    this.counts.set(topic, this.queries(topic) + 1);
    const file = `${topic}-${String(this.queries(topic)).padStart(5, "0")}.smt2`;
    const answer = await this.ask(file, negation, isWanted);
    if (answer.status !== "unsat") return answer;
    const assumed = await this.ask(`assumptions/${file}`, assumptions);
    if (assumed.status === "unsat")
      return { status: "unknown", reason: "its assumptions contradict each other" };
    return assumed.status === "sat" ? answer : assumed;
  }

  private async ask(file: string, text: string, isWanted?: () => boolean): Promise<Answer> {
    const answer = await this.solver.check(text, isWanted);
    this.sink?.(
      file,
      `(set-info :smt-lib-version 2.6)\n(set-info :status ${answer.status})\n${text}(check-sat)\n`,
    );
    return answer;
  }
}
