// A site as it is built: where robots can stand, how they move, and what two of them must not hold at once.
import type { Envelope } from "../../layouts/graph/graph.js";
import type { Point } from "../../math/geometry.js";
import { describeBody, reachOf, type Body } from "./body.js";

/** Where one robot can stand: a node of the file, or a point that cuts a long edge. In the file's coordinates. */
export interface Place extends Point {
  readonly level?: string;
  /** Its index among the nodes of the file's graph. A point that cuts an edge has none. */
  readonly node?: number;
  /** The file's id for that node. */
  readonly id?: string;
  readonly name?: string;
  /** Whether the file marks it as a place to park or charge. */
  readonly parking?: boolean;
  /** The lift in whose cabin it lies. */
  readonly lift?: string;
  /** The headings that a vehicle may have there, in radians. Without the list it may turn, or all bodies are round. */
  readonly headings?: readonly number[];
  readonly envelopes?: readonly Envelope[];
  /** Whether the file lets robots only pass here, as in a doorway. */
  readonly noWaiting?: boolean;
}

/** One move, from a place to the next. A two-way track is two edges. */
export interface FloorEdge {
  readonly from: number;
  readonly to: number;
  /** The steps that the move takes at the floor's top speed, at least 1. */
  readonly steps: number;
  /** In metres. */
  readonly length: number;
  /** The index of the edge of the file's graph that it is, or is a part of. */
  readonly source: number;
  /** The file's id for that edge. */
  readonly id?: string;
  /** The points between its ends, if it is curved. */
  readonly bends?: readonly Point[];
  /** All the points of another line that a vehicle may take instead. */
  readonly drawn?: readonly Point[];
  /** How far the true curve may be from the line through those points, in metres. */
  readonly bulge?: number;
  /** As for a place. */
  readonly headings?: readonly number[];
  readonly envelopes?: readonly Envelope[];
  /** The fleets that may use it, as indices into the floor's. Without the list, all may. */
  readonly fleets?: readonly number[];
  /** The fleets that may not use it with a load, and those that may not use it without one. */
  readonly closedToLoaded?: readonly number[];
  readonly closedToEmpty?: readonly number[];
  /** In metres a second. */
  readonly speedLimit?: number;
}

/** A vehicle of the vehicles file, or of the layout. */
export interface FloorVehicle {
  /** Only the vehicles file gives one. Each vehicle with an id is on the floor in every run. */
  readonly id?: number;
  readonly name?: string;
  readonly owner?: string;
  /** An index into the floor's fleets, which also gives its body. Without it, any of the file's own fleets takes it in. */
  readonly fleet?: number;
  /** In metres a second, if it is not the floor's usual speed. */
  readonly speed?: number;
  /** The place where it starts and parks. */
  readonly home?: number;
}

/**
 * A resource is a place or an edge. Place `p` is resource `p`, and edge `e` is resource `places.length + e`.
 * A robot that stands holds its place. One that moves holds the edge and both of its ends.
 * Where vehicles differ in size, each size holds a layer of resources of its own, which `heldResource` gives.
 */
export interface BuiltFloor {
  /** The graph's nodes come first and in their order, so node `n` is place `n`. */
  readonly places: readonly Place[];
  readonly edges: readonly FloorEdge[];
  /** For each place, the edges that leave it and those that reach it. */
  readonly leaving: readonly (readonly number[])[];
  readonly reaching: readonly (readonly number[])[];
  /**
   * For each resource of each layer, the others that no second robot may hold meanwhile, in rising order. It is symmetric.
   * A pair is left out where the ends of an edge already keep the robots apart, so most lists are empty.
   */
  readonly conflicts: readonly (readonly number[])[];
  /**
   * The names of the fleets or vehicle types. There is at least one. The file's own come first, and a name comes again
   * for each further kind of vehicle in that fleet.
   */
  readonly fleets: readonly string[];
  /** By fleet, if any vehicle has a known body. Otherwise all are discs as wide as the clearance. */
  readonly bodies?: readonly Body[];
  /** By fleet, its layer of resources, if there are several. */
  readonly layers?: readonly number[];
  /** The places between which random jobs may go. */
  readonly stations: readonly number[];
  /** The only places where robots may park, if the user named them. */
  readonly givenParking?: readonly number[];
  /** The sets of resources that hold one robot at a time. They are part of `conflicts`. */
  readonly groups: readonly { readonly name: string; readonly resources: readonly number[] }[];
  /** In metres. Unless the floor has bodies, it is the least distance between two robots' centres. */
  readonly clearance: number;
  /** That distance on a floor with bodies. */
  readonly centreGap?: number;
  /** How far from a place a vehicle may be when it reports it, in metres. Only the manager's floor has one. */
  readonly tolerance?: number;
  /** How far apart the places are that cut long edges, in metres. Default 1. */
  readonly cellSize?: number;
  /** In metres a second: the speed of a vehicle that gives none, and that of the fastest. Both default to 1. */
  readonly usualSpeed?: number;
  readonly topSpeed?: number;
  readonly vehicles?: readonly FloorVehicle[];
}

/** Which floor a figure is for. The manager drives only its own. */
export type FloorKind = "manager" | "simulator";

export const kindOf = ({ tolerance }: BuiltFloor): FloorKind =>
  tolerance === undefined ? "simulator" : "manager";

/** The floor in words, for a report. */
export function describeFloor(floor: BuiltFloor): string {
  const { cellSize = 1, places } = floor;
  if (kindOf(floor) === "simulator")
    return `the simulator's, cut every ${cellSize} m; the manager's has the file's nodes alone, and may do far less (--own-nodes)`;
  return places.every(({ node }) => node !== undefined)
    ? "the manager's, with the file's nodes alone"
    : `the manager's, with nodes added every ${cellSize} m`;
}

/** How far from all other track a place must be, so that any robot can stand there while any other passes. */
export function bayGapOf({
  bodies = [],
  clearance,
  centreGap = clearance,
  tolerance = 0,
}: BuiltFloor): number {
  return Math.max(centreGap, ...bodies.map((body) => 2 * reachOf(body))) + 2 * tolerance;
}

/** What keeps robots apart, in words. */
export function describeSpacing({ bodies, clearance, centreGap = clearance, tolerance }: BuiltFloor): string {
  const sizes = [...new Set(bodies?.map(describeBody))];
  return [
    `${+centreGap.toFixed(3)} m between robots' centres`,
    ...(bodies ? [`no overlap of their bodies (${sizes.join(", ")})`] : []),
    ...(tolerance === undefined ? [] : [`${+tolerance.toFixed(3)} m more round each for the tolerance`]),
  ].join(", and ");
}

/** Those of the vehicles file. */
export const listedVehicles = ({ vehicles = [] }: BuiltFloor): (FloorVehicle & { readonly id: number })[] =>
  vehicles.filter((it): it is FloorVehicle & { id: number } => it.id !== undefined);

export const edgeResource = (floor: Pick<BuiltFloor, "places">, edge: number): number =>
  floor.places.length + edge;

/** How many resources one layer has. A resource of the first layer is called plain. */
export const resourceCount = ({ places, edges }: Pick<BuiltFloor, "places" | "edges">): number =>
  places.length + edges.length;

/** The resource that a robot of the fleet holds on a plain one. It is an index into `conflicts`. */
export const heldResource = (
  floor: Pick<BuiltFloor, "places" | "edges" | "layers">,
  fleet: number,
  resource: number,
): number => (floor.layers?.[fleet] ?? 0) * resourceCount(floor) + resource;

/** The first resource of each layer. */
export const layerOffsets = (floor: Pick<BuiltFloor, "places" | "edges" | "layers">): number[] =>
  [...new Set(floor.layers ?? [0])].map((layer) => layer * resourceCount(floor));

/** The plain resources that a robot of fleet `other` must keep off while one of `fleet` holds a plain one, that one first. */
export function keptFrom(floor: BuiltFloor, fleet: number, resource: number, other = fleet): number[] {
  const offset = heldResource(floor, other, 0);
  const rest = floor.conflicts[heldResource(floor, fleet, resource)]
    .map((it) => it - offset)
    .filter((it) => it >= 0 && it < resourceCount(floor) && it !== resource);
  return [resource, ...rest];
}

/** The same for two robots of any sizes, but without that resource itself. */
export const keptFromAny = (floor: BuiltFloor, resource: number): number[] =>
  [
    ...new Set(
      layerOffsets(floor).flatMap((offset) =>
        floor.conflicts[offset + resource].map((it) => it % resourceCount(floor)),
      ),
    ),
  ].filter((it) => it !== resource);

/** The fleet of the file that one of the floor's is, or is a part of. It is an index into the graph's fleets. */
export const fileFleetOf = ({ fleets }: Pick<BuiltFloor, "fleets">, fleet: number): number =>
  fleets.indexOf(fleets[fleet]);

/** The lines that a vehicle may take along an edge. One that is not sent a curve, or ignores it, drives straight. */
export function linesOf(
  { places, edges }: Pick<BuiltFloor, "places" | "edges">,
  edge: number,
): (readonly Point[])[] {
  const { from, to, bends, drawn } = edges[edge];
  const lines: (readonly Point[])[] = [[places[from], places[to]]];
  if (bends?.length) lines.push([places[from], ...bends, places[to]]);
  if (drawn) lines.push(drawn);
  return lines;
}

/** @param loaded Whether the robot carries a load. Without it, load restrictions do not count. */
export function mayUse(edge: FloorEdge, fleet: number, loaded?: boolean): boolean {
  if (edge.fleets?.includes(fleet) === false) return false;
  return loaded === undefined || !(loaded ? edge.closedToLoaded : edge.closedToEmpty)?.includes(fleet);
}

export const hasLoadRestrictions = ({ edges }: BuiltFloor): boolean =>
  edges.some((edge) => edge.closedToLoaded ?? edge.closedToEmpty);

/** Whether every fleet can drive each of its moves the other way too, with a load and without. */
export function isTwoWay(floor: BuiltFloor): boolean {
  const { edges, leaving, fleets } = floor;
  const canUndo = (edge: FloorEdge, fleet: number, loaded: boolean): boolean =>
    !mayUse(edge, fleet, loaded) ||
    leaving[edge.to].some((back) => edges[back].to === edge.from && mayUse(edges[back], fleet, loaded));
  return (hasLoadRestrictions(floor) ? [false, true] : [false]).every((loaded) =>
    edges.every((edge) => (edge.fleets ?? [...fleets.keys()]).every((fleet) => canUndo(edge, fleet, loaded))),
  );
}

/** Whether two robots must not hold these two resources, of any layers, at once. */
export const inConflict = (floor: BuiltFloor, a: number, b: number): boolean =>
  a === b || floor.conflicts[a].includes(b);

/** A robot on a place. One with no fleet counts as of the first. */
export interface Standing {
  readonly place: number;
  readonly fleet?: number;
}

export const areTooClose = (floor: BuiltFloor, a: Standing, b: Standing): boolean =>
  inConflict(floor, heldResource(floor, a.fleet ?? 0, a.place), heldResource(floor, b.fleet ?? 0, b.place));

/** A place as its owner can find it: by name, or else by position. */
export function placeLabel({ places }: Pick<BuiltFloor, "places">, place: number): string {
  const { name, x, y, level } = places[place];
  if (name !== undefined) return name;
  const levels = level !== undefined && places.some((it) => it.level !== level);
  return `(${+x.toFixed(2)}, ${+y.toFixed(2)})${levels ? ` on ${level}` : ""}`;
}
