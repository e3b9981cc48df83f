// Which places and edges two robots must not hold at once.
import { InputError } from "../../io/input-error.js";
import { between, distance, distanceToEdge, type Point } from "../../math/geometry.js";
import { addTo } from "../../math/lists.js";
import { mean } from "../../math/statistics.js";
import type { BuiltFloor } from "./floor.js";

/** The pairs that are looked at. */
const MAX_PAIRS = 60_000_000;
/** Robots exactly the clearance apart are clear of each other, whatever the rounding. */
const SLACK = 1e-9;
const NONE: readonly number[] = [];

type Geometry = Pick<BuiltFloor, "places" | "edges" | "groups" | "clearance">;

/** A straight part of a resource. A place is one of no length. */
interface Stroke {
  readonly resource: number;
  readonly a: Point;
  readonly b: Point;
  readonly level?: string;
}

const side = (a: Point, b: Point, c: Point): number => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

/** The gap between the spans from `a` to `b` and from `c` to `d`. */
const gap = (a: number, b: number, c: number, d: number): number =>
  Math.max(Math.min(a, b) - Math.max(c, d), Math.min(c, d) - Math.max(a, b));

const mayBeWithin = (reach: number, { a, b }: Stroke, { a: c, b: d }: Stroke): boolean =>
  gap(a.x, b.x, c.x, d.x) < reach && gap(a.y, b.y, c.y, d.y) < reach;

function isWithin(reach: number, { a, b }: Stroke, { a: c, b: d }: Stroke): boolean {
  // Rounding must not make two parts of one line cross.
  const crosses = Math.max(side(a, b, c) * side(a, b, d), side(c, d, a) * side(c, d, b)) < -(SLACK ** 2);
  return (
    distanceToEdge(a, c, d) < reach ||
    distanceToEdge(b, c, d) < reach ||
    distanceToEdge(c, a, b) < reach ||
    distanceToEdge(d, a, b) < reach ||
    crosses
  );
}

function strokesOf({ places, edges }: Geometry, chords: boolean): Stroke[] {
  const strokes = places.map((at, resource): Stroke => ({ resource, a: at, b: at, level: at.level }));
  edges.forEach(({ from, to, bends = [] }, edge) => {
    const [resource, a, b] = [places.length + edge, places[from], places[to]];
    // Between two levels a robot is near nothing but what is near the two ends.
    if (a.level !== b.level) return;
    const points = [a, ...bends, b, ...(chords && bends.length > 0 ? [a] : [])];
    for (let i = 1; i < points.length; i++)
      strokes.push({ resource, a: points[i - 1], b: points[i], level: a.level });
  });
  return strokes;
}

/** Sorts strokes into squares, so that any two within the clearance of each other share one. */
function squaresOf(strokes: readonly Stroke[], clearance: number): Stroke[][] {
  const size = Math.max(clearance, 2 * mean(strokes.map(({ a, b }) => distance(a, b))));
  const levels = new Map<string | undefined, Map<number, Stroke[]>>();
  const squareAt = (metres: number): number => Math.floor(metres / size + 0.5);
  for (const stroke of strokes) {
    const squares = levels.get(stroke.level) ?? new Map<number, Stroke[]>();
    levels.set(stroke.level, squares);
    const parts = Math.ceil(distance(stroke.a, stroke.b) / size) || 1;
    for (let part = 0; part < parts; part++) {
      const a = between(stroke.a, stroke.b, part / parts);
      const b = between(stroke.a, stroke.b, (part + 1) / parts);
      const right = squareAt(Math.max(a.x, b.x) + clearance / 2);
      const top = squareAt(Math.max(a.y, b.y) + clearance / 2);
      for (let x = squareAt(Math.min(a.x, b.x) - clearance / 2); x <= right; x++)
        for (let y = squareAt(Math.min(a.y, b.y) - clearance / 2); y <= top; y++) {
          // Squares far apart may share a key, which costs only a few more looks.
          const key = ((x & 0x7fff) << 15) | (y & 0x7fff);
          if (squares.get(key)?.at(-1) !== stroke) addTo(squares, key, stroke);
        }
    }
  }
  return [...levels.values()].flatMap((squares) => [...squares.values()]);
}

/**
 * For each resource, those that come within the clearance of it or share a group with it.
 * @param options.chords Also keep clear of the straight line between a curved move's ends, which is what a trace shows.
 */
export function conflictsOf(geometry: Geometry, options: { chords: boolean }): BuiltFloor["conflicts"] {
  const { places, edges, groups, clearance } = geometry;
  const squares = squaresOf(strokesOf(geometry, options.chords), clearance);
  const pairs = (sizes: readonly number[]): number => sizes.reduce((all, n) => all + (n * (n - 1)) / 2, 0);
  if (pairs(squares.map((it) => it.length)) + pairs(groups.map((it) => it.resources.length)) > MAX_PAIRS)
    throw new InputError(
      `as built, more than the limit of ${MAX_PAIRS} pairs of places and edges lie close together or share a group; a larger --cell-size or a smaller --clearance makes fewer`,
    );

  const found = new Array<Set<number> | undefined>(places.length + edges.length);
  const clash = (a: number, b: number): boolean => a === b || found[a]?.has(b) === true;
  /** Whether a robot that holds `a`, with its ends if it is an edge, is kept from `b` already. */
  const bars = (a: number, b: number): boolean => {
    if (a < places.length) return clash(a, b);
    const { from, to } = edges[a - places.length];
    return clash(from, b) || clash(to, b) || clash(a, b);
  };
  const isKnown = (a: number, b: number): boolean => {
    if (b < places.length) return bars(a, b);
    const { from, to } = edges[b - places.length];
    return bars(a, from) || bars(a, to) || bars(a, b);
  };
  const add = (a: number, b: number): void => {
    (found[a] ??= new Set()).add(b);
    (found[b] ??= new Set()).add(a);
  };
  const reach = clearance - SLACK;
  // Pairs of places come first, then those with one edge, so that what a move's ends imply is known and left out.
  for (const edgesInPair of [0, 1, 2]) {
    const isFirst = (a: number): boolean => a >= places.length === (edgesInPair === 2);
    const isSecond = (a: number, b: number): boolean => a < b && b >= places.length === edgesInPair > 0;
    for (const { resources } of groups)
      for (const a of resources.filter(isFirst))
        for (const b of resources) if (isSecond(a, b) && !isKnown(a, b)) add(a, b);
    for (const strokes of squares)
      for (const one of strokes) {
        if (!isFirst(one.resource)) continue;
        for (const other of strokes) {
          const { resource: a } = one;
          const { resource: b } = other;
          if (
            isSecond(a, b) &&
            mayBeWithin(reach, one, other) &&
            !isKnown(a, b) &&
            isWithin(reach, one, other)
          )
            add(a, b);
        }
      }
  }
  return Array.from(found, (others) => (others ? [...others].sort((a, b) => a - b) : NONE));
}
