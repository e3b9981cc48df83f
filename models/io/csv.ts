import { parse } from "csv-parse/sync";
import { InputError } from "./input-error.js";

/** A row's cells by column name, trimmed, and its line in the file. Empty cells are left out. */
export interface CsvRow {
  readonly line: number;
  readonly cells: ReadonlyMap<string, string>;
}

const DELIMITERS = [",", ";", "\t", "|"];
/** The header may stand below a title, but not further down than this. */
const HEADER_LINES = 20;

const columnName = (text: string): string => text.trim().toLowerCase();

/** Undoes the quote that keeps a spreadsheet from running a cell as a formula. */
export const unescaped = (field: string): string => field.replace(/^'(?=[=+@-])/, "");

/** A row's cells by position, trimmed. */
export interface CsvRecord {
  readonly line: number;
  readonly fields: readonly string[];
}

function records(text: string, delimiter: string): CsvRecord[] {
  const rows: CsvRecord[] = [];
  parse(text, {
    delimiter,
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    trim: delimiter !== "\t",
    on_record: (fields: string[], { lines }) =>
      void rows.push({ line: lines, fields: fields.map((it) => it.trim()) }),
  });
  return rows;
}

/** What a reader knows of its columns beyond those that it requires. */
export interface CsvOptions {
  /** Gives the headings of a row the names that the reader knows them by. */
  readonly rename?: (headings: readonly string[]) => string[];
  /** More rows than this are refused before any is parsed. */
  readonly limit?: { readonly rows: number; readonly of: string };
}

/** The index of the header's line, and what parts its cells. */
interface Header {
  readonly at: number;
  readonly delimiter: string;
}

/** Some DOS tools end a file with Ctrl-Z. */
const plainText = (raw: string): string => raw.replace(/\r\n?/g, "\n").replace(/\cZ$/, "");

function findHeader(lines: string[], isHeader: (headings: string[]) => boolean): Header | undefined {
  for (const [at, line] of lines.entries())
    for (const delimiter of DELIMITERS)
      if (isHeader(line.split(delimiter).map((name) => columnName(name.replaceAll('"', "")))))
        return { at, delimiter };
  return undefined;
}

/** Whether more than `most` rows have something in them. A line end between quotes ends no row. */
function hasMoreRows(text: string, delimiter: string, most: number): boolean {
  const blank = ` \t${delimiter}`;
  for (let i = 0, rows = 0, quoted = false, filled = false; i < text.length; i++)
    if (text[i] === '"') quoted = !quoted;
    else if (text[i] === "\n") filled &&= quoted;
    else if (!filled && !blank.includes(text[i])) {
      filled = true;
      if (++rows > most) return true;
    }
  return false;
}

/** The header and the rows below it that have something in them. */
function recordsFrom(text: string, source: string, header: Header, limit: CsvOptions["limit"]): CsvRecord[] {
  const above = text.split("\n", header.at).reduce((sum, { length }) => sum + length + 1, 0);
  const table = "\n".repeat(header.at) + text.slice(above);
  if (limit && hasMoreRows(table, header.delimiter, limit.rows + 1))
    throw new InputError(`${source}: expected 1 to ${limit.rows} ${limit.of}, got more; split the file`);
  try {
    return records(table, header.delimiter).filter(({ fields }) => fields.some((field) => field !== ""));
  } catch (error) {
    throw new InputError(`${source}: ${(error as Error).message}`);
  }
}

/** Whether a row near the top has such headings, which are given in lower case. */
export const hasHeader = (raw: string, isHeader: (headings: string[]) => boolean): boolean =>
  findHeader(plainText(raw).split("\n", HEADER_LINES), isHeader) !== undefined;

/**
 * Reads a table whose headings are data, such as a matrix. Its header is the first row with a score above 0, cut at
 * the delimiter that scores best.
 */
export function parseGrid(
  raw: string,
  source: string,
  score: (fields: readonly string[]) => number,
  limit?: CsvOptions["limit"],
): { title: string; rows: CsvRecord[] } | undefined {
  const text = plainText(raw);
  const lines = text.split("\n", HEADER_LINES);
  for (const [at, line] of lines.entries()) {
    const scores = DELIMITERS.map((delimiter) => {
      try {
        return score(records(line, delimiter).at(0)?.fields ?? []);
      } catch {
        // With the wrong delimiter, quotes stand where they must not.
        return 0;
      }
    });
    const best = Math.max(...scores);
    if (best <= 0) continue;
    const rows = recordsFrom(text, source, { at, delimiter: DELIMITERS[scores.indexOf(best)] }, limit);
    return { title: lines.slice(0, at).join(" "), rows };
  }
  return undefined;
}

/** Reads CSV as spreadsheets save it: any usual delimiter, a title above the header, blank rows, any case. */
export function parseCsv(
  raw: string,
  source: string,
  required: readonly string[],
  { rename = (headings) => [...headings], limit }: CsvOptions = {},
): { columns: string[]; rows: CsvRow[] } {
  const text = plainText(raw);
  const lines = text.split("\n", HEADER_LINES);
  // A title may happen to hold other words for the columns, so their own names come first.
  const header =
    findHeader(lines, (headings) => required.every((name) => headings.includes(name))) ??
    findHeader(lines, (headings) => required.every((name) => rename(headings).includes(name)));
  if (!header) {
    const first = lines.find((line) => line.trim() !== "");
    const found =
      first === undefined
        ? "; the file is empty"
        : `; its first row is ${JSON.stringify(first.slice(0, 80))}`;
    throw new InputError(
      `${source}: expected a header row with the columns ${required.join(" and ")}${found}`,
    );
  }
  const [head, ...body] = recordsFrom(text, source, header, limit);
  const columns = rename(head.fields.map(columnName));
  const seen = new Set<string>();
  const twice = columns.find((name) => name !== "" && seen.size === seen.add(name).size);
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
