// What the manager would make of a site, for the reports of commands that drive no vehicle.
import { SiteMap } from "../../fleet/vda5050/as-built/site-map.js";
import { requireSupported } from "../../fleet/vda5050/as-built/unsupported-rules.js";
import { describeFloor, kindOf, listedVehicles, type BuiltFloor } from "../../models/as-built/floor/floor.js";
import { allParking } from "../../models/as-built/floor/parking.js";
import { counted } from "../../models/io/figure.js";
import { InputError } from "../../models/io/input-error.js";
import { loadFloor, type AsBuiltFlags, type LoadedFloor } from "./floor-input.js";

/** A larger site is not read a second time. */
const MOST_NODES = 2000;

export interface ManagerAnswer {
  /** How many robots its floor holds, if the report is about the simulator's. */
  readonly robots?: number;
  /** Why it would not start on this file. */
  readonly refusal?: string;
}

function requireDrivable(site: LoadedFloor): void {
  const { floor } = site;
  const map = new SiteMap({ ...site, tolerance: floor.tolerance as number, waived: [] });
  const listed = listedVehicles(floor).flatMap(({ fleet }) => fleet ?? []);
  for (const fleet of new Set(listed.length > 0 ? listed : floor.fleets.keys()))
    requireSupported(map, fleet, { interfaceName: "uagv", vdaVersion: "2.0.0" });
}

export async function askManager(
  path: string,
  flags: AsBuiltFlags,
  site: LoadedFloor,
): Promise<ManagerAnswer> {
  let robots: number | undefined;
  try {
    if (kindOf(site.floor) === "manager") requireDrivable(site);
    else if (site.graph.nodes.length <= MOST_NODES) {
      const own = await loadFloor(path, { ...flags, ownNodes: true, cellSize: undefined }, { quiet: true });
      const { places, complete } = allParking(own.floor);
      robots = complete ? places.length : undefined;
      requireDrivable(own);
    }
    return { robots };
  } catch (error) {
    if (error instanceof InputError) return { robots, refusal: error.message };
    throw error;
  }
}

/** The rows of a report that name its floor. */
export function floorRows(floor: BuiltFloor, { robots, refusal }: ManagerAnswer): string[][] {
  const holds = robots === undefined ? "" : `; it holds ${counted(robots, "robot")}`;
  return [
    ["floor", describeFloor(floor) + holds],
    ...(refusal === undefined ? [] : [["manager", `would not start: ${refusal}`]]),
  ];
}
