import { Worker, type WorkerOptions } from "node:worker_threads";

export interface PoolOptions<Message, Answer> extends WorkerOptions {
  /** It posts `"ready"` once, and then answers each message in turn. */
  readonly module: string;
  readonly workers: number;
  /** Jobs sent to a thread at once, so that it has work while this one is busy. */
  readonly ahead: number;
  /** Seconds for one job. */
  readonly timeout?: number;
  /** Which of the waiting jobs a thread gets that has `sent` ones, or -1 for none yet. By default the first. */
  readonly pick?: (
    waiting: readonly PoolJob<Message, Answer>[],
    sent: readonly PoolJob<Message, Answer>[],
  ) => number;
  /** What a job gets that has no answer. */
  readonly otherwise: (why: Error | "stopped" | "late" | "withdrawn") => Answer;
}

export interface PoolJob<Message, Answer> {
  readonly message: Message;
  readonly resolve: (answer: Answer) => void;
  readonly isWanted?: () => boolean;
}

interface Thread<Message, Answer> {
  readonly worker: Worker;
  /** Sent and not yet answered; the first is under way. */
  readonly jobs: PoolJob<Message, Answer>[];
  ready: boolean;
  watchdog?: NodeJS.Timeout;
}

/** Threads that start as work comes. One that fails, or overruns its time, is replaced. */
export class WorkerPool<Message, Answer> {
  private readonly threads = new Set<Thread<Message, Answer>>();
  private readonly waiting: PoolJob<Message, Answer>[] = [];
  private readonly stopping: Promise<number>[] = [];
  private closed = false;

  constructor(private readonly options: PoolOptions<Message, Answer>) {}

  run(message: Message, isWanted?: () => boolean): Promise<Answer> {
    return new Promise((resolve) => {
      this.waiting.push({ message, resolve, isWanted });
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const thread of this.threads) this.stop(thread);
    await Promise.all(this.stopping);
  }

  private dispatch(): void {
    const { workers, ahead, pick, otherwise } = this.options;
    while (this.waiting.length > 0 && !this.closed) {
      let thread = [...this.threads].sort((a, b) => a.jobs.length - b.jobs.length).at(0);
      if (!thread || (thread.jobs.length > 0 && this.threads.size < workers)) thread = this.start();
      const index = thread.jobs.length >= ahead ? -1 : (pick?.(this.waiting, thread.jobs) ?? 0);
      if (index < 0) break;
      const [job] = this.waiting.splice(index, 1);
      if (job.isWanted?.() === false) job.resolve(otherwise("withdrawn"));
      else {
        thread.worker.postMessage(job.message);
        if (thread.jobs.push(job) === 1) this.watch(thread);
      }
    }
  }

  private start(): Thread<Message, Answer> {
    const worker = new Worker(this.options.module, this.options);
    const thread: Thread<Message, Answer> = { worker, jobs: [], ready: false };
    worker.on("message", (message: Answer | "ready") => {
      if (!this.threads.has(thread)) return;
      if (message === "ready") thread.ready = true;
      else thread.jobs.shift()?.resolve(message);
      this.watch(thread);
      this.dispatch();
    });
    worker.on("error", (error) => this.abandon(thread, error));
    worker.on("exit", () => this.abandon(thread, "stopped"));
    this.threads.add(thread);
    return thread;
  }

  private watch(thread: Thread<Message, Answer>): void {
    clearTimeout(thread.watchdog);
    const [{ timeout }, [job]] = [this.options, thread.jobs];
    if (!thread.ready || !job || timeout === undefined) return;
    // If the main thread was busy, the answer may have arrived unread. `setImmediate` lets it be read before the job
    // expires.
    const expire = (): void => void (thread.jobs[0] === job && this.abandon(thread, "late"));
    thread.watchdog = setTimeout(() => setImmediate(expire), timeout * 1000);
  }

  private abandon(thread: Thread<Message, Answer>, why: Error | "stopped" | "late"): void {
    if (!this.threads.has(thread)) return;
    this.stop(thread);
    // If the thread never started, all its jobs fail. Otherwise only the one that was running does.
    for (const job of thread.jobs.splice(0, thread.ready ? 1 : Infinity))
      job.resolve(this.options.otherwise(why));
    this.waiting.unshift(...thread.jobs);
    this.dispatch();
  }

  private stop(thread: Thread<Message, Answer>): void {
    clearTimeout(thread.watchdog);
    this.threads.delete(thread);
    this.stopping.push(thread.worker.terminate());
  }
}
