/** "robot 4", "robots 1, 2 and 4", or "nobody". */
export function named(ids: readonly number[]): string {
  const sorted = ids.toSorted((a, b) => a - b).join(", ");
  return ids.length === 0
    ? "nobody"
    : `robot${ids.length > 1 ? "s" : ""} ${sorted.replace(/, (\d+)$/, " and $1")}`;
}
