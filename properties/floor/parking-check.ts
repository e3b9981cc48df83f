// Judges parking places from the definition, with none of the code that chose them.
import { edgeResource, heldResource, mayUse, type BuiltFloor } from "../../models/as-built/floor/floor.js";
import type { Parking } from "../../models/as-built/floor/parking.js";

/** A parking place that is in conflict with another, or that lacks a way to or from a station. */
export interface ParkingFault {
  readonly place: number;
  readonly station?: number;
}

/**
 * With a robot on every parking place, each must be clear of the others, and must have a way past them to every
 * station of its fleet and back, without a load. Returns the first that does not.
 */
export function parkingFault(
  floor: BuiltFloor,
  { spare, stations }: Pick<Parking, "spare" | "stations">,
): ParkingFault | undefined {
  const { places, edges, conflicts } = floor;
  const barring = new Int32Array(conflicts.length);
  const stand = (place: number, fleet: number, robots: number): void => {
    const held = heldResource(floor, fleet, place);
    for (const resource of [held, ...conflicts[held]]) barring[resource] += robots;
  };
  const isBarred = (resource: number, fleet: number): boolean =>
    barring[heldResource(floor, fleet, resource)] > 0;
  const reached = (start: number, fleet: number, end: "from" | "to"): Uint8Array => {
    const seen = new Uint8Array(places.length);
    seen[start] = 1;
    const open = [start];
    for (const place of open)
      for (const edge of (end === "to" ? floor.leaving : floor.reaching)[place]) {
        const next = edges[edge][end];
        if (seen[next] || isBarred(next, fleet) || isBarred(edgeResource(floor, edge), fleet)) continue;
        if (!mayUse(edges[edge], fleet, false)) continue;
        seen[next] = 1;
        open.push(next);
      }
    return seen;
  };
  for (const [fleet, own] of spare.entries()) for (const place of own) stand(place, fleet, 1);
  for (const [fleet, own] of spare.entries())
    for (const place of own) {
      stand(place, fleet, -1);
      if (isBarred(place, fleet)) return { place };
      const [out, back] = [reached(place, fleet, "to"), reached(place, fleet, "from")];
      const station = stations[fleet].find((it) => !out[it] || !back[it]);
      if (station !== undefined) return { place, station };
      stand(place, fleet, 1);
    }
  return undefined;
}
