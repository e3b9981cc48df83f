/** A function that makes the value for a key once, and then remembers it. */
export function memo<T>(): (key: string, make: () => T) => T {
  const known = new Map<string, T>();
  return (key, make) => {
    if (!known.has(key)) known.set(key, make());
    return known.get(key) as T;
  };
}
