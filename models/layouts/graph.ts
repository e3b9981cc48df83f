// What every reader gives the compiler.

export interface Point {
  readonly x: number;
  readonly y: number;
}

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

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export const between = (a: Point, b: Point, share: number): Point => ({
  x: a.x + (b.x - a.x) * share,
  y: a.y + (b.y - a.y) * share,
});

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export const centreOf = (points: readonly Point[]): Point => ({
  x: mean(points.map(({ x }) => x)),
  y: mean(points.map(({ y }) => y)),
});

/** The corners of the smallest upright box round the points. */
export function boxOf(points: Iterable<Point>): [Point, Point] {
  const [low, high] = [Infinity, -Infinity].map((far) => ({ x: far, y: far }));
  for (const { x, y } of points) {
    [low.x, low.y] = [Math.min(low.x, x), Math.min(low.y, y)];
    [high.x, high.y] = [Math.max(high.x, x), Math.max(high.y, y)];
  }
  return [low, high];
}

/** To the millimetre, so that two files of one site agree whatever their arithmetic. Adding 0 mends -0. */
export const rounded = (metres: number): number => Math.round(metres * 1000) / 1000 + 0;

export const roundedPoint = ({ x, y }: Point): Point => ({ x: rounded(x), y: rounded(y) });

/** Adds a value to the list under a key. */
export function file<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}
