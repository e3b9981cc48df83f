import { InputError } from "../io/input-error.js";
import type { Job } from "../network/job.js";
import { parseJobRows, type JobLine } from "../simulation/jobs-file.js";
import { dockName, placeName } from "../network/network.js";
import { componentsOf } from "../network/components.js";
import { Roads } from "../network/roads.js";
import { Router } from "../network/router.js";
import { requireTwoDocks } from "../simulation/jobs.js";
import { distortedTrips, MOST_COMPARED } from "./detour.js";
import { causeOfNoWay } from "./graph/no-way.js";
import type { PavedSite } from "./read.js";
import { isScenario, parseScenario } from "./scenario.js";

/** Why the file has no way for the first of these trips between docks' cells that has none. */
function causeBetweenDocks(
  { network, graph, dockNodes, cuts, floor }: PavedSite,
  trips: readonly number[][],
): string | undefined {
  if (!graph || !dockNodes) return undefined;
  const nodeAt = (cell: number): number => dockNodes[network.docks.findIndex((dock) => dock.cell === cell)];
  return trips
    .map(([from, to]) => causeOfNoWay({ graph, cuts, up: floor ? -1 : 1 }, nodeAt(from), nodeAt(to)))
    .find((cause) => cause);
}

/** Refuses a site on which no random job can be drawn, with the cause that its file shows. */
export function requireRandomJobs(site: PavedSite): void {
  const { network } = site;
  const cells = [...new Set(network.docks.map(({ cell }) => cell))].slice(0, 2);
  const isCut = cells.length === 2 && componentsOf(network).largest.length === 0;
  requireTwoDocks(network, isCut ? causeBetweenDocks(site, [cells, cells.toReversed()]) : undefined);
}

const MOST_NAMED = 5;

/** Names the jobs whose length paving changes most, if it changes any much. */
function distortionWarning(site: PavedSite, jobs: readonly JobLine[], count = jobs.length): string[] {
  const { network, floor } = site;
  const { distorted, compared } = distortedTrips(site, jobs);
  if (distorted.length === 0) return [];
  const length = (value: number): string => `${+value.toFixed(1)} ${floor ? "squares" : "m"}`;
  const distinct = new Map(distorted.toReversed().map((it) => [it.docks.join(), it]));
  const named = distorted
    .filter((it) => distinct.get(it.docks.join()) === it)
    .slice(0, MOST_NAMED)
    .map(({ job, line, docks, names, inFile, inNetwork }) => {
      const [from, to] = names ?? docks.map((dock) => dockName(network, network.docks[dock]));
      const truly = inFile < Infinity ? length(inFile) : "has no way";
      return `${from} to ${to} (${line === undefined ? `robot ${job.id}` : `line ${line}`}) is ${length(inNetwork)} paved and ${truly} in the file`;
    });
  const among = compared < count ? `the first ${compared}` : `${count}`;
  return [
    `paving changes the length of ${distorted.length} of ${among} job${compared > 1 ? "s" : ""} much: ${named.join("; ")}. --as-built runs them on the file's own edges`,
  ];
}

/** The same for jobs that were drawn at random. */
export function drawnJobsWarning(site: PavedSite, jobs: readonly Job[]): string[] {
  const dockAt = new Map(site.network.docks.map(({ cell }, d) => [cell, d] as const).reverse());
  const first = jobs
    .slice(0, MOST_COMPARED)
    .map((job) => ({ job, docks: [job.from, job.to].map((cell) => dockAt.get(cell) as number) }));
  return distortionWarning(site, first, jobs.length);
}

/** Reads CSV or a MovingAI scenario, whichever the text is, and names the first line whose goal cannot be reached. */
export function readJobs(
  text: string,
  site: PavedSite,
  source: string,
  warn?: (message: string) => void,
): Job[] {
  const { network, absent } = site;
  const rows = isScenario(text)
    ? parseScenario(text, site, source, warn)
    : parseJobRows(text, network, { source, warn, absent });
  const { around } = componentsOf(network);
  const doubtful = rows.filter(({ job }) => !around(job.from) || around(job.from) !== around(job.to));
  const router = doubtful.length > 0 ? new Router(new Roads(network), "any") : undefined;
  const [first, ...more] = doubtful.filter(({ job }) => !router?.route(job.from, job.to));
  if (first) {
    const [from, to] = first.names ?? [first.job.from, first.job.to].map((cell) => placeName(network, cell));
    const others =
      more.length > 0 ? `; nor is there one for ${more.length} more, the next on line ${more[0].line}` : "";
    const cause = causeBetweenDocks(site, [[first.job.from, first.job.to]]);
    throw new InputError(
      `${source}, line ${first.line}: no road leads from ${from} to ${to}${others}${cause ? `; ${cause}` : ""}`,
    );
  }
  if (warn) for (const warning of distortionWarning(site, rows)) warn(`${source}: ${warning}`);
  return rows.map(({ job }) => job);
}
