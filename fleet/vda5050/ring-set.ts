import { InputError } from "../../models/io/input-error.js";

/** The list is part of a message. */
const MOST_CHARACTERS = 2000;

/** Reads a list such as `0-3,7`, of rings counted from 0. */
export function parseRings(text: string, count: number): Set<number> {
  if (text.length > MOST_CHARACTERS)
    throw new InputError(`rings: expected up to ${MOST_CHARACTERS} characters`);
  const rings = new Set<number>();
  for (const part of text.split(",")) {
    const [, first, last = first] = /^\s*(\d+)\s*(?:-\s*(\d+)\s*)?$/.exec(part) ?? [];
    const [from, to] = [Number(first), Number(last)];
    if (!(from <= to && to < count))
      throw new InputError(
        `rings: expected numbers from 0 to ${count - 1}, as in 0-3,7, got ${JSON.stringify(part.slice(0, 100))}`,
      );
    for (let ring = from; ring <= to; ring++) rings.add(ring);
  }
  return rings;
}

export function formatRings(rings: ReadonlySet<number>): string {
  const sorted = [...rings].sort((a, b) => a - b);
  const lasts = sorted.filter((ring) => !rings.has(ring + 1));
  return sorted
    .filter((ring) => !rings.has(ring - 1))
    .map((first, i) => (first === lasts[i] ? `${first}` : `${first}-${lasts[i]}`))
    .join(",");
}

/** The rings in `parts` runs of nearly equal length. */
export const shareRings = (count: number, parts: number): Set<number>[] =>
  Array.from({ length: parts }, (_, part) => {
    const [from, to] = [part, part + 1].map((edge) => Math.floor((edge * count) / parts));
    return new Set(Array.from({ length: to - from }, (_, i) => from + i));
  });
