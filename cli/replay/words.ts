import { figure } from "../../models/io/figure.js";
import { clipped, visible } from "../../models/io/warn.js";

/** A user's name for a robot or an owner, in a form that can neither fill the column nor reorder the text round it. */
export function shortName(name: string): string {
  const text = visible(clipped(name, 60));
  return /^[ -~]*$/.test(text) ? text : `\u2068${text}\u2069`;
}

/** "a", "a and b", or "a, b and c". */
export const joined = (words: readonly string[]): string =>
  words.length > 1 ? `${words.slice(0, -1).join(", ")} and ${words.at(-1)}` : words.join("");

/** "robot 4", "robots 1, 2 and 4", or "nobody". */
export function named(ids: readonly number[]): string {
  const sorted = ids.toSorted((a, b) => a - b).map(String);
  return ids.length === 0 ? "nobody" : `robot${ids.length > 1 ? "s" : ""} ${joined(sorted)}`;
}

export const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** With a true minus sign. */
export const signed = (amount: number): string => figure(amount).replace("-", "−");
