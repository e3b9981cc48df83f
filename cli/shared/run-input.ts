import type { Breakdown, Job, RouteChoice, Simulation } from "../../models/index.js";
import { InputError, within } from "../../models/io/input-error.js";
import { nameFinder } from "../../models/io/name-finder.js";
import type { PavedSite } from "../../models/layouts/read.js";
import { MAX_ROBOTS, randomJobs } from "../../models/simulation/jobs.js";
import { readText } from "../../models/io/text.js";
import { loadMechanism } from "../../models/mechanism-by-name.js";
import { loadSite, type NetworkFlags } from "./network.js";
import type { BreakdownFlag } from "./flags.js";
import { requireMemory, type CellUse } from "./memory.js";
import { warn, type Warn } from "../../models/io/warn.js";

export interface RunFlags extends NetworkFlags {
  readonly robots?: number;
  readonly arrivals?: number;
  readonly jobs?: string;
  readonly steps?: number;
  readonly breakdown?: BreakdownFlag[];
  readonly trace?: string;
  readonly mechanism: string;
  readonly metering?: "on" | "off";
  readonly routes?: RouteChoice;
  readonly seed?: number;
}

export const readJobsText = (path: string, say: Warn = warn): string => readText(path, 100, say);

async function loadJobs(site: PavedSite, flags: RunFlags, use: CellUse, say: Warn): Promise<Job[]> {
  const { layout, jobs: path, robots = 10, seed, arrivals } = flags;
  const { cells, rings } = site.network;
  const fits = (count: number): void =>
    requireMemory({
      cells: cells.length,
      robots: count,
      lanes: Math.sqrt(rings.length),
      use,
    });
  if (path === undefined) fits(Math.min(robots, MAX_ROBOTS));
  if (path === undefined && layout === undefined) return randomJobs(site.network, { robots, seed, arrivals });
  const { drawnJobsWarning, readJobs, requireRandomJobs } = await import("../../models/layouts/site-jobs.js");
  if (path !== undefined) {
    const jobs = readJobs(readJobsText(path, say), site, path, say);
    fits(jobs.length);
    return jobs;
  }
  within(layout as string, () => requireRandomJobs(site));
  const jobs = randomJobs(site.network, { robots, seed, arrivals });
  for (const warning of drawnJobsWarning(site, jobs)) say(`${layout}: ${warning}`);
  return jobs;
}

/** The breakdowns with an id for each robot that a flag calls by its name. */
export function breakdownsOf(
  { breakdown = [] }: Pick<RunFlags, "breakdown">,
  robots: readonly Pick<Job, "id" | "name">[] = [],
): Breakdown[] {
  if (breakdown.length === 0) return [];
  const idOf = nameFinder(
    new Map(robots.flatMap(({ id, name }) => (name === undefined ? [] : [[name, id]]))),
    "robot",
  );
  return breakdown.map(({ name, ...it }) =>
    name === undefined ? it : { ...it, robot: idOf(name, "--breakdown") },
  );
}

interface LoadRunOptions {
  readonly use?: CellUse;
  readonly load?: typeof loadMechanism;
  readonly say?: Warn;
}

/** The run that the flags describe, and what is known of its site's file. */
export async function loadRun(
  flags: RunFlags,
  {
    use = flags.trace === undefined ? "run" : "traced",
    load = loadMechanism,
    say = warn,
  }: LoadRunOptions = {},
): Promise<{ simulation: Simulation; site: PavedSite }> {
  const mechanism = await load(flags.mechanism, say);
  const site = await loadSite(flags, use, say);
  if (!site) throw new InputError("expected a layout file or --grid WIDTH, such as --grid 100");
  const { steps, seed, routes } = flags;
  const metering = flags.metering && flags.metering === "on";
  const jobs = await loadJobs(site, flags, use, say);
  const [{ network }, breakdowns] = [site, breakdownsOf(flags, jobs)];
  return { simulation: { network, jobs, mechanism, steps, seed, routes, breakdowns, metering }, site };
}

export const loadSimulation = async (flags: RunFlags, say: Warn = warn): Promise<Simulation> =>
  (await loadRun(flags, { say })).simulation;
