// Reads each `--site`: a file, and the flags that go with it.
import { createHash } from "node:crypto";
import { basename, dirname, join } from "node:path";
import { createRequire } from "node:module";
import { Command } from "commander";
import { chooseParking } from "../../models/as-built/floor/parking.js";
import { MOST_RUNS } from "../../models/experiments/design.js";
import { defaultFleets, MOST_LYING_RUNS, type ExperimentSite } from "../../models/experiments/sites.js";
import { InputError, requireWhole, within } from "../../models/io/input-error.js";
import * as flags from "../shared/flags.js";
import { loadFloor, type AsBuiltFlags } from "../shared/floor-input.js";
import { withFloorOptions } from "../shared/floor-options.js";
import { withLayoutOptions } from "../shared/input-options.js";
import { layoutWords } from "../shared/network.js";

const MOST_POINTS = 200;

interface SiteFlags extends AsBuiltFlags, Pick<ExperimentSite, "runs" | "lyingRuns"> {
  readonly robots?: number[];
}

export const exampleSite = (): string =>
  join(dirname(createRequire(import.meta.url).resolve("#dist/cli/main.js")), "../../examples/site.lif.json");

/** A value runs up to the next flag, so that neither it nor the path needs quotes of its own. */
function parsed(text: string): { path: string; options: SiteFlags } {
  const [path, ...parts] = text.split(/\s+(?=--[a-z])/);
  const command = withFloorOptions(withLayoutOptions(new Command()))
    .option("--robots <sizes>", "", flags.numbers)
    .option("--runs <n>", "", flags.whole)
    .option("--lying-runs <n>", "", flags.whole)
    .helpOption(false)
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

/** `robots` and `lyingRuns` are for a site that does not give its own. */
export async function loadSites(
  texts: readonly string[],
  robots: readonly number[] | null,
  lyingRuns?: number,
): Promise<ExperimentSite[]> {
  const sites: ExperimentSite[] = [];
  for (const text of texts) {
    const { path, options } = parsed(text);
    const counts = { runs: options.runs, lyingRuns: options.lyingRuns ?? lyingRuns };
    requireWhole("--runs", counts.runs ?? 1, 1, MOST_RUNS);
    requireWhole("--lying-runs", counts.lyingRuns ?? 0, 0, MOST_LYING_RUNS);
    const { floor } = await loadFloor(path, options);
    const { clearance, parking } = options;
    const site = [
      basename(path),
      ...layoutWords(options),
      ...(clearance === undefined ? [] : ["--clearance", clearance]),
      ...(parking ? ["--parking", parking.join()] : []),
    ].join(" ");
    const fleets = options.robots ?? robots ?? defaultFleets(floor);
    if (sites.reduce((points, it) => points + it.fleets.length, fleets.length) > MOST_POINTS)
      throw new InputError(`--site and --robots: expected at most ${MOST_POINTS} points in all`);
    for (const size of new Set([fleets[0], ...fleets.slice(-1)]))
      within(path, () => chooseParking(floor, size));
    const floorId = createHash("sha256").update(JSON.stringify(floor)).digest("hex").slice(0, 8);
    sites.push({ site, floorId, floor, fleets, ...counts });
  }
  return sites;
}
