// The verifier runs a step on unknowns, but a loop only at given lengths. So the kernel has these two to check.

/** Takes `start` through `step` for each index from 0 up to `length`. */
export function fold<T>(length: number, start: T, step: (state: T, index: number) => T): T {
  let state = start;
  for (let index = 0; index < length; index++) state = step(state, index);
  return state;
}

/**
 * Every list of truth values, true only where `candidates` is, that `allows` accepts at each index up to and
 * including its length. `allows` may read it only as far as that index. Lists with `true` earlier come first.
 */
export function enumerate(
  candidates: readonly boolean[],
  allows: (list: readonly boolean[], index: number) => boolean,
): boolean[][] {
  const found: boolean[][] = [];
  const list = candidates.slice();
  const extend = (index: number): void => {
    if (index === list.length) return void (allows(list, index) && found.push(list.slice()));
    list[index] = true;
    if (candidates[index] && allows(list, index)) extend(index + 1);
    list[index] = false;
    if (allows(list, index)) extend(index + 1);
  };
  extend(0);
  return found;
}
