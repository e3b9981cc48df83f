import { stringify } from "csv-stringify/sync";
import { InputError } from "../io/input-error.js";
import { nameFinder } from "../io/name-finder.js";
import type { Job } from "../network/job.js";
import { dockName, type Network } from "../network/network.js";
import { parseJobTable } from "./job-table.js";

/**
 * Reads jobs from CSV with the columns `from` and `to`, and optionally `id`, `start`, `class`, `weight`, `owner`.
 * Other usual words for them work too, and an `id` may be a name.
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

/** A job, its line, the indices of its two docks, and their names as they were typed. */
export interface JobLine {
  readonly job: Job;
  readonly line?: number;
  readonly docks: readonly number[];
  readonly names?: readonly string[];
}

interface JobsSource {
  readonly source: string;
  readonly warn?: (message: string) => void;
  /** For names that the site has and the network has not, the reason. */
  readonly absent?: ReadonlyMap<string, string>;
}

/** As `parseJobs`, with what messages need of each job. */
export function parseJobRows(
  text: string,
  network: Network,
  { source, warn, absent }: JobsSource,
): JobLine[] {
  const rows = parseJobTable(text, source, warn);
  const names = network.docks.flatMap((dock, d) =>
    [dockName(network, dock), ...(dock.aliases ?? [])].map((name) => [name, d] as const),
  );
  const dockAt = nameFinder(new Map(names), "dock", absent);
  for (const column of ["dwell", "fleet", "loaded"] as const)
    if (rows.some((row) => row[column] !== undefined))
      warn?.(`${source}: the column ${column} is used only with --as-built`);
  const lineOf = new Map<number, number>();
  return rows.map(({ line, id, name, start, weight, owner, ...row }) => {
    const place = `${source}, line ${line}`;
    const docks = (["from", "to"] as const).map((column) => dockAt(row[column], `${place}, ${column}`));
    const [from, to] = docks.map((dock) => network.docks[dock].cell);
    if (lineOf.has(id))
      throw new InputError(
        `${place}: id ${name ?? id} is also on line ${lineOf.get(id)}; on a paved network a robot has one job, so give each row an id of its own, or add --as-built to run a robot's jobs in turn`,
      );
    lineOf.set(id, line);
    const job = {
      id,
      ...(name !== undefined && { name }),
      from,
      to,
      start,
      weight,
      ...(owner !== undefined && { owner }),
    };
    return { job, line, docks, names: [row.from ?? "", row.to ?? ""] };
  });
}

/** Jobs as CSV that `parseJobs` reads. A name that a spreadsheet would run as a formula gets a leading quote. */
export function formatJobs(jobs: readonly Job[], network: Network): string {
  const names = new Map(network.docks.map((dock) => [dock.cell, dockName(network, dock)]));
  const owned = jobs.some(({ owner }) => owner !== undefined);
  const rows = jobs.map((job) => ({
    ...job,
    id: job.name ?? job.id,
    from: names.get(job.from),
    to: names.get(job.to),
  }));
  const columns = ["id", "from", "to", "start", "weight", ...(owned ? ["owner"] : [])];
  return stringify(rows, { header: true, columns, escape_formulas: true });
}
