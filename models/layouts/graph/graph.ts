// What every reader gives: a site's own nodes and edges, and all that its file says of them.
import type { Point } from "../../math/geometry.js";
import type { EdgeRules, NodeRules } from "./vehicle-rules.js";

/** The room round a vehicle's reference point, in metres to each side and to the top. */
export interface Box {
  readonly front: number;
  readonly back: number;
  readonly left: number;
  readonly right: number;
  readonly height: number;
}

/** With no width, it is a square. */
export function boxAround(size: Omit<VehicleSize, "name">): Box {
  const { length, width = length, height = 0, offset: { x, y } = { x: 0, y: 0 } } = size;
  return { front: length / 2 - x, back: length / 2 + x, left: width / 2 - y, right: width / 2 + y, height };
}

export const fitsIn = (inner: Box, outer: Box): boolean =>
  (["front", "back", "left", "right", "height"] as const).every((side) => inner[side] <= outer[side] + 1e-9);

/** The polygon that a vehicle with this key takes up on a node or an edge. */
export interface Envelope {
  readonly key: string;
  readonly corners: readonly Point[];
}

/** In metres, with y pointing up. */
export interface GraphNode extends Point {
  /** What a jobs file calls it. Paved, a node with a name becomes a dock. */
  readonly name?: string;
  /** The file's own id. Open-RMF only numbers its vertices, so there it is the name, or else `L1:7`. */
  readonly id?: string;
  /** Nodes of two levels are never near each other, whatever their positions. */
  readonly level?: string;
  /** The map that a vehicle knows this node on. */
  readonly mapId?: string;
  readonly parking?: boolean;
  readonly charger?: boolean;
  /** A robot may wait here for as long as it must. */
  readonly holding?: boolean;
  /** A robot may only pass here. */
  readonly noWaiting?: boolean;
  /** The vehicle that starts here. */
  readonly homeOf?: string;
  /** The lift in whose cabin it lies. */
  readonly lift?: string;
  /** The mutex groups, blocks and lifts that it is part of. Each holds one robot at a time. */
  readonly groups?: readonly string[];
  /** No vehicle that is larger may come here. */
  readonly largestVehicle?: Box;
  readonly envelopes?: readonly Envelope[];
  readonly rules?: readonly NodeRules[];
}

export interface DrawnLine {
  readonly bends: readonly Point[];
  /** Whether those are samples of a curve, and not corners. */
  readonly isSmooth: boolean;
}

/** A way from one node to another. A two-way road is two edges, and several edges may join the same nodes. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  /** The points between its ends, if it is curved. */
  readonly bends?: readonly Point[];
  /** Another line that a vehicle may take: the one that openTCS draws. */
  readonly drawn?: DrawnLine;
  readonly envelopes?: readonly Envelope[];
  /** A vehicle reverses along it. */
  readonly backwards?: boolean;
  /** In metres, if it is longer than its points show. */
  readonly length?: number;
  /** The file's own id, which both ways of an openTCS path share. Where the file has none, it is made of the nodes' ids. */
  readonly id?: string;
  /** The fleets that may drive it. Without this, all may. */
  readonly fleets?: readonly string[];
  /** In metres a second, above 0. */
  readonly speedLimit?: number;
  /** It is a ride in this lift, from one level to another. */
  readonly lift?: string;
  /** A robot may not stop between its ends, as it leads through a door. */
  readonly noWaiting?: boolean;
  /** As for a node. */
  readonly groups?: readonly string[];
  readonly rules?: EdgeRules;
}

/** Further names for a node. */
export interface Station {
  readonly names: readonly string[];
  /** The nodes from which it can be served. One is chosen. */
  readonly nodes: readonly number[];
  /** It is only the node's title, and does not say that there is work. */
  readonly isTitle?: boolean;
}

/** A vehicle that the file lists, in metres. */
export interface VehicleSize {
  readonly name: string;
  readonly length: number;
  readonly width?: number;
  readonly height?: number;
  /** With no width, it is a disc and `length` is its diameter. */
  readonly round?: boolean;
  /** Where its reference point lies from its centre: `x` ahead and `y` to the left. */
  readonly offset?: Point;
  /** The key of the envelopes that it takes up. */
  readonly envelope?: string;
  /** Its top speed, in metres a second. */
  readonly speed?: number;
  /** False if it cannot drive backwards. */
  readonly reverses?: boolean;
}

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly Edge[];
  readonly stations: readonly Station[];
  /** Whether the format names every node, so that only the stations say where the work is. */
  readonly namesAreIds?: boolean;
  /** The Open-RMF graphs or LIF vehicle types that were taken, if the file has such. */
  readonly fleets?: readonly string[];
  readonly vehicles?: readonly VehicleSize[];
}

/** Whether an edge or a node's rules apply to a fleet. For a robot with no fleet, all do. */
export const isFor = ({ fleets }: Pick<Edge, "fleets">, fleet: string | undefined): boolean =>
  fleet === undefined || !fleets || fleets.includes(fleet);

/** To the millimetre, so that two files of one site agree whatever their arithmetic. Adding 0 mends -0. */
export const rounded = (metres: number): number => Math.round(metres * 1000) / 1000 + 0;

export const roundedPoint = ({ x, y }: Point): Point => ({ x: rounded(x), y: rounded(y) });
