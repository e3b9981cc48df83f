// What every reader gives: a site's own nodes and edges, and all that its file says of them.
import type { Point } from "../../math/geometry.js";
import type { EdgeRules, NodeRules } from "./vehicle-rules.js";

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
  /** The lift in whose cabin it lies. */
  readonly lift?: string;
  /** The mutex groups, blocks and lifts that it is part of. Each holds one robot at a time. */
  readonly groups?: readonly string[];
  readonly rules?: readonly NodeRules[];
}

/** A way from one node to another. A two-way road is two edges, and several edges may join the same nodes. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  /** The points between its ends, if it is curved. */
  readonly bends?: readonly Point[];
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
  /** As for a node. */
  readonly groups?: readonly string[];
  readonly rules?: EdgeRules;
}

/** Further names for a node. */
export interface Station {
  readonly names: readonly string[];
  /** The nodes from which it can be served. One is chosen. */
  readonly nodes: readonly number[];
}

/** A vehicle that the file lists, in metres. */
export interface VehicleSize {
  readonly name: string;
  readonly length: number;
  readonly width?: number;
}

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly Edge[];
  readonly stations: readonly Station[];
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
