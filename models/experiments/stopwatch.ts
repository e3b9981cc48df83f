/** Whether a whole run is short enough for noise to matter to its time. */
export const isBrief = (ms: number): boolean => ms < 200;

/**
 * Does some work up to three times, and keeps the shortest time, which compilers and other processes disturb least.
 * The result is the first try's, as a repeat may run into a cap that the first did not.
 */
export function fastest<T>(
  work: () => T,
  mayRepeat: (ms: number, result: T) => boolean = () => true,
): { result: T; ms: number } {
  let start = performance.now();
  const result = work();
  let ms = performance.now() - start;
  for (let tries = 1; tries < 3 && mayRepeat(ms, result); tries++) {
    start = performance.now();
    work();
    ms = Math.min(ms, performance.now() - start);
  }
  return { result, ms };
}
