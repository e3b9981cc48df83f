import { createRequire } from "node:module";
import type CliTable from "cli-table3";
import { clipped, visible } from "../../models/io/warn.js";

const BORDERS =
  "top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid";

export { visible };

/** Loaded at its first use, which a command with `--json` never makes. */
const tableClass = (): typeof CliTable => createRequire(import.meta.url)("cli-table3") as typeof CliTable;

export const indent = (text: string): string => text.replace(/^(?=.)/gm, "  ");

/** One long name must not widen every row, nor cost time with the square of its length. */
const shortened = (text: string): string =>
  clipped(
    text.replace(/\S+/g, (word) => clipped(word, 200)),
    2000,
  );

/** Columns without borders. `right` lists those that hold numbers; with `widths`, text wraps. */
export function table(
  rows: (string | number)[][],
  options: { right?: number[]; widths?: number[] } = {},
): string {
  const lines = new (tableClass())({
    chars: { ...Object.fromEntries(BORDERS.split(" ").map((name) => [name, ""])), middle: "  " },
    style: { "padding-left": 0, "padding-right": 0, head: [], border: [] },
    colAligns: rows[0].map((_, i) => (options.right?.includes(i) ? "right" : "left")),
    colWidths: options.widths ?? [],
    wordWrap: options.widths !== undefined,
  });
  for (const row of rows) lines.push(row.map((cell) => visible(shortened(String(cell)))));
  return lines
    .toString()
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n");
}
