// A journal may have vehicles closer together than today's conflicts allow. They must be able to drive apart.
import type { ControllerSnapshot } from "../../../models/as-built/control/snapshot.js";
import { releasedFloor } from "../../../models/as-built/floor/build.js";
import {
  edgeResource,
  heldResource,
  layerOffsets,
  resourceCount,
  type BuiltFloor,
} from "../../../models/as-built/floor/floor.js";
import type { BuiltSite } from "./deployment.js";
import type { ManagedVehicle } from "./vehicle.js";

/** Two vehicles, and two resources in conflict that they hold. */
export interface TooClose {
  readonly vehicles: readonly [ManagedVehicle, ManagedVehicle];
  readonly resources: readonly [number, number];
}

/** Each pair is listed from both sides. */
export function tooCloseIn(
  floor: BuiltFloor,
  snapshot: ControllerSnapshot,
  vehicles: readonly ManagedVehicle[],
): TooClose[] {
  const holders = new Map<number, ManagedVehicle>();
  for (const vehicle of vehicles) {
    const route = snapshot.vehicles.find(({ id }) => id === vehicle.id)?.route;
    if (!route) continue;
    const edges = route.edges.slice(0, route.released).filter((edge) => edge in floor.edges);
    for (const held of [
      route.place,
      ...edges.flatMap((edge) => [edgeResource(floor, edge), floor.edges[edge].to]),
    ])
      holders.set(heldResource(floor, vehicle.fleet, held), vehicle);
  }
  return [...holders].flatMap(([resource, vehicle]) =>
    (floor.conflicts.at(resource) ?? []).flatMap((near): TooClose | [] => {
      const other = holders.get(near);
      return other && other !== vehicle ? { vehicles: [vehicle, other], resources: [resource, near] } : [];
    }),
  );
}

/** The floor's conflicts but for those pairs. No two vehicles may come closer than a journal of version 1 let them. */
export function conflictsExcept(
  { floor, graph, up }: BuiltSite,
  pairs: readonly TooClose[],
): BuiltFloor["conflicts"] {
  // No such journal has added nodes.
  if (floor.places.length > graph.nodes.length) return floor.conflicts;
  const earlier = releasedFloor(graph, { clearance: floor.clearance, up }).conflicts;
  const [count, offsets] = [resourceCount(floor), layerOffsets(floor)];
  const excepted = new Set(pairs.map(({ resources }) => resources.join()));
  return floor.conflicts.map((others, resource) => {
    const plain = resource % count;
    const kept = others.filter((other) => other % count === plain || !excepted.has(`${resource},${other}`));
    const least = earlier[plain].flatMap((other) => offsets.map((offset) => offset + other));
    return [...new Set([...kept, ...least])].sort((a, b) => a - b);
  });
}
