import { stringify } from "csv-stringify/sync";
import { closest, distance } from "fastest-levenshtein";
import { InputError } from "../io/input-error.js";
import { checkJob, CLASS_WEIGHTS, MAX_ROBOTS, type Job } from "./jobs.js";
import { dockName, type Network } from "../network/network.js";
import { parseNumber, parseTable, type Row } from "../io/csv.js";

const COLUMNS = ["id", "from", "to", "start", "class", "weight", "owner"];

const loosely = (name: string): string => name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ");

/** Finds a dock by its name; failing that, by the one name that differs only in letter case or spacing. */
function dockFinder(
  network: Network,
  absent?: ReadonlyMap<string, string>,
): (name: string | undefined, place: string) => number {
  const exact = new Map(
    network.docks.flatMap((dock) =>
      [dockName(network, dock), ...(dock.aliases ?? [])].map((name) => [name, dock.cell]),
    ),
  );
  const loose = new Map<string, number | undefined>();
  for (const [name, cell] of exact)
    loose.set(
      loosely(name),
      loose.has(loosely(name)) && loose.get(loosely(name)) !== cell ? undefined : cell,
    );
  return (name, place) => {
    if (name === undefined) throw new InputError(`${place}: the cell is empty`);
    const why = absent?.get(name.normalize("NFC"));
    const cell =
      exact.get(name) ?? exact.get(name.normalize("NFC")) ?? (why ? undefined : loose.get(loosely(name)));
    if (cell !== undefined) return cell;
    const shown = name.slice(0, 100);
    if (why) throw new InputError(`${place}: ${JSON.stringify(shown)} is no dock, as ${why}`);
    const hint =
      exact.size > 0 ? `; the nearest name is ${JSON.stringify(closest(shown, [...exact.keys()]))}` : "";
    throw new InputError(`${place}: there is no dock ${JSON.stringify(shown)}${hint}`);
  };
}

function weightOfClass(name: string, place: string): number {
  const weight = Object.entries(CLASS_WEIGHTS).find(([known]) => known === loosely(name))?.[1];
  if (weight !== undefined) return weight;
  throw new InputError(`${place}: expected economy, regular or premium, got ${JSON.stringify(name)}`);
}

/**
 * Reads jobs from CSV with the columns `from` and `to`, and optionally `id`, `start`, `class`, `weight`, `owner`.
 * @param source The file's name, for messages.
 * @param warn Receives a sentence for each thing that was left out or looks unintended.
 * @throws InputError that names the line and the cause.
 */
export function parseJobs(
  text: string,
  network: Network,
  source = "jobs",
  warn?: (message: string) => void,
): Job[] {
  return parseJobRows(text, network, { source, warn }).map(({ job }) => job);
}

interface JobsSource {
  readonly source: string;
  readonly warn?: (message: string) => void;
  /** For names that the site has and the network has not, the reason. */
  readonly absent?: ReadonlyMap<string, string>;
}

/** As `parseJobs`, with each job's line and its two names as they were typed. */
export function parseJobRows(
  text: string,
  network: Network,
  { source, warn, absent }: JobsSource,
): { job: Job; line: number; names: string[] }[] {
  const { columns, rows } = parseTable(text, source, ["from", "to"]);
  if (rows.length === 0 || rows.length > MAX_ROBOTS)
    throw new InputError(`${source}: expected 1 to ${MAX_ROBOTS} jobs, got ${rows.length}`);
  for (const name of columns.filter((column) => !COLUMNS.includes(column))) {
    const near = closest(name, COLUMNS);
    warn?.(
      name === ""
        ? `${source}: a column with no heading is not used`
        : `${source}: the column ${JSON.stringify(name)} is not used${distance(name, near) <= 2 ? `; is it ${near}?` : ""}`,
    );
  }
  const dockAt = dockFinder(network, absent);
  const lineOf = new Map<number, number>();
  const jobOf = ({ line, cells }: Row, index: number): Job => {
    const place = `${source}, line ${line}`;
    const read = <T>(column: string, parse: (text: string, place: string) => T): T | undefined => {
      const cell = cells.get(column);
      return cell === undefined ? undefined : parse(cell, `${place}, ${column}`);
    };
    const classWeight = read("class", weightOfClass) ?? CLASS_WEIGHTS.regular;
    const owner = cells.get("owner")?.normalize("NFC");
    const job = {
      id: read("id", parseNumber) ?? index + 1,
      from: dockAt(cells.get("from"), `${place}, from`),
      to: dockAt(cells.get("to"), `${place}, to`),
      start: read("start", parseNumber) ?? 0,
      weight: read("weight", parseNumber) ?? classWeight,
      ...(owner !== undefined && { owner }),
    };
    checkJob(place, job);
    if (lineOf.has(job.id))
      throw new InputError(`${place}: id ${job.id} is also on line ${lineOf.get(job.id)}`);
    lineOf.set(job.id, line);
    return job;
  };
  const jobs = rows.map(jobOf);
  const spellings = new Map<string, string>();
  for (const owner of new Set(jobs.flatMap((job) => job.owner ?? []))) {
    const letters = loosely(owner).replace(/[^\p{L}\p{N}]/gu, "");
    const twin = spellings.get(letters);
    if (twin) warn?.(`${source}: ${JSON.stringify(twin)} and ${JSON.stringify(owner)} count as two owners`);
    spellings.set(letters, owner);
  }
  if (jobs.some(({ weight = 0 }) => weight > 0 && weight < 1))
    warn?.(
      `${source}: a weight below 1 rounds to a bid of 0 or so; weights are in millionths, so 0.065 is 65000`,
    );
  return rows.map(({ line, cells }, i) => ({
    job: jobs[i],
    line,
    names: ["from", "to"].map((key) => cells.get(key) ?? ""),
  }));
}

/** Jobs as CSV that `parseJobs` reads. A name that a spreadsheet would run as a formula gets a leading quote. */
export function formatJobs(jobs: readonly Job[], network: Network): string {
  const names = new Map(network.docks.map((dock) => [dock.cell, dockName(network, dock)]));
  const owned = jobs.some(({ owner }) => owner !== undefined);
  const rows = jobs.map((job) => ({ ...job, from: names.get(job.from), to: names.get(job.to) }));
  const columns = ["id", "from", "to", "start", "weight", ...(owned ? ["owner"] : [])];
  return stringify(rows, { header: true, columns, escape_formulas: true });
}
