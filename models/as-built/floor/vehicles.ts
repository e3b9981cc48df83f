// The vehicles of a site, from the vehicles file and from the layout.
import { InputError, requireWhole, within } from "../../io/input-error.js";
import { isFor, type Graph, type VehicleSize } from "../../layouts/graph/graph.js";
import { CELL_SIZES } from "../../layouts/graph/limits.js";
import type { SiteGraph } from "../../layouts/read-graph.js";
import { nodeFinder } from "../../layouts/robot-jobs.js";

/** A line of the vehicles file. What it leaves out comes from the layout's vehicle of the same name. */
export interface Vehicle {
  readonly id: number;
  readonly name?: string;
  readonly owner?: string;
  /** The graph or vehicle type whose edges it keeps to. */
  readonly fleet?: string;
  /** Its top speed, in metres a second. */
  readonly speed?: number;
  /** In metres, with its load. With only one of the two, it is a square. */
  readonly length?: number;
  readonly width?: number;
  /** The node or station where it starts and parks. */
  readonly home?: string;
}

/** A vehicle with all that either file says of it. One that only the layout lists has no id. */
export interface SiteVehicle extends Omit<Partial<Vehicle>, "home">, Partial<VehicleSize> {
  /** A node of the graph. */
  readonly home?: number;
}

const FASTEST = 10_000;

export function requireSpeed(speed: number, place = "speed"): number {
  if (speed > 0 && speed <= FASTEST) return speed;
  throw new InputError(`${place}: expected metres a second, above 0 and up to ${FASTEST}, got ${speed}`);
}

export function requireSize(vehicle: SiteVehicle): void {
  for (const side of ["length", "width"] as const) {
    const { [side]: metres = 1, name, id } = vehicle;
    if (!(metres > 0 && metres <= CELL_SIZES.most))
      throw new InputError(
        `vehicle ${name ?? id}, ${side}: expected metres, above 0 and up to ${CELL_SIZES.most}, got ${metres}`,
      );
  }
}

/** The layout's vehicles. Those that it gives a start come first, and are of the fleet that can leave it. */
function ownVehicles({ nodes, edges, fleets = [], vehicles = [] }: Graph): SiteVehicle[] {
  const housed = nodes.flatMap(({ homeOf: name }, home) => {
    if (name === undefined) return [];
    const [fleet, other] = fleets.filter((it) => edges.some((edge) => edge.from === home && isFor(edge, it)));
    return {
      ...vehicles.find((it) => it.name === name),
      name,
      home,
      fleet: other === undefined ? fleet : undefined,
    };
  });
  return [...housed, ...vehicles.filter(({ name }) => !housed.some((it) => it.name === name))];
}

/** Those of the vehicles file, or without one, those of the layout. */
export function vehiclesOf(site: SiteGraph, listed?: readonly Vehicle[]): readonly SiteVehicle[] {
  const own = ownVehicles(site.graph);
  if (!listed) return own;
  const find = nodeFinder(site);
  return listed.map(({ home, ...vehicle }) =>
    within(`vehicle ${vehicle.name ?? vehicle.id}`, () => {
      requireWhole("id", vehicle.id, 0, Number.MAX_SAFE_INTEGER);
      const given = Object.entries(vehicle).filter(([, value]) => value !== undefined);
      return {
        ...own.find(({ name }) => name === vehicle.name),
        ...Object.fromEntries(given),
        ...(home !== undefined && { home: find(home, "home")[0] }),
      };
    }),
  );
}
