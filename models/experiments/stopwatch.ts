/** A longer piece of work is timed once, since noise no longer matters to it. */
const REPEAT_BELOW_MS = 200;

/** Does some work up to three times, and keeps the shortest time, which compilers and other processes disturb least. */
export function fastest<T>(
  work: () => T,
  mayRepeat: (result: T) => boolean = () => true,
): { result: T; ms: number } {
  for (let ms = Infinity, tries = 1; ; tries++) {
    const start = performance.now();
    const result = work();
    ms = Math.min(ms, performance.now() - start);
    if (tries === 3 || ms > REPEAT_BELOW_MS || !mayRepeat(result)) return { result, ms };
  }
}
