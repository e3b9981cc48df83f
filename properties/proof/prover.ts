import { createHash } from "node:crypto";
import { memo } from "./memo.js";
import type { Scheduler } from "./scheduler.js";
import { fileOf, scriptOf } from "./script.js";
import { queryOf, type Query } from "./smtlib.js";
import type { Answer, Solver } from "./solver.js";
import type { Term } from "./terms.js";

const digest = (text: string): string => createHash("sha256").update(text).digest("hex");

/** Receives each query as a complete SMT-LIB script, with a relative file name for it. */
export type QuerySink = (file: string, script: string) => void;

/** A sentence, and what builds its formula for Z3. */
export type Lemma = readonly [sentence: string, build: () => Term];

/** What a proof needs of the kernel: a lemma, or a test on fixed cases, which gives its result in place of a formula. */
export type Obligation = readonly [sentence: string, build: () => Term | boolean];

/** A file of SMT-LIB, with Z3's answer to it. */
export interface WrittenScript {
  readonly file: string;
  readonly answer: Answer["status"];
  readonly sha256: string;
}

export interface AskedQuery extends WrittenScript {
  readonly topic: string;
  /** What holds if the answer is `unsat`. */
  readonly statement: string;
  /** The other statements of its topic that come to the very same query. */
  readonly also: readonly string[];
  /** After `unsat`, the query whether its assumptions can hold. */
  readonly assumptions?: WrittenScript;
}

/** Turns statements into queries, and solves each distinct query once. */
export class Prover {
  /** What the sink has been given. */
  readonly written: AskedQuery[] = [];
  /** What was found true on fixed cases, with no query. */
  readonly tested: { topic: string; sentence: string }[] = [];
  /** By topic and text: the answer, and the statements that it is the answer to. */
  private readonly asked = new Map<string, { answer: Promise<Answer>; also: string[] }>();
  private readonly counts = new Map<string, number>();
  /** Many queries assume the same. */
  private readonly assumed = memo<Promise<Answer>>();

  constructor(
    readonly solver: Pick<Solver, "check">,
    readonly scheduler: Scheduler,
    readonly sink?: QuerySink,
  ) {}

  /** `unsat` means that the statement holds, and that what it assumes can be met. `sentence` says it in words. */
  prove(topic: string, statement: Term, sentence = topic, isWanted?: () => boolean): Promise<Answer> {
    return this.ask(topic, statement, sentence, isWanted).answer;
  }

  /** Nothing if all the obligations are met; otherwise what is known of the first that does not. */
  async gapIn(topic: string, obligations: Iterable<Obligation>): Promise<string | undefined> {
    const gaps: Promise<string | undefined>[] = [];
    let hasFailed = false;
    for (const [sentence, build] of obligations) {
      const { answer } = await this.scheduler.run(topic, () => ({
        answer: this.attempt(topic, sentence, build),
      }));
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

  private ask(
    topic: string,
    statement: Term,
    sentence: string,
    isWanted?: () => boolean,
  ): { answer: Promise<Answer>; also?: string[] } {
    const query = queryOf(statement);
    const key = `${topic} ${digest(query.negation)}`;
    const earlier = this.asked.get(key);
    if (earlier) return earlier;
    const also: string[] = [];
    const answer = this.solve({ topic, statement: sentence, also }, query, isWanted);
    this.asked.set(key, { answer, also });
    return { answer };
  }

  private attempt(topic: string, sentence: string, build: Obligation[1]): Promise<Answer> {
    try {
      const statement = build();
      if (typeof statement !== "boolean") {
        const { answer, also } = this.ask(topic, statement, sentence);
        also?.push(sentence);
        return answer;
      }
      if (statement) this.tested.push({ topic, sentence });
      return Promise.resolve(statement ? { status: "unsat" } : { status: "sat", model: {} });
    } catch (error) {
      return Promise.resolve({ status: "unknown", reason: `the code throws ${String(error)}` });
    }
  }

  private async solve(
    about: Pick<AskedQuery, "topic" | "statement" | "also">,
    query: Query,
    isWanted?: () => boolean,
  ): Promise<Answer> {
    const { topic, statement } = about;
    const { assumptions, negation } = query;
    const number = this.queries(topic) + 1;
    this.counts.set(topic, number);
    const answer = await this.solver.check(negation, topic, isWanted);
    const assumed =
      answer.status === "unsat"
        ? await this.assumed(digest(assumptions), () => this.solver.check(assumptions, topic))
        : undefined;
    if (this.sink) {
      const file = fileOf(topic, number, statement);
      this.written.push({
        ...about,
        ...this.write(file, scriptOf(query, "negation", statement, answer), answer),
        assumptions:
          assumed &&
          this.write(`assumptions/${file}`, scriptOf(query, "assumptions", statement, assumed), assumed),
      });
    }
    if (assumed?.status === "unsat")
      return { status: "unknown", reason: "its assumptions contradict each other" };
    return assumed?.status === "unknown" ? assumed : answer;
  }

  private write(file: string, script: string, { status }: Answer): WrittenScript {
    this.sink?.(file, script);
    return { file, answer: status, sha256: digest(script) };
  }
}
