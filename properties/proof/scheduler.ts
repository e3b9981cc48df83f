import { createContext, Script } from "node:vm";

interface Work {
  readonly topic: string;
  readonly take: () => void;
}

/** Milliseconds. */
const SLICE = 20;
/** Every proof waits for these topics, so each gets the share of this many others. */
const SHARES = new Map(Object.entries({ contract: 16, screening: 16 }));

/**
 * Shares this thread among the topics, so that a slow one keeps no other's verdict waiting, and ends all work
 * at a time limit. Work that is cut off or never started leaves its promise pending.
 */
export class Scheduler {
  /** Settles when the time is up or `close` is called. */
  readonly ended: Promise<void>;
  private end = (): void => undefined;
  private hasEnded = false;
  private immediate?: NodeJS.Immediate;
  private readonly deadline: number;
  private readonly timer?: NodeJS.Timeout;
  private readonly waiting: Work[] = [];
  private readonly spent = new Map<string, number>();
  /** Only a script can be given a time-out that interrupts running code, such as a user's endless loop. */
  private readonly bounded?: { script: Script; context: object };

  constructor(seconds?: number) {
    this.ended = new Promise((resolve) => (this.end = resolve));
    this.deadline = performance.now() + 1000 * (seconds ?? Infinity);
    if (seconds === undefined) return;
    this.timer = setTimeout(() => this.close(), 1000 * seconds);
    this.bounded = { script: new Script("take()"), context: createContext({ take: () => this.takeTurns() }) };
  }

  run<T>(topic: string, work: () => T): Promise<T> {
    return new Promise((resolve, reject) => {
      const take = (): void => {
        try {
          resolve(work());
        } catch (error) {
          reject(error instanceof Error ? error : new Error(String(error)));
        }
      };
      this.waiting.push({ topic, take });
      this.wake();
    });
  }

  async runEach(topic: string, works: readonly (() => void)[]): Promise<void> {
    for (const work of works) await this.run(topic, work);
  }

  close(): void {
    this.hasEnded = true;
    clearTimeout(this.timer);
    this.end();
  }

  private wake(): void {
    if (this.waiting.length > 0) this.immediate ??= setImmediate(() => this.next());
  }

  private next(): void {
    this.immediate = undefined;
    if (this.hasEnded) return;
    try {
      if (!this.bounded) this.takeTurns();
      else {
        const timeout = Math.max(1, Math.ceil(this.deadline - performance.now()));
        this.bounded.script.runInContext(this.bounded.context, { timeout });
      }
    } catch {
      // Only the time-out gets here, since `run` catches the errors of the work itself.
      this.close();
    }
    this.wake();
  }

  /**
   * Runs waiting work for about one `SLICE`, starting with the topic that has had least time. Node starts a watchdog
   * thread for each script with a time-out, so one script runs several pieces of work.
   */
  private takeTurns(): void {
    const spentOn = ({ topic }: Work): number => this.spent.get(topic) ?? 0;
    const end = performance.now() + SLICE;
    const due = this.waiting.toSorted((a, b) => spentOn(a) - spentOn(b));
    const most = spentOn(due[0]) + SLICE;
    for (const turn of due) {
      const start = performance.now();
      if (turn !== due[0] && (start > end || spentOn(turn) > most)) return;
      this.waiting.splice(this.waiting.indexOf(turn), 1);
      turn.take();
      this.spent.set(turn.topic, spentOn(turn) + (performance.now() - start) / (SHARES.get(turn.topic) ?? 1));
    }
  }
}
