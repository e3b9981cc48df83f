import type { BuiltFloor } from "./floor.js";
import { allParking } from "./parking.js";

/** How many robots a floor holds, such that whichever of them are parked, the others can reach every station. */
export interface Capacity {
  readonly robots: number;
  /** False if the search stopped early, so that the floor may hold more. */
  readonly isComplete: boolean;
  /** A parking place for each robot, and the fleet that it is for. Fewer robots take the first ones. */
  readonly places: readonly number[];
  readonly fleets: readonly number[];
  /** For each fleet, the places that its robots can serve when all have a parking place. */
  readonly stations: readonly (readonly number[])[];
}

/** What `layout --as-built` reports for this floor. */
export function capacityOf(floor: BuiltFloor): Capacity {
  const { places, fleets, stations, complete } = allParking(floor);
  return { robots: places.length, isComplete: complete, places, fleets, stations };
}
