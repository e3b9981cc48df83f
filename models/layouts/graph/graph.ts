// What every reader gives the compiler.
import type { Point } from "../../math/geometry.js";

/** In metres, with y pointing up. */
export interface GraphNode extends Point {
  /** A node with a name becomes a dock. */
  readonly name?: string;
}

/** A way from one node to another. A two-way road is two edges. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  /** The points between its ends, if it is curved. */
  readonly bends?: readonly Point[];
  /** In metres, if it is longer than its points show. */
  readonly length?: number;
}

/** Further names for a node's dock. */
export interface Station {
  readonly names: readonly string[];
  /** The nodes from which it can be served. One is chosen. */
  readonly nodes: readonly number[];
}

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly Edge[];
  readonly stations: readonly Station[];
}

/** To the millimetre, so that two files of one site agree whatever their arithmetic. Adding 0 mends -0. */
export const rounded = (metres: number): number => Math.round(metres * 1000) / 1000 + 0;

export const roundedPoint = ({ x, y }: Point): Point => ({ x: rounded(x), y: rounded(y) });
