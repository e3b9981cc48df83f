// The flows of a demand file, before their stations are looked up on a site.
import { hasHeader, parseCsv, parseGrid, parseNumber, unescaped, type CsvRecord } from "../io/csv.js";
import { InputError } from "../io/input-error.js";
import type { Warn } from "../io/warn.js";
import { sum } from "../math/statistics.js";
import { doubts, HEADINGS, isPerHour, weightOfClass } from "./job-table.js";
import { checkJob, CLASS_WEIGHTS } from "./jobs.js";

/** A station's name, and where the file has it. */
export interface StationCell {
  readonly name?: string;
  readonly place: string;
}

export interface FlowRow {
  /** Where the file has the flow, for messages. */
  readonly place: string;
  readonly from: StationCell;
  readonly to: StationCell;
  readonly perHour: number;
  readonly weight: number;
  readonly owner?: string;
  readonly pickSeconds?: number;
  readonly dropSeconds?: number;
}

const MOST_FLOWS = 10_000;
const MOST_PER_HOUR = 100_000;
const MOST_SECONDS = 86_400;
const LIMIT = { rows: MOST_FLOWS, of: "rows" };

const seconds = (...verbs: string[]): string =>
  verbs
    .flatMap((verb) =>
      ["seconds", "s", "sec", "time", "times", "timeseconds", "timesec"].map((it) => verb + it),
    )
    .join(" ");

/** Each column and its other usual headings. Only letters and digits count in a heading. */
const COLUMNS = {
  from: HEADINGS.from,
  to: HEADINGS.to,
  per_hour: "hourly hourlyrate rate",
  owner: HEADINGS.owner,
  class: HEADINGS.class,
  weight: HEADINGS.weight,
  pick_seconds: seconds("pick", "pickup", "load", "loading"),
  drop_seconds: seconds("drop", "dropoff", "unload", "unloading"),
};

function renamed(headings: readonly string[]): string[] {
  const names = [...headings];
  const words = headings.map((it) => (isPerHour(it) ? "perhour" : it.replace(/[^\p{L}\p{N}]/gu, "")));
  for (const [column, others] of Object.entries(COLUMNS)) {
    if (names.includes(column)) continue;
    const word = [column.replace("_", ""), ...others.split(" ")].find((it) => words.includes(it));
    // Two such headings get the one name, and so are refused.
    for (const i of words.keys()) if (words[i] === word) names[i] = column;
  }
  return names;
}

const isBlank = (cell = ""): boolean => /^[-‐‑‒–—−]*$/.test(cell);
const isTotal = (cell = ""): boolean =>
  /^((grand|row|column) )?(totals?|sum|summe|gesamt|[σ∑])( \w+)?:?$/.test(cell.toLowerCase());

function parseUpTo(most: number, unit: string, text: string, place: string): number {
  const value = parseNumber(text, place);
  if (value >= 0 && value <= most) return value;
  throw new InputError(`${place}: expected 0 to ${most} ${unit}, got ${text}`);
}

const parseRate = (text: string, place: string): number =>
  isBlank(text) ? 0 : parseUpTo(MOST_PER_HOUR, "transports an hour", text, place);
const parseSeconds = (text: string, place: string): number =>
  parseUpTo(MOST_SECONDS, "seconds", text.replace(/(?<=\d) ?s$/, ""), place);

type IsStation = (name: string) => boolean;

function listedFlows(text: string, source: string, isStation: IsStation, warn?: Warn): FlowRow[] {
  const { columns, rows } = parseCsv(text, source, ["from", "to", "per_hour"], {
    rename: renamed,
    limit: LIMIT,
  });
  const flows = rows.flatMap(({ line, cells }): FlowRow[] => {
    const place = `${source}, line ${line}`;
    const [from, to] = ["from", "to"].map((it) => ({ name: cells.get(it), place: `${place}, ${it}` }));
    const hasStation = [from, to].some(({ name }) => name !== undefined && isStation(name));
    if (!hasStation && [...cells.values()].some(isTotal)) return [];
    const read = <T>(column: string, parse: (text: string, place: string) => T): T | undefined =>
      isBlank(cells.get(column)) ? undefined : parse(cells.get(column) as string, `${place}, ${column}`);
    if (hasStation && !cells.has("per_hour"))
      throw new InputError(`${place}, per_hour: the cell is empty; write 0 or a dash for no transports`);
    const classWeight = read("class", weightOfClass) ?? CLASS_WEIGHTS.regular;
    const weight = read("weight", parseNumber) ?? classWeight;
    checkJob(place, { id: 0, weight });
    const flow = {
      place,
      from,
      to,
      perHour: read("per_hour", parseRate) ?? 0,
      weight,
      owner: read("owner", (name) => name.normalize("NFC")),
      pickSeconds: read("pick_seconds", parseSeconds),
      dropSeconds: read("drop_seconds", parseSeconds),
    };
    return [flow];
  });
  for (const doubt of doubts(columns, flows, Object.keys(COLUMNS))) warn?.(`${source}: ${doubt}`);
  return flows;
}

/** As a spreadsheet calls it: A to Z, then AA. */
const columnLetters = (index: number): string =>
  (index < 26 ? "" : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

function matrixFlows(
  title: string,
  [head, ...body]: readonly CsvRecord[],
  source: string,
  isStation: IsStation,
  warn?: Warn,
): FlowRow[] {
  const placeOf = (line: number, column: number): string =>
    `${source}, line ${line}, column ${columnLetters(column)}`;
  const cellOf = ({ line, fields }: CsvRecord, column: number): StationCell => ({
    name: unescaped(fields[column] ?? "") || undefined,
    place: placeOf(line, column),
  });
  const isSum = ({ name = "" }: StationCell): boolean => isTotal(name) && !isStation(name);
  // The table need not begin in the sheet's first column.
  const labels = Math.max(
    0,
    body.map(({ fields }) => fields.findIndex(isStation)).find((it) => it >= 0) ?? 0,
  );
  const corner = head.fields[labels];
  if (isStation(corner ?? ""))
    throw new InputError(
      `${source}: expected the names of the pickups in the first column of the matrix, below its corner`,
    );
  const remarks = [...head.fields.keys()].filter(
    (column) =>
      column > labels &&
      !isStation(head.fields[column]) &&
      body.every(({ fields }) => !/^[+-]?[.,]?\d/.test(fields[column] ?? "")),
  );
  for (const column of remarks.filter((it) => head.fields[it] !== ""))
    warn?.(`${placeOf(head.line, column)}: it names no station and has no numbers, so it is not used`);
  const period = /(per|\/) ?(day|shift|week|month|year|min(ute)?)\b/i.exec(`${title} ${corner}`);
  if (period && !/(per|\/) ?(h|hr|hour)\b/i.test(`${title} ${corner}`))
    throw new InputError(
      `${source}: its title says "${period[0]}"; give the transports per hour, and say so there`,
    );
  if (/^to\b.*\bfrom\b/i.test(corner))
    throw new InputError(
      `${placeOf(head.line, labels)}: "${corner.slice(0, 40)}" leaves the direction in doubt; give each pickup a row and each drop a column, and write "From / To" there`,
    );
  return body.flatMap((row) => {
    const from = cellOf(row, labels);
    if (isSum(from)) return [];
    return row.fields.flatMap((cell, column): FlowRow[] => {
      const [to, place] = [cellOf(head, column), placeOf(row.line, column)];
      const isCrossedOut = /^x$/i.test(cell) && from.name === to.name;
      if (column <= labels || remarks.includes(column) || isSum(to) || isBlank(cell) || isCrossedOut)
        return [];
      return [{ place, from, to, perHour: parseRate(cell, place), weight: CLASS_WEIGHTS.regular }];
    });
  });
}

function flowsOf(text: string, source: string, isStation: IsStation, warn?: Warn): FlowRow[] {
  const has = (headings: string[], ...columns: string[]): boolean =>
    columns.every((it) => renamed(headings).includes(it));
  // Two headings alone may stand above a matrix.
  if (hasHeader(text, (it) => has(it, "from", "to") && it.filter(Boolean).length > 2))
    return listedFlows(text, source, isStation, warn);
  const score = ([corner = "", ...headings]: readonly string[]): number =>
    isStation(corner) ? 0 : headings.map(unescaped).filter(isStation).length;
  const grid = parseGrid(text, source, score, LIMIT);
  if (grid) return matrixFlows(grid.title, grid.rows, source, isStation, warn);
  throw new InputError(
    `${source}: expected a header row with the columns from, to and per_hour, or a from-to matrix whose first row names stations of the layout${text.trim() === "" ? "; the file is empty" : ""}`,
  );
}

/** Reads a list of flows, or a matrix with a row for each pickup and a column for each drop. Flows of 0 are left out. */
export function parseDemandTable(text: string, source: string, isStation: IsStation, warn?: Warn): FlowRow[] {
  const flows = flowsOf(text.replace(/^\uFEFF/, ""), source, isStation, warn).filter(
    ({ perHour }) => perHour > 0,
  );
  if (flows.length === 0 || flows.length > MOST_FLOWS)
    throw new InputError(`${source}: expected 1 to ${MOST_FLOWS} flows above 0 an hour, got ${flows.length}`);
  const total = sum(flows.map(({ perHour }) => perHour));
  if (total > MOST_PER_HOUR)
    throw new InputError(
      `${source}: expected up to ${MOST_PER_HOUR} transports an hour in all, got ${total}`,
    );
  return flows;
}
