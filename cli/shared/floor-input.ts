import type { Identity } from "../../fleet/vda5050/identities.js";
import { placeLabel, type BuiltFloor } from "../../models/as-built/floor/floor.js";
import { allParking, refusalText } from "../../models/as-built/floor/parking.js";
import { floorOf, isManaged } from "../../models/as-built/floor/read.js";
import { InputError, within } from "../../models/io/input-error.js";
import { warn } from "../../models/io/warn.js";
import type { SiteGraph } from "../../models/layouts/read-graph.js";
import { loadGraph, type NetworkFlags } from "./network.js";
import { loadIdentities } from "./vehicles-input.js";

export interface AsBuiltFlags extends NetworkFlags {
  readonly asBuilt?: boolean;
  readonly clearance?: number;
  readonly parking?: readonly string[];
  readonly ownNodes?: boolean;
  readonly vehicles?: string;
  readonly tolerance?: number;
  readonly speed?: number;
  /** Whether `speed` sets a time lapse, unless the vehicles file gives speeds. */
  readonly mayLapse?: boolean;
}

export interface LoadedFloor extends SiteGraph {
  readonly floor: BuiltFloor;
  /** The vehicles file, by id. */
  readonly identities?: ReadonlyMap<number, Identity>;
}

/**
 * Reads a layout file as it is built, and warns of what was chosen or left out.
 * @param options.quiet Print no warning.
 */
export async function loadFloor(
  path: string | undefined,
  flags: AsBuiltFlags,
  { quiet }: { quiet?: boolean } = {},
): Promise<LoadedFloor> {
  if (path === undefined || flags.grid !== undefined || flags.laneLength !== undefined)
    throw new InputError("--as-built needs a site's file, and does not go with --grid or --lane-length");
  const identities = loadIdentities({ vehicles: flags.vehicles, asBuilt: true });
  const vehicles = identities && [...identities].map(([id, agv]) => ({ ...agv, id, name: agv.serialNumber }));
  const isLapse = flags.mayLapse && !vehicles?.some(({ speed }) => speed !== undefined);
  const options = { ...flags, vehicles, speed: isLapse ? undefined : flags.speed };
  const site = await loadGraph(path, { ...flags, driven: isManaged(options) }, { quiet });
  const floor = within(path, () => floorOf(site, options));
  if (floor.givenParking && !quiet) {
    const { refused, places } = allParking(floor, 1);
    for (const { at, refusal } of refused.filter((it) => !places.includes(it.at)))
      warn(
        `--parking: a robot at ${placeLabel(floor, at)} ${refusalText(floor, refusal)}, so none parks there`,
      );
  }
  return { ...site, floor, identities };
}
