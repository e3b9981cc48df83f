// What a file's edge says of how a vehicle lies on it, and of how far it may be from the line.
import type { Edge, Graph } from "../../layouts/graph/graph.js";
import { bearing, distance, type Point } from "../../math/geometry.js";

/** In radians: a heading this near the track's is along it. Files give pi with few digits. */
const ALONG = 0.002;

/**
 * The headings that a vehicle may have on an edge from `start` to `end`, or nothing if it may turn there. Where the
 * file sets none, it drives along the track, forwards or backwards.
 */
export function headingsOn({ nodes }: Graph, edge: Edge, start: Point, end: Point): number[] | undefined {
  const { orientations = [], orientationType, rotationAllowed } = edge.rules ?? {};
  if (rotationAllowed || edge.bends?.length || distance(start, end) === 0) return undefined;
  const track = bearing(start, end);
  const set = orientations.map((angle) => (orientationType === "GLOBAL" ? angle : track + angle));
  if (rotationAllowed === false) return set.length > 0 ? set : [track, track + Math.PI];
  // Unless the edge forbids it, VDA 5050 lets a vehicle turn on the way from one heading that is asked of it to the next.
  const atNodes = [edge.from, edge.to].flatMap(
    (node) => nodes[node].rules?.flatMap((it) => it.theta ?? []) ?? [],
  );
  const isAlong = (heading: number): boolean => Math.abs(Math.sin(heading - track)) < ALONG;
  return [...set, ...atNodes].every(isAlong) ? [track, track + Math.PI] : undefined;
}

/**
 * How far a smooth curve may be from the line through these samples of it. An arc is an eighth of its length times its
 * angle from its chord, and twice that allows for a curve that does not bend evenly.
 */
export function bulgeOf(samples: readonly Point[]): number {
  let most = 0;
  for (let i = 2; i < samples.length; i++) {
    const [a, b, c] = samples.slice(i - 2, i + 1);
    const angle = Math.acos(Math.cos(bearing(b, c) - bearing(a, b)));
    const [short, long] = [distance(a, b), distance(b, c)].sort((x, y) => x - y);
    // A much shorter piece only joins the curve to its node.
    most = Math.max(most, (Math.min(long, 2 * short) * angle) / 4);
  }
  return most;
}
