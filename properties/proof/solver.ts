import { createRequire } from "node:module";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import * as Effect from "effect/Effect";

/** Only `unsat` proves anything. A time-out or an error is `unknown`. */
export type Answer =
  | { readonly status: "unsat" }
  | { readonly status: "sat"; readonly model: Readonly<Record<string, string>> }
  | { readonly status: "unknown"; readonly reason: string };

export type WorkerMessage = Answer | "ready";

export interface SolverOptions {
  readonly workers: number;
  /** Seconds for one query. */
  readonly timeout: number;
}

interface Job {
  readonly text: string;
  readonly resolve: (answer: Answer) => void;
  readonly isWanted?: () => boolean;
}

interface Thread {
  readonly worker: Worker;
  /** Sent and not yet answered; the first is being solved. */
  readonly jobs: Job[];
  ready: boolean;
  watchdog?: NodeJS.Timeout;
}

/** Jobs sent ahead to a thread, so that it has work while this one builds queries. */
const AHEAD = 6;

/** Z3 on several threads. They start as work comes, and one that overruns its time is replaced. */
export class Solver {
  private readonly threads = new Set<Thread>();
  private readonly waiting: Job[] = [];
  private readonly stopping: Promise<number>[] = [];
  private wake: (() => void)[] = [];
  private closed = false;

  constructor(private readonly options: SolverOptions) {}

  /** A query that may be withdrawn waits behind those that may not, and is answered `unknown` if it is. */
  check(text: string, isWanted?: () => boolean): Promise<Answer> {
    return new Promise((resolve) => {
      this.waiting[isWanted ? "push" : "unshift"]({ text, resolve, isWanted });
      this.dispatch();
    });
  }

  /** Lets answers come in, and waits while the backlog is long. */
  async breathe(): Promise<void> {
    await nextTurn();
    while (this.waiting.length > AHEAD * this.options.workers)
      await new Promise<void>((resolve) => this.wake.push(resolve));
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const thread of this.threads) this.stop(thread);
    await Promise.all(this.stopping);
  }

  private dispatch(): void {
    while (this.waiting.length > 0 && !this.closed) {
      let thread = [...this.threads].sort((a, b) => a.jobs.length - b.jobs.length).at(0);
      if (!thread || (thread.jobs.length > 0 && this.threads.size < this.options.workers))
        thread = this.start();
      if (thread.jobs.length >= AHEAD) break;
      const [job] = this.waiting.splice(0, 1);
      if (job.isWanted?.() === false) {
        job.resolve({ status: "unknown", reason: "the query was withdrawn" });
        continue;
      }
      thread.worker.postMessage(job.text);
      if (thread.jobs.push(job) === 1) this.watch(thread);
    }
    for (const resolve of this.wake.splice(0)) resolve();
  }

  private start(): Thread {
    const worker = new Worker(createRequire(import.meta.url).resolve("#z3-worker"), { execArgv: [] });
    const thread: Thread = { worker, jobs: [], ready: false };
    worker.on("message", (message: WorkerMessage) => {
      if (!this.threads.has(thread)) return;
      if (message === "ready") thread.ready = true;
      else thread.jobs.shift()?.resolve(message);
      this.watch(thread);
      this.dispatch();
    });
    worker.on("error", (error) => this.abandon(thread, `Z3 failed: ${error.message}`));
    worker.on("exit", () => this.abandon(thread, "Z3 stopped"));
    this.threads.add(thread);
    return thread;
  }

  private watch(thread: Thread): void {
    clearTimeout(thread.watchdog);
    if (!thread.ready || thread.jobs.length === 0) return;
    const { timeout } = this.options;
    const [job] = thread.jobs;
    // If this thread was busy, the answer may be in already. It is read before an immediate runs.
    const expire = (): void => {
      if (thread.jobs[0] === job) this.abandon(thread, `a query took over ${timeout} s`);
    };
    thread.watchdog = setTimeout(() => setImmediate(expire), timeout * 1000);
  }

  private abandon(thread: Thread, reason: string): void {
    if (!this.threads.has(thread)) return;
    this.stop(thread);
    // A thread that never started has failed all its jobs; otherwise only the first is to blame.
    for (const job of thread.jobs.splice(0, thread.ready ? 1 : Infinity))
      job.resolve({ status: "unknown", reason });
    this.waiting.unshift(...thread.jobs);
    this.dispatch();
  }

  private stop(thread: Thread): void {
    clearTimeout(thread.watchdog);
    this.threads.delete(thread);
    this.stopping.push(thread.worker.terminate());
  }
}

/** Runs `use` with a solver whose threads end with it, however it ends. */
export function withSolver<A>(options: SolverOptions, use: (solver: Solver) => Promise<A>): Promise<A> {
  return Effect.runPromise(
    Effect.acquireUseRelease(
      Effect.sync(() => new Solver(options)),
      (solver) => Effect.tryPromise({ try: () => use(solver), catch: (error) => error }),
      (solver) => Effect.promise(() => solver.close()),
    ),
  );
}
