import { createRequire } from "node:module";
import { WorkerPool, type PoolJob } from "../../models/io/worker-pool.js";
import { compiledZ3, type Z3Data } from "./z3-module.js";

/** Only `unsat` proves anything. A time-out or an error is `unknown`. */
export type Answer =
  | { readonly status: "unsat" }
  | { readonly status: "sat"; readonly model: Readonly<Record<string, string>> }
  | { readonly status: "unknown"; readonly reason: string };

export interface SolverRequest {
  /** SMT-LIB. */
  readonly text: string;
  readonly topic: string;
}

export interface TimedAnswer {
  readonly answer: Answer;
  readonly milliseconds: number;
}

export interface SolverOptions {
  readonly workers: number;
  /** Seconds for one query. */
  readonly timeout: number;
}

/** Queries sent ahead to a thread, so that it has work while this one builds more. */
const AHEAD = 12;
/** A topic whose last query took more milliseconds than this is not sent ahead, where it would hold others up. */
const QUICK = 200;

/** Z3 on several threads. The topic that has had least of their time goes first. */
export class Solver {
  private readonly pool: WorkerPool<SolverRequest, TimedAnswer>;
  /** The milliseconds that each topic has had, in all and for its last query. */
  private readonly spent = new Map<string, { total: number; last: number }>();
  private readonly workerData: Z3Data = {};

  constructor({ workers, timeout }: SolverOptions) {
    const reasons = {
      late: `a query took over ${timeout} s`,
      stopped: "Z3 stopped",
      withdrawn: "the query was withdrawn",
    };
    this.pool = new WorkerPool({
      module: createRequire(import.meta.url).resolve("#z3-worker"),
      workers,
      timeout,
      ahead: AHEAD,
      execArgv: [],
      workerData: this.workerData,
      pick: (waiting, sent) => this.pick(waiting, sent),
      otherwise: (why) => ({
        answer: {
          status: "unknown",
          reason: why instanceof Error ? `Z3 failed: ${why.message}` : reasons[why],
        },
        milliseconds: why === "withdrawn" ? 0 : 1000 * timeout,
      }),
    });
  }

  /** A query that is no longer wanted is answered `unknown`. */
  async check(text: string, topic = "", isWanted?: () => boolean): Promise<Answer> {
    this.workerData.z3 ??= await compiledZ3().catch(() => undefined);
    const { answer, milliseconds } = await this.pool.run({ text, topic }, isWanted);
    this.spent.set(topic, { total: (this.spent.get(topic)?.total ?? 0) + milliseconds, last: milliseconds });
    return answer;
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private pick(
    waiting: readonly PoolJob<SolverRequest, TimedAnswer>[],
    sent: readonly PoolJob<SolverRequest, TimedAnswer>[],
  ): number {
    const isSlow = ({ message }: PoolJob<SolverRequest, TimedAnswer>): boolean =>
      (this.spent.get(message.topic)?.last ?? 0) > QUICK;
    if (sent.some(isSlow)) return -1;
    let [best, least] = [-1, Infinity];
    waiting.forEach((job, index) => {
      const total = this.spent.get(job.message.topic)?.total ?? 0;
      if (total < least && (sent.length === 0 || !isSlow(job))) [best, least] = [index, total];
    });
    return best;
  }
}
