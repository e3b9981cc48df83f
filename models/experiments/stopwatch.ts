/** Whether a whole run is short enough for noise to matter to its time. */
export const isBrief = (ms: number): boolean => ms < 200;

/** Does some work up to three times, and keeps the shortest time, which compilers and other processes disturb least. */
export function fastest<T>(
  work: () => T,
  mayRepeat: (ms: number, result: T) => boolean = () => true,
): { result: T; ms: number } {
  for (let ms = Infinity, tries = 1; ; tries++) {
    const start = performance.now();
    const result = work();
    ms = Math.min(ms, performance.now() - start);
    if (tries === 3 || !mayRepeat(ms, result)) return { result, ms };
  }
}
