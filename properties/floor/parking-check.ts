// Judges parking places from the definition, with none of the code that chose them.
import { edgeResource, mayUse, type BuiltFloor } from "../../models/as-built/floor/floor.js";
import type { Parking } from "../../models/as-built/floor/parking.js";

/** A parking place that is in conflict with another, or that lacks a way to or from a station. */
export interface ParkingFault {
  readonly place: number;
  readonly station?: number;
}

/**
 * With a robot on every parking place, each must be clear of the others, and must have a way past them to every
 * station of its fleet and back. Returns the first that does not.
 */
export function parkingFault(
  floor: BuiltFloor,
  { spare, stations }: Pick<Parking, "spare" | "stations">,
): ParkingFault | undefined {
  const { places, edges, conflicts } = floor;
  const barring = new Int32Array(conflicts.length);
  const stand = (place: number, robots: number): void => {
    for (const resource of [place, ...conflicts[place]]) barring[resource] += robots;
  };
  const reached = (start: number, fleet: number, end: "from" | "to"): Uint8Array => {
    const seen = new Uint8Array(places.length);
    seen[start] = 1;
    const open = [start];
    for (const place of open)
      for (const edge of (end === "to" ? floor.leaving : floor.reaching)[place]) {
        const next = edges[edge][end];
        if (seen[next] || barring[next] || barring[edgeResource(floor, edge)]) continue;
        if (!mayUse(edges[edge], fleet)) continue;
        seen[next] = 1;
        open.push(next);
      }
    return seen;
  };
  for (const place of spare.flat()) stand(place, 1);
  for (const [fleet, own] of spare.entries())
    for (const place of own) {
      stand(place, -1);
      if (barring[place] > 0) return { place };
      const [out, back] = [reached(place, fleet, "to"), reached(place, fleet, "from")];
      const station = stations[fleet].find((it) => !out[it] || !back[it]);
      if (station !== undefined) return { place, station };
      stand(place, 1);
    }
  return undefined;
}
