import { addTo } from "./lists.js";
import { mean } from "./statistics.js";

/** @inline */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export const bearing = (from: Point, to: Point): number => Math.atan2(to.y - from.y, to.x - from.x);

/** An angle in degrees as one from -pi to pi. */
export const radiansOf = (degrees: number): number =>
  Math.atan2(Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180));

/** The point `length` away, at an angle from the x axis towards the y axis. */
export const onward = ({ x, y }: Point, angle: number, length: number): Point => ({
  x: x + length * Math.cos(angle),
  y: y + length * Math.sin(angle),
});

export const between = (a: Point, b: Point, share: number): Point => ({
  x: a.x + (b.x - a.x) * share,
  y: a.y + (b.y - a.y) * share,
});

export function distanceToEdge(point: Point, from: Point, to: Point): number {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const along = ((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy || 1);
  return distance(point, between(from, to, Math.max(0, Math.min(1, along))));
}

export const centreOf = (points: readonly Point[]): Point => ({
  x: mean(points.map(({ x }) => x)),
  y: mean(points.map(({ y }) => y)),
});

/** The corners of the smallest upright box round the points. */
export function cornersOf(points: Iterable<Point>): [Point, Point] {
  const [low, high] = [Infinity, -Infinity].map((far) => ({ x: far, y: far }));
  for (const { x, y } of points) {
    [low.x, low.y] = [Math.min(low.x, x), Math.min(low.y, y)];
    [high.x, high.y] = [Math.max(high.x, x), Math.max(high.y, y)];
  }
  return [low, high];
}

/** No more points than this are compared in one square, so that many points at one place cannot take quadratic time. */
const MOST_IN_A_SQUARE = 50;
const NONE: readonly number[] = [];

/** Gives the indices of the points that are nearer than `reach` to a point. In a crowded square it gives only some. */
export function nearPoints(points: readonly Point[], reach: number): (point: Point) => number[] {
  // Small whole numbers are fast keys for a `Map`. Distant squares may share a key, which only costs a comparison.
  const keyOf = ({ x, y }: Point, dx = 0, dy = 0): number =>
    ((Math.floor(x / reach) + dx) * 32_771 + Math.floor(y / reach) + dy) & 0x3fffffff;
  const squares = new Map<number, number[]>();
  points.forEach(
    (point, i) =>
      (squares.get(keyOf(point))?.length ?? 0) < MOST_IN_A_SQUARE && addTo(squares, keyOf(point), i),
  );
  return (point) => {
    const near: number[] = [];
    for (let dx = -1; dx <= 1; dx++)
      for (let dy = -1; dy <= 1; dy++)
        for (const i of squares.get(keyOf(point, dx, dy)) ?? NONE)
          if (distance(point, points[i]) < reach) near.push(i);
    return near;
  };
}
