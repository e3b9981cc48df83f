// How near the bodies of two robots may come. It shares no geometry with the floor, so that it can find a fault there.
import { gapBetweenLines, type Course, type Spot } from "./trace-floor.js";
import type { CheckedHeader } from "./trace-format.js";

export type TraceBody = NonNullable<CheckedHeader["bodies"]>[number];

/** All within `radius` of the smallest convex shape round the points. */
interface Area {
  readonly points: readonly Spot[];
  readonly radius: number;
}

const cornersOf = ({ front, back, left, right }: TraceBody): number[][] =>
  [front, -back].flatMap((ahead) => [left, -right].map((aside) => [ahead, aside]));

export const turningRadius = (body: TraceBody): number =>
  body.round ? body.front : Math.max(...cornersOf(body).map((corner) => Math.hypot(...corner)));

function areasOf(body: TraceBody, { line, headings }: Course): Area[] {
  return line.slice(1).flatMap((end, i): Area[] => {
    const ends = [line[i], end];
    if (body.round || !headings) return [{ points: ends, radius: turningRadius(body) }];
    return headings.map((heading) => {
      const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
      const points = ends.flatMap(({ x, y }) =>
        cornersOf(body).map(([ahead, aside]) => ({
          x: x + ahead * cos - aside * sin,
          y: y + ahead * sin + aside * cos,
        })),
      );
      return { points, radius: 0 };
    });
  });
}

const pairsOf = (points: readonly Spot[]): Spot[][] =>
  points.flatMap((a, i) => points.slice(0, i).map((b) => [a, b]));

/** The widest gap between the shadows of two convex shapes, across any two points of one. It is negative if they overlap. */
function separation(ones: readonly Spot[], others: readonly Spot[]): number {
  let widest = -Infinity;
  for (const [a, b] of [...pairsOf(ones), ...pairsOf(others)]) {
    const length = Math.hypot(b.x - a.x, b.y - a.y);
    if (length === 0) continue;
    const shadow = ({ x, y }: Spot): number => ((x - a.x) * (b.y - a.y) - (y - a.y) * (b.x - a.x)) / length;
    const [first, second] = [ones.map(shadow), others.map(shadow)];
    widest = Math.max(
      widest,
      Math.min(...first) - Math.max(...second),
      Math.min(...second) - Math.max(...first),
    );
  }
  return widest;
}

function areaGap(one: Area, other: Area): number {
  const radii = one.radius + other.radius;
  const isThin = one.points.length + other.points.length === 4;
  const apart = isThin ? 0 : separation(one.points, other.points);
  if (apart < 0) return apart - radii;
  // The sides of a convex shape are among the lines between its points.
  const sides = pairsOf(other.points);
  return Math.min(...pairsOf(one.points).flatMap((a) => sides.map((b) => gapBetweenLines(a, b)))) - radii;
}

/**
 * The gap between two bodies, whichever of parallel edges they took. It is negative if they may overlap.
 * @param enough A gap that is sure to be this wide is not worked out exactly.
 */
export function bodyGap(
  body: TraceBody,
  courses: readonly Course[],
  otherBody: TraceBody,
  otherCourses: readonly Course[],
  enough: number,
): number {
  let most = courses.length * otherCourses.length === 0 ? Infinity : -Infinity;
  for (const one of courses)
    for (const other of otherCourses) {
      if (one.line[0].level !== other.line[0].level) return Infinity;
      const turning = gapBetweenLines(one.line, other.line) - turningRadius(body) - turningRadius(otherBody);
      if (turning >= enough) return turning;
      let least = Infinity;
      const areas = areasOf(otherBody, other);
      for (const a of areasOf(body, one)) for (const b of areas) least = Math.min(least, areaGap(a, b));
      most = Math.max(most, least);
    }
  return most;
}
