import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import { InputError } from "../../models/io/input-error.js";
import { linesOf } from "../../models/io/lines.js";

/** A program did not keep to one line in, one line out. */
export interface ProtocolBreach {
  readonly kind: "hang" | "buffering" | "crash" | "noise";
  readonly message: string;
}

const MAX_LINE = 1_000_000;
const LATE = Symbol("late");
const GROUPS = process.platform !== "win32";

export const excerpt = (line: string | null): string =>
  line === null ? "an endless line" : JSON.stringify(line.slice(0, 200));

async function withTimeout<T>(seconds: number, promise: Promise<T>): Promise<T | typeof LATE> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<typeof LATE>((resolve) => (timer = setTimeout(resolve, seconds * 1000, LATE)));
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

/** A running program under test. It is read only when a line is due, so a flood costs no memory. */
export class Program {
  private readonly lines: AsyncGenerator<string | null>;
  private readonly closed: Promise<unknown>;
  private errors = "";

  private readonly killOnExit = (): void => this.stop();

  private constructor(
    private readonly child: ChildProcessWithoutNullStreams,
    private readonly timeout: number,
  ) {
    this.lines = linesOf(child.stdout, MAX_LINE);
    this.closed = new Promise((resolve) => child.once("close", resolve));
    child.stderr
      .setEncoding("utf8")
      .on("data", (text: string) => (this.errors = (this.errors + text).slice(-1500)));
    // A program that has died is reported when its answer is due.
    child.stdin.on("error", () => undefined);
    process.once("exit", this.killOnExit);
  }

  /** Starts it without a shell, in a process group of its own so that a wrapper's children end with it. */
  static async start([command, ...args]: readonly string[], timeout: number): Promise<Program> {
    try {
      const child = spawn(command, args, { detached: GROUPS });
      await once(child, "spawn");
      return new Program(child, timeout);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      const cause =
        code === "ENOENT" ? "no such program" : code === "EACCES" ? "it is not executable" : message;
      throw new InputError(`cannot run ${JSON.stringify(command)}: ${cause}`);
    }
  }

  /** Sends a line and returns the next line of output. After trouble, the program is of no further use. */
  async ask(line: string): Promise<string | ProtocolBreach> {
    this.child.stdin.write(`${line}\n`);
    const next = this.next();
    const reply = await withTimeout(this.timeout, next);
    if (reply === LATE) return this.diagnoseSilence(next);
    if (reply.done) return this.diagnoseExit();

    return (
      reply.value ?? { kind: "noise", message: `The program printed a line of over ${MAX_LINE} characters.` }
    );
  }

  /** Ends its input, and returns any line that it prints beyond its answers. */
  async leftover(): Promise<string | null | undefined> {
    this.child.stdin.end();
    const rest = await withTimeout(Math.min(1, this.timeout), this.next());
    return rest === LATE || rest.done ? undefined : rest.value;
  }

  stop(): void {
    process.off("exit", this.killOnExit);
    try {
      if (GROUPS && this.child.pid) process.kill(-this.child.pid, "SIGKILL");
      else this.child.kill("SIGKILL");
    } catch {
      // It has ended by itself.
    }
    for (const stream of [this.child.stdin, this.child.stdout, this.child.stderr]) stream.destroy();
  }

  private next(): Promise<IteratorResult<string | null>> {
    return this.lines.next().catch(() => ({ done: true, value: undefined }));
  }

  private async diagnoseSilence(next: Promise<IteratorResult<string | null>>): Promise<ProtocolBreach> {
    this.child.stdin.end();
    const reply = await withTimeout(1, next);
    const silence = `The program gave no answer within ${this.timeout} s`;
    if (reply === LATE || reply.done)
      return {
        kind: "hang",
        message: `${silence}: it hangs, or skips this line. If it is only slow, raise the timeout.`,
      };
    const fix =
      "Flush after each answer, as print(..., flush=True) does in Python, and read one line at a time.";
    return {
      kind: "buffering",
      message: `${silence}, and answered once its input was closed: it buffers its output or input. ${fix}`,
    };
  }

  private async diagnoseExit(): Promise<ProtocolBreach> {
    await withTimeout(1, this.closed);
    const { exitCode, signalCode } = this.child;
    const how = signalCode
      ? `crashed with ${signalCode}`
      : exitCode === null
        ? "closed its output"
        : `${exitCode ? "crashed" : "stopped"} with exit code ${exitCode}`;
    const said = this.errors.trim() ? ` Its last words on standard error:\n${this.errors.trim()}` : "";
    return { kind: "crash", message: `The program ${how}.${said}` };
  }
}
