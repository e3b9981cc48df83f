// The processes of a demonstration. None outlives its parent, however that ends.
import { fork, type ChildProcess, type Serializable } from "node:child_process";
import { setMaxListeners } from "node:events";
import { InputError } from "../../models/io/input-error.js";

type Word = { warning: string } | { error: string; isInput: boolean } | { result: unknown };

/** A child that is killed is started again, but one that keeps being killed is a fault of its own. */
const MOST_RESTARTS = 100;
const GRACE_MS = 3000;

export class Children {
  /** Rejects when a child fails. */
  readonly failure: Promise<never>;
  private fail: (error: Error) => void = () => undefined;
  private readonly running = new Map<ChildProcess, Promise<void>>();
  private isStopping = false;
  private readonly killAll = (): void => this.running.forEach((_, child) => child.kill("SIGKILL"));

  constructor(private readonly warn: (message: string) => void) {
    this.failure = new Promise((_, reject) => (this.fail = reject));
    this.failure.catch(() => undefined);
    process.on("exit", this.killAll);
  }

  /** Runs a module that calls `serveParent`, and gives it `task`. The name shows in a list of processes. */
  start(
    name: string,
    module: string,
    task: Serializable,
    onResult?: (result: unknown) => void,
    restarts = 0,
  ): void {
    const child = fork(module, [name], { stdio: ["ignore", 2, 2, "ipc"], execArgv: [] });
    child.send(task, () => undefined);
    child.on("error", this.fail);
    child.on("message", (word: Word) => {
      if ("result" in word) onResult?.(word.result);
      else if ("error" in word) this.fail(word.isInput ? new InputError(word.error) : new Error(word.error));
      else if (!this.isStopping) this.warn(word.warning);
    });
    const closed = new Promise<void>((done) =>
      child.on("close", (code, signal) => {
        this.running.delete(child);
        done();
        if (this.isStopping || code === 0) return;
        if (!signal || restarts >= MOST_RESTARTS)
          return this.fail(new Error(`${name} ended with ${signal ?? code}`));
        this.warn(`${name} was ended by ${signal}, and is started again`);
        this.start(name, module, task, onResult, restarts + 1);
      }),
    );
    this.running.set(child, closed);
  }

  /** Asks every child to end, kills those that do not, and waits until all are gone. */
  async stop(): Promise<void> {
    this.isStopping = true;
    for (const child of this.running.keys()) child.send("stop", () => undefined);
    const timer = setTimeout(this.killAll, GRACE_MS);
    await Promise.all(this.running.values());
    clearTimeout(timer);
    process.off("exit", this.killAll);
  }
}

/** The child's side: does the parent's task, and sends back what it returns. */
export function serveParent(
  work: (task: never, signal: AbortSignal, warn: (message: string) => void) => Promise<unknown>,
): void {
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const leave = (word: Word): void => void process.send?.(word, () => process.exit(0));
  // The channel closes even when the parent is killed.
  process.on("disconnect", () => process.exit(0));
  if (!process.connected) process.exit(0);
  // Ctrl-C reaches the whole group, and the parent ends its children in order.
  process.on("SIGINT", () => undefined);
  process.on("message", (task) => {
    if (task === "stop") return stopping.abort();
    work(task as never, stopping.signal, (warning) => process.send?.({ warning }, () => undefined)).then(
      (result) => leave({ result: result ?? null }),
      (error: Error) => {
        const isInput = error instanceof InputError;
        leave({ error: isInput ? error.message : String(error.stack), isInput });
      },
    );
  });
}
