// Reads each `--site`: a file, and the flags that go with it.
import { createHash } from "node:crypto";
import { basename, dirname, join } from "node:path";
import { createRequire } from "node:module";
import { Command } from "commander";
import type { BuiltFloor } from "../../models/as-built/floor/floor.js";
import { chooseParking } from "../../models/as-built/floor/parking.js";
import { MOST_RUNS } from "../../models/experiments/design.js";
import { defaultFleets, MOST_LYING_RUNS, type ExperimentSite } from "../../models/experiments/sites.js";
import { InputError, requireWhole, within } from "../../models/io/input-error.js";
import * as flags from "../shared/flags.js";
import { loadFloor, type AsBuiltFlags } from "../shared/floor-input.js";
import { withFloorChoice, withFloorOptions } from "../shared/floor-options.js";
import { withLayoutOptions } from "../shared/input-options.js";
import { layoutWords } from "../shared/network.js";

const MOST_POINTS = 200;

interface SiteFlags extends AsBuiltFlags, Pick<ExperimentSite, "runs" | "lyingRuns"> {
  readonly robots?: number[];
}

/** The flags of `experiment` itself that hold for every site. */
export type SharedSiteFlags = Pick<SiteFlags, (typeof SHARED_FLAGS)[number]>;
export const SHARED_FLAGS = [
  "lyingRuns",
  "cellSize",
  "clearance",
  "ownNodes",
  "vehicles",
  "tolerance",
  "speed",
] as const;

export const exampleSite = (): string =>
  join(dirname(createRequire(import.meta.url).resolve("#dist/cli/main.js")), "../../examples/site.lif.json");

/** A value runs up to the next flag, so that neither it nor the path needs quotes of its own. */
function parsed(text: string): { path: string; options: SiteFlags } {
  const [path, ...parts] = text.split(/\s+(?=--[a-z])/);
  const command = withFloorChoice(withFloorOptions(withLayoutOptions(new Command())))
    .option("--robots <sizes>", "", flags.numbers)
    .option("--runs <n>", "", flags.whole)
    .option("--lying-runs <n>", "", flags.whole)
    .helpOption(false)
    .setOptionValue("asBuilt", true)
    .configureOutput({ outputError: () => undefined })
    .exitOverride(({ message }) => {
      throw new InputError(`--site ${path}: ${message.replace(/^error: /, "")}`);
    });
  command.parse(
    parts.map((part) => part.trim().replace(/\s+/, "=")),
    { from: "user" },
  );
  return { path, options: command.opts() };
}

/** The flags that make a site's floor, as a user would write them. */
function floorWords({ clearance, parking, ownNodes, vehicles, tolerance, speed }: AsBuiltFlags): string[] {
  return Object.entries({
    "--clearance": clearance,
    "--parking": parking?.join(),
    "--own-nodes": ownNodes,
    "--vehicles": vehicles && basename(vehicles),
    "--tolerance": tolerance,
    "--speed": speed,
  }).flatMap(([flag, value]) => (value === undefined ? [] : value === true ? flag : `${flag} ${value}`));
}

/** It leaves out what the edges' steps already say or no run reads, so that a floor keeps the id of its older rows. */
function digestOf(floor: BuiltFloor): string {
  const hasVehicles = floor.vehicles?.some(
    ({ id, speed, home, fleet = 0 }) => (id ?? speed ?? home) !== undefined || fleet > 0,
  );
  const edges = floor.edges.map((edge) => ({ ...edge, speedLimit: undefined }));
  const known = hasVehicles ? floor : { ...floor, edges, cellSize: undefined, vehicles: undefined };
  return createHash("sha256").update(JSON.stringify(known)).digest("hex").slice(0, 8);
}

/** `robots` and `shared` are for a site that does not give its own. */
export async function loadSites(
  texts: readonly string[],
  robots: readonly number[] | null,
  shared: SharedSiteFlags = {},
): Promise<ExperimentSite[]> {
  const sites: ExperimentSite[] = [];
  for (const text of texts) {
    const { path, options: own } = parsed(text);
    const options: SiteFlags = {
      ...Object.fromEntries(SHARED_FLAGS.map((key) => [key, shared[key]])),
      ...own,
    };
    const counts = { runs: options.runs, lyingRuns: options.lyingRuns };
    requireWhole("--runs", counts.runs ?? 1, 1, MOST_RUNS);
    requireWhole("--lying-runs", counts.lyingRuns ?? 0, 0, MOST_LYING_RUNS);
    const loaded = await loadFloor(path, options);
    // The experiment deals the robots to owners of its own.
    const floor = {
      ...loaded.floor,
      vehicles: loaded.floor.vehicles?.map((it) => ({ ...it, owner: undefined })),
    };
    const site = [basename(path), ...layoutWords(options), ...floorWords(options)].join(" ");
    const fleets = options.robots ?? robots ?? defaultFleets(floor);
    if (sites.reduce((points, it) => points + it.fleets.length, fleets.length) > MOST_POINTS)
      throw new InputError(`--site and --robots: expected at most ${MOST_POINTS} points in all`);
    for (const size of new Set([fleets[0], ...fleets.slice(-1)]))
      within(path, () => chooseParking(floor, size));
    sites.push({ site, floorId: digestOf(floor), floor, fleets, ...counts });
  }
  return sites;
}
