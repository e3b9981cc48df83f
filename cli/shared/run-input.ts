import type { Breakdown, Job, RouteChoice, Simulation } from "../../models/index.js";
import { InputError, within } from "../../models/io/input-error.js";
import { randomJobs, requireTwoDocks } from "../../models/simulation/jobs.js";
import { readText } from "../../models/io/text.js";
import { loadMechanism } from "../../models/mechanism-by-name.js";
import { loadSite, type NetworkFlags, type Site } from "./network.js";
import { warn } from "../../models/io/warn.js";

export interface RunFlags extends NetworkFlags {
  readonly robots?: number;
  readonly arrivals?: number;
  readonly jobs?: string;
  readonly steps?: number;
  readonly breakdown?: Breakdown[];
  readonly mechanism: string;
  readonly metering?: "on" | "off";
  readonly routes?: RouteChoice;
  readonly seed?: number;
}

async function loadJobs(site: Site, { layout, jobs, robots = 10, seed, arrivals }: RunFlags): Promise<Job[]> {
  if (jobs === undefined && layout !== undefined) within(layout, () => requireTwoDocks(site.network));
  if (jobs === undefined) return randomJobs(site.network, { robots, seed, arrivals });
  return (await import("../../models/layouts/site-jobs.js")).readJobs(
    readText(jobs, 100, warn),
    site,
    jobs,
    warn,
  );
}

/** The run that the flags describe. */
export async function loadSimulation(flags: RunFlags): Promise<Simulation> {
  const mechanism = await loadMechanism(flags.mechanism);
  const site = await loadSite(flags);
  if (!site) throw new InputError("expected a layout file or --grid WIDTH, such as --grid 100");
  const { steps, seed, routes, breakdown: breakdowns = [] } = flags;
  const metering = flags.metering && flags.metering === "on";
  const jobs = await loadJobs(site, flags);
  return { network: site.network, jobs, mechanism, steps, seed, routes, breakdowns, metering };
}
