/** Adds a value to the list under a key. */
export function addTo<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}

/** The first few of a list, for a sentence. */
export const few = (words: readonly string[], most = 8): string =>
  words.slice(0, most).join(", ") + (words.length > most ? ` and ${words.length - most} more` : "");

/** How many items of a list have a key of at most `most`. The keys must not fall along the list. */
export function countUpTo<T>(items: readonly T[], most: number, keyOf: (item: T) => number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keyOf(items[middle]) <= most) low = middle + 1;
    else high = middle;
  }
  return low;
}
