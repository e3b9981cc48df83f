// The processes of a run on one machine. None outlives its parent, however that ends.
import { fork, type ChildProcess } from "node:child_process";
import { setMaxListeners } from "node:events";
import { createRequire } from "node:module";
import { InputError } from "../../models/io/input-error.js";
import { clearAbandonedFolders } from "../../models/io/temporary-folder.js";

type ChildMessage = { warning: string } | { error: string; isInput: boolean } | { result: unknown };

/** A child that is killed is started again, up to this many times. After that the run fails. */
const MOST_RESTARTS = 100;
const GRACE_MS = 3000;

export class Children {
  private readonly running = new Map<ChildProcess, Promise<void>>();
  private isStopping = false;
  private readonly killAll = (): void => this.running.forEach((_, child) => child.kill("SIGKILL"));

  /** A child that fails aborts `ending` with its error. */
  constructor(
    private readonly ending: AbortController,
    private readonly warn: (message: string) => void,
  ) {
    process.on("exit", this.killAll);
  }

  /** Runs a role in a process of its own, and resolves with its result. The name shows in a list of processes. */
  start<Result>(name: string, role: object): Promise<Result> {
    return new Promise((done) => this.fork(name, role, done as (result: unknown) => void, 0));
  }

  kill(name: string): void {
    for (const child of this.running.keys()) if (child.spawnargs.at(-1) === name) child.kill("SIGKILL");
  }

  private fork(name: string, role: object, onResult: (result: unknown) => void, restarts: number): void {
    const module = createRequire(import.meta.url).resolve("#dist/fleet/launch/roles.js");
    const child = fork(module, [name], {
      stdio: ["ignore", 2, 2, "ipc"],
      execArgv: [],
      serialization: "advanced",
    });
    const fail = (error: Error): void => this.ending.abort(error);
    child.send(role, () => undefined);
    child.on("error", fail);
    child.on("message", (message: ChildMessage) => {
      if ("result" in message) onResult(message.result);
      else if ("error" in message)
        fail(message.isInput ? new InputError(message.error) : new Error(message.error));
      else if (!this.isStopping) this.warn(message.warning);
    });
    const closed = new Promise<void>((done) =>
      child.on("close", (code, signal) => {
        this.running.delete(child);
        // A child that was killed, as a slow one is at the end, could not remove its own.
        if (signal) clearAbandonedFolders();
        done();
        if (this.isStopping || this.ending.signal.aborted || code === 0) return;
        if (!signal || restarts >= MOST_RESTARTS)
          return fail(new Error(`${name} ended with ${signal ?? code}`));
        this.warn(`${name} was ended by ${signal}, and is started again`);
        this.fork(name, role, onResult, restarts + 1);
      }),
    );
    this.running.set(child, closed);
  }

  /** Asks every child to end, kills those that do not, and waits until all are gone. */
  async close(): Promise<void> {
    this.isStopping = true;
    for (const child of this.running.keys()) child.send("stop", () => undefined);
    const timer = setTimeout(this.killAll, GRACE_MS);
    await Promise.all(this.running.values());
    clearTimeout(timer);
    process.off("exit", this.killAll);
  }
}

/** The child's side: runs the role that the parent sends, and sends back what it returns. */
export function serveParent(
  work: (role: never, signal: AbortSignal, warn: (message: string) => void) => Promise<unknown>,
): void {
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const leave = (message: ChildMessage): void => void process.send?.(message, () => process.exit(0));
  // The channel closes even when the parent is killed.
  process.on("disconnect", () => process.exit(0));
  if (!process.connected) process.exit(0);
  // A terminal's signals reach the whole group, and the parent ends its children in order.
  for (const name of ["SIGINT", "SIGHUP"]) process.on(name, () => undefined);
  process.on("message", (role) => {
    if (role === "stop") return stopping.abort();
    work(role as never, stopping.signal, (warning) => process.send?.({ warning }, () => undefined)).then(
      (result) => leave({ result }),
      (error: Error) => {
        const isInput = error instanceof InputError;
        leave({ error: isInput ? error.message : String(error.stack), isInput });
      },
    );
  });
}
