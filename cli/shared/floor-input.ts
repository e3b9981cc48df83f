import { placeLabel, type BuiltFloor } from "../../models/as-built/floor/floor.js";
import { allParking, refusalText } from "../../models/as-built/floor/parking.js";
import { floorOf } from "../../models/as-built/floor/read.js";
import { InputError, within } from "../../models/io/input-error.js";
import { warn } from "../../models/io/warn.js";
import type { SiteGraph } from "../../models/layouts/read-graph.js";
import { loadGraph, type NetworkFlags } from "./network.js";

export interface AsBuiltFlags extends NetworkFlags {
  readonly asBuilt?: boolean;
  readonly clearance?: number;
  readonly parking?: readonly string[];
}

export interface LoadedFloor extends SiteGraph {
  readonly floor: BuiltFloor;
}

/**
 * Reads a layout file as it is built, and warns of what was chosen or left out.
 * @param options.ownNodes Cut no edge, as for real vehicles.
 * @param options.quiet Print no warning.
 */
export async function loadFloor(
  path: string | undefined,
  flags: AsBuiltFlags,
  options: { ownNodes?: boolean; quiet?: boolean } = {},
): Promise<LoadedFloor> {
  const { ownNodes, quiet } = options;
  if (path === undefined || flags.grid !== undefined || flags.laneLength !== undefined)
    throw new InputError("--as-built needs a site's file, and does not go with --grid or --lane-length");
  const site = await loadGraph(path, { ...flags, driven: ownNodes }, { quiet });
  const floor = within(path, () => floorOf(site, flags, ownNodes));
  if (floor.givenParking && !quiet) {
    const { refused, places } = allParking(floor, 1);
    for (const { at, refusal } of refused.filter((it) => !places.includes(it.at)))
      warn(
        `--parking: a robot at ${placeLabel(floor, at)} ${refusalText(floor, refusal)}, so none parks there`,
      );
  }
  return { ...site, floor };
}
