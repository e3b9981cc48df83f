import { parse } from "csv-parse/sync";
import { InputError } from "./input-error.js";

/** A row's cells by column name, trimmed, and its line in the file. Empty cells are left out. */
export interface Row {
  readonly line: number;
  readonly cells: ReadonlyMap<string, string>;
}

const DELIMITERS = [",", ";", "\t", "|"];
/** The header may stand below a title, but not further down than this. */
const HEADER_LINES = 20;

const columnName = (text: string): string => text.trim().toLowerCase();

/** Undoes the quote that keeps a spreadsheet from running a cell as a formula. */
const unescaped = (field: string): string => field.replace(/^'(?=[=+@-])/, "");

function records(text: string, delimiter: string): { line: number; fields: string[] }[] {
  const rows: { line: number; fields: string[] }[] = [];
  parse(text, {
    delimiter,
    relax_column_count: true,
    relax_quotes: true,
    trim: delimiter !== "\t",
    on_record: (fields: string[], { lines }) =>
      void rows.push({ line: lines, fields: fields.map((it) => it.trim()) }),
  });
  return rows;
}

function findHeader(
  lines: string[],
  required: readonly string[],
): { at: number; delimiter: string } | undefined {
  for (const [at, line] of lines.entries())
    for (const delimiter of DELIMITERS) {
      const names = line.split(delimiter).map((name) => columnName(name.replaceAll('"', "")));
      if (required.every((name) => names.includes(name))) return { at, delimiter };
    }
  return undefined;
}

/** Reads CSV as spreadsheets save it: any usual delimiter, a title above the header, blank rows, any case. */
export function parseTable(
  raw: string,
  source: string,
  required: readonly string[],
): { columns: string[]; rows: Row[] } {
  // Some DOS tools end a file with Ctrl-Z.
  const lines = raw.replace(/\r\n?/g, "\n").replace(/\cZ$/, "").split("\n");
  const header = findHeader(lines.slice(0, HEADER_LINES), required);
  if (!header)
    throw new InputError(`${source}: expected a header row with the columns ${required.join(" and ")}`);
  let all: ReturnType<typeof records>;
  try {
    all = records(lines.fill("", 0, header.at).join("\n"), header.delimiter);
  } catch (error) {
    throw new InputError(`${source}: ${(error as Error).message}`);
  }
  const [head, ...body] = all.filter(({ fields }) => fields.some((field) => field !== ""));
  const columns = head.fields.map(columnName);
  const twice = columns.find((name, i) => name !== "" && columns.indexOf(name) !== i);
  if (twice) throw new InputError(`${source}, line ${head.line}: the column ${twice} stands twice`);
  const rows = body.map(({ line, fields }) => {
    if (fields.slice(columns.length).some((field) => field !== ""))
      throw new InputError(`${source}, line ${line}: it has more cells than the header's ${columns.length}`);
    const filled = fields
      .map((field, i): [string, string] => [columns[i], unescaped(field)])
      .filter(([, field]) => field !== "");
    return { line, cells: new Map(filled) };
  });
  // A column with no heading counts only if something stands in it.
  const isUsed = (name: string): boolean => name !== "" || rows.some(({ cells }) => cells.has(""));
  return { columns: [...new Set(columns)].filter(isUsed), rows };
}

/** A number with a decimal point or comma, or with its thousands marked, where only one reading is possible. */
export function parseNumber(text: string, place: string): number {
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text)) {
    const [thousands, decimal] = [text.replace(/[.,]/, ""), Number(text.replace(",", "."))];
    throw new InputError(
      `${place}: ${text} could mean ${thousands} or ${decimal}; leave out the thousands mark, or add a zero to the decimals`,
    );
  }
  const mark = /^[1-9]\d{0,2}([.,'’\s])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/.exec(text)?.[1];
  const plain = (mark ? text.replaceAll(mark, "") : text).replace(",", ".");
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain))
    throw new InputError(`${place}: expected a number, got ${JSON.stringify(text)}`);
  return Number(plain);
}
