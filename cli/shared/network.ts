import { grid, gridCells } from "../../models/network/grid.js";
import { InputError } from "../../models/io/input-error.js";
import { MAX_MEGABYTES } from "../../models/layouts/graph/limits.js";
import type { LayoutOptions, PavedSite, Reading } from "../../models/layouts/read.js";
import type { GraphOptions, SiteGraph } from "../../models/layouts/read-graph.js";
import type { Network } from "../../models/network/network.js";
import { readText } from "../../models/io/text.js";
import { warn, type Warn } from "../../models/io/warn.js";
import { requireMemory, type CellUse } from "./memory.js";

export interface NetworkFlags extends LayoutOptions {
  readonly layout?: string;
  readonly grid?: number;
  readonly laneLength?: number;
}

/** The flags that say how to read a layout, as they would be typed. */
export const layoutWords = ({ cellSize, paving, level, graph, vehicleType }: LayoutOptions): string[] =>
  Object.entries({
    "--cell-size": cellSize,
    "--paving": paving,
    "--level": level,
    "--graph": graph,
    "--vehicle-type": vehicleType,
  }).flatMap(([flag, value]) => (value === undefined ? [] : [flag, `${value}`]));

export const readLayout = async (path: string, options: LayoutOptions, say: Warn = warn): Promise<Reading> =>
  (await import("../../models/layouts/read.js")).readSite(
    readText(path, MAX_MEGABYTES.json, say),
    path,
    options,
  );

/** A site's own graph. Unless `quiet`, warns of what was chosen, guessed or left out. */
export async function loadGraph(
  path: string,
  options: GraphOptions,
  { quiet = false } = {},
): Promise<SiteGraph> {
  const { readGraph } = await import("../../models/layouts/read-graph.js");
  const site = readGraph(readText(path, MAX_MEGABYTES.json, warn), path, options);
  const { noteWarnings } = await import("./layout-warnings.js");
  if (!quiet)
    for (const warning of noteWarnings(site.notes, "sparcas layout --as-built")) warn(`${path}: ${warning}`);
  return site;
}

/** The site that the flags name, if they name one. Warns of what was changed on the way. */
export async function loadSite(
  flags: NetworkFlags,
  use?: CellUse,
  say: Warn = warn,
): Promise<PavedSite | undefined> {
  const { layout, grid: width, laneLength } = flags;
  if (layout !== undefined && width !== undefined)
    throw new InputError("expected a layout file or --grid, not both");
  const [unused] = layoutWords(flags);
  if (layout === undefined && unused) throw new InputError(`${unused} goes with a layout file`);
  if (width !== undefined) requireMemory({ cells: gridCells(width, laneLength), use });
  if (width !== undefined) return { network: grid(width, laneLength) };
  if (laneLength !== undefined) throw new InputError("--lane-length goes with --grid");
  if (layout === undefined) return undefined;
  const reading = await readLayout(layout, flags, say);
  requireMemory({ cells: reading.network.cells.length, use });
  for (const warning of (await import("./layout-warnings.js")).briefWarnings(reading))
    say(`${layout}: ${warning}`);
  return reading;
}

export const loadNetwork = async (flags: NetworkFlags, use?: CellUse): Promise<Network | undefined> =>
  (await loadSite(flags, use))?.network;
