interface Shrinking {
  /** The keys whose values stay as they are. */
  readonly keep: readonly string[];
  readonly dropsKeys: boolean;
}

/** Smaller numbers, the smallest first: 0, then half way, three quarters of the way, and so on. */
export function* smallerNumbers(value: number): Generator<number> {
  for (let step = value; step >= 1; step = Math.floor(step / 2)) yield value - step;
}

/** Any JSON value with one item or key dropped, or one number lowered. Invalid results are filtered later. */
export function* smallerValues(value: unknown, how: Shrinking): Generator<unknown> {
  if (typeof value === "number") yield* smallerNumbers(value);
  if (Array.isArray(value)) {
    const list = value as unknown[];
    for (const i of list.keys()) yield list.toSpliced(i, 1);
    for (const i of list.keys()) for (const item of smallerValues(list[i], how)) yield list.with(i, item);
  } else if (typeof value === "object" && value !== null) {
    const entries = Object.entries(value as Record<string, unknown>);
    if (how.dropsKeys) for (const i of entries.keys()) yield Object.fromEntries(entries.toSpliced(i, 1));
    for (const [key, field] of entries)
      if (!how.keep.includes(key))
        for (const smaller of smallerValues(field, how)) yield { ...value, [key]: smaller };
  }
}
