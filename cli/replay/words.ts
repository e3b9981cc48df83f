// The page cannot share the terminal's wording, whose modules import Node's packages.

const FIGURES = new Intl.NumberFormat("en-US");

export const figure = (value: number): string => FIGURES.format(value);

export const counted = (count: number, noun: string): string =>
  `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** "robot 4", "robots 1, 2 and 4", or "nobody". */
export function named(ids: readonly number[]): string {
  const sorted = ids.toSorted((a, b) => a - b).join(", ");
  return ids.length === 0
    ? "nobody"
    : `robot${ids.length > 1 ? "s" : ""} ${sorted.replace(/, (\d+)$/, " and $1")}`;
}
