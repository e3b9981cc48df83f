// The rows of a jobs file, before its places are looked up on a site.
import { closest, distance } from "fastest-levenshtein";
import { hasHeader, parseCsv, parseNumber, type CsvRow } from "../io/csv.js";
import { InputError, requireWhole } from "../io/input-error.js";
import { loosely } from "../io/name-finder.js";
import { checkJob, CLASS_WEIGHTS, MAX_ROBOTS, MAX_STEPS } from "./jobs.js";

export interface JobRow {
  readonly line: number;
  readonly id: number;
  /** The cell under `id`, if that is no number. */
  readonly name?: string;
  readonly from?: string;
  readonly to?: string;
  readonly start: number;
  readonly weight: number;
  readonly dwell?: number;
  readonly loaded?: boolean;
  readonly owner?: string;
  readonly fleet?: string;
}

/** Each column and its other usual headings, the best first. Spaces, hyphens and underscores do not count in a heading. */
export const HEADINGS = {
  id: "robot robotid robotname vehicle vehicleid vehiclename agv agvid amr amrid agent agentid serialnumber",
  from: "source src origin pickup pick fromnode fromstation fromlocation startnode startstation startlocation startpoint sourcenode pickuplocation start",
  to: "destination dest dst goal target dropoff drop delivery tonode tostation tolocation endnode endstation endlocation endpoint goalnode targetnode destinationnode dropofflocation end",
  start:
    "starttime startstep startat release releasetime releasestep departure depart departuretime time step",
  class: "priority prio priorityclass serviceclass tier",
  weight: "bid",
  owner: "company operator tenant customer vendor organisation organization",
  dwell: "dwelltime dwellsteps servicetime",
  loaded: "isloaded laden",
  fleet: "graph vehicletype robottype fleetname",
};
const COLUMNS = Object.keys(HEADINGS);

/** A column's own name always wins, but `start` is a place in a file that has no other word for `from`. */
function renamed(headings: readonly string[]): string[] {
  const [names, words] = [
    [...headings],
    headings.map((heading) => heading.replace(/\(steps?\)$|[\s_-]/g, "")),
  ];
  for (const [column, others] of Object.entries(HEADINGS)) {
    if (names.includes(column)) continue;
    const isFree = (i: number): boolean =>
      !COLUMNS.includes(names[i]) || (column === "from" && names[i] === "start");
    const at = [column, ...others.split(" ")]
      .map((word) => words.indexOf(word))
      .find((i) => i >= 0 && isFree(i));
    if (at !== undefined) names[at] = column;
  }
  return names;
}

export function isJobsHeader(cells: readonly string[]): boolean {
  const names = renamed(cells.map((cell) => cell.trim().toLowerCase()));
  return names.includes("from") && names.includes("to");
}

/** Such as `per_hour`, `Trips / h` or `loads (per hour)`. */
export const isPerHour = (heading: string): boolean =>
  /(per|\/)(h|hr|hour)$/.test(heading.replace(/[\s_()[\].-]/g, ""));

/** A list of flows has a rate, and in a from-to matrix some heading also begins a row. */
function looksLikeDemand(text: string): boolean {
  if (hasHeader(text, isJobsHeader)) return hasHeader(text, (it) => isJobsHeader(it) && it.some(isPerHour));
  const rows = text
    .slice(0, 100_000)
    .toLowerCase()
    .replaceAll('"', "")
    .split(/[\r\n]+/);
  const labels = new Set(rows.map((row) => row.split(/[,;\t|]/)[0].trim()));
  const isLabel = (heading: string): boolean => /\p{L}/u.test(heading) && labels.has(heading);
  return hasHeader(text, ([, ...headings]) => headings.filter(isLabel).length > 1);
}

const { economy, regular, premium } = CLASS_WEIGHTS;
const CLASSES = new Map<string, number>(
  Object.entries({
    ...CLASS_WEIGHTS,
    low: economy,
    normal: regular,
    medium: regular,
    standard: regular,
    high: premium,
  }),
);

export function weightOfClass(name: string, place: string): number {
  const weight = CLASSES.get(loosely(name));
  if (weight !== undefined) return weight;
  const hint = /^\d/.test(name)
    ? "; a number goes in a column called weight, where a higher one bids more"
    : "";
  throw new InputError(
    `${place}: expected economy, regular or premium, got ${JSON.stringify(name.slice(0, 100))}${hint}`,
  );
}

function parseSteps(text: string, place: string): number {
  if (
    /^\d{1,2}:\d\d|^\d{1,4}[-/.]\d\d?[-/.]\d|^\d+([.,]\d+)? ?(s|secs?|seconds?|mins?|minutes?|h|[ap]m)$/i.test(
      text,
    )
  )
    throw new InputError(
      `${place}: it counts steps, from 0 at the beginning of the run, and ${JSON.stringify(text.slice(0, 40))} is a time; write a whole number, where a step is one move of a robot`,
    );
  return parseNumber(text, place);
}

function parseYesOrNo(text: string, place: string): boolean {
  if (/^(yes|y|true|1)$/i.test(text)) return true;
  if (/^(no|n|false|0)$/i.test(text)) return false;
  throw new InputError(`${place}: expected yes or no, got ${JSON.stringify(text.slice(0, 40))}`);
}

/** A cell with no letter, or in exponent form, is meant as a number. It is no name, even if it is an invalid number. */
const isName = (cell: string): boolean => /\p{L}/u.test(cell) && !/^[+-]?[\d.,]+e[+-]?\d+$/i.test(cell);

/** Each row's id. A name gets the lowest number that no row has. */
function robotsOf(rows: readonly CsvRow[], source: string): Pick<JobRow, "id" | "name">[] {
  const given = rows.map(({ line, cells }, i) => {
    const cell = cells.get("id");
    if (cell === undefined) return i + 1;
    return isName(cell) ? cell.normalize("NFC") : parseNumber(cell, `${source}, line ${line}, id`);
  });
  const [taken, ids] = [new Set(given), new Map<string, number>()];
  let last = 0;
  return given.map((it) => {
    if (typeof it === "number") return { id: it };
    if (!ids.has(it)) {
      while (taken.has(++last));
      ids.set(it, last);
    }
    return { id: ids.get(it) as number, name: it };
  });
}

/** No more warnings of a kind than this. */
const MOST_WARNINGS = 10;

/** What may be a slip in a table: columns that are not among the `known`, names that differ by little, and tiny weights. */
export function doubts(
  columns: readonly string[],
  rows: readonly Pick<JobRow, "owner" | "name" | "weight">[],
  known = COLUMNS,
): string[] {
  const unused = columns
    .filter((column) => !known.includes(column))
    .map((heading) => {
      const [name, near] = [heading.slice(0, 100), closest(heading.slice(0, 100), known)];
      if (name === "") return "a column with no heading is not used";
      return `the column ${JSON.stringify(name)} is not used${distance(name, near) <= 2 ? `; is it ${near}?` : ""}`;
    });
  const twins = (["owner", "name"] as const).flatMap((column) => {
    const spellings = new Map<string, string>();
    return [...new Set(rows.flatMap((row) => row[column] ?? []))].flatMap((word) => {
      const letters = loosely(word).replace(/[^\p{L}\p{N}]/gu, "");
      const twin = spellings.get(letters);
      spellings.set(letters, word);
      const both = [twin, word].map((it) => JSON.stringify(it?.slice(0, 100))).join(" and ");
      return twin ? [`${both} count as two ${column === "owner" ? "owners" : "robots"}`] : [];
    });
  });
  const isTiny = rows.some(({ weight }) => weight > 0 && weight < 1);
  return [
    ...[unused, twins].flatMap((list) =>
      list.length > MOST_WARNINGS
        ? [...list.slice(0, MOST_WARNINGS), `and ${list.length - MOST_WARNINGS} more of that kind`]
        : list,
    ),
    ...(isTiny
      ? ["a weight below 1 rounds to a bid of 0 or so; weights are in millionths, so 0.065 is 65000"]
      : []),
  ];
}

export function parseJobTable(text: string, source: string, warn?: (message: string) => void): JobRow[] {
  if (looksLikeDemand(text))
    throw new InputError(
      `${source}: it looks like a demand file, with transports an hour, and not like a list of jobs; give it to simulate --as-built or size with --demand`,
    );
  const limit = { rows: MAX_ROBOTS, of: "jobs" };
  const { columns, rows } = parseCsv(text, source, ["from", "to"], { rename: renamed, limit });
  if (rows.length === 0 || rows.length > MAX_ROBOTS)
    throw new InputError(`${source}: expected 1 to ${MAX_ROBOTS} jobs, got ${rows.length}`);
  const robots = robotsOf(rows, source);
  const jobs = rows.map(({ line, cells }, i): JobRow => {
    const place = `${source}, line ${line}`;
    const read = <T>(column: string, parse: (text: string, place: string) => T): T | undefined => {
      const cell = cells.get(column);
      return cell === undefined ? undefined : parse(cell, `${place}, ${column}`);
    };
    const classWeight = read("class", weightOfClass) ?? regular;
    const job = {
      line,
      id: robots[i].id,
      name: robots[i].name,
      from: cells.get("from"),
      to: cells.get("to"),
      start: read("start", parseSteps) ?? 0,
      weight: read("weight", parseNumber) ?? classWeight,
      dwell: read("dwell", parseSteps),
      loaded: read("loaded", parseYesOrNo),
      owner: cells.get("owner")?.normalize("NFC"),
      fleet: cells.get("fleet"),
    };
    checkJob(place, job);
    requireWhole(`${place}, dwell`, job.dwell ?? 0, 0, MAX_STEPS);
    return job;
  });
  if (warn) for (const doubt of doubts(columns, jobs)) warn(`${source}: ${doubt}`);
  return jobs;
}
