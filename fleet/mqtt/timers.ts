// The timers of a role that makes no progress: one sends its messages again, and one warns of what it waits for.
import { onceEach } from "../../models/io/warn.js";
import type { Machine } from "./wire.js";

/** A long wait stretches the time between retries up to this many times. */
const MOST_PATIENCE = 8;
const WATCH_MS = 250;

/** Calls `retry` again and again, less often the longer it is since `restart`. */
export function retryTimer(ms: number, retry: () => void): { restart(): void; close(): void } {
  let timer: NodeJS.Timeout | undefined;
  const wait = (since: number): void => {
    clearTimeout(timer);
    const expire = (): void => {
      wait(since);
      retry();
    };
    timer = setTimeout(expire, Math.min(Math.max(ms, (performance.now() - since) / 8), MOST_PATIENCE * ms));
  };
  return { restart: () => wait(performance.now()), close: () => clearTimeout(timer) };
}

export interface StallWatch<M> {
  /** After this long without progress, each of the `reasons` is said once, and no more than `most` of them. */
  readonly afterMs: number;
  readonly most: number;
  readonly reasons: (machine: M) => readonly string[];
  readonly onProgress?: (machine: M) => void;
}

export function watchStalls<M extends Machine>(
  machine: M,
  watch: StallWatch<M>,
  warn: (message: string) => void,
): { close(): void } {
  let [progress, since, say] = [-1, 0, warn];
  const timer = setInterval(() => {
    if (progress !== machine.progress) {
      [progress, since, say] = [machine.progress, performance.now(), onceEach(warn, watch.most)];
      watch.onProgress?.(machine);
    } else if (performance.now() - since >= watch.afterMs) for (const it of watch.reasons(machine)) say(it);
  }, WATCH_MS);
  return { close: () => clearInterval(timer) };
}
