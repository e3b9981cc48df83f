// From a building file's coordinates to metres with y up.
import { bearing, centreOf, distance, type Point } from "../../math/geometry.js";
import { mean } from "../../math/statistics.js";

export type Frame = (point: Point) => Point;

/** A drawing's y points down. */
export const scaled =
  (metresPerPixel: number): Frame =>
  ({ x, y }) => ({ x: x * metresPerPixel, y: -y * metresPerPixel });

/** Pairs of fiducials grow with the square of their number, and a few dozen fix a drawing as well as all. */
const MOST_FIDUCIALS = 100;

/** Lays a drawing over another by the marks that both have: `[in metres, in this drawing's pixels]`. */
export function aligned(allMarks: readonly (readonly [Point, Point])[]): Frame | undefined {
  const marks = allMarks.slice(0, MOST_FIDUCIALS).map(([known, own]) => [known, scaled(1)(own)]);
  const pairs = marks.flatMap(([a, p], i) =>
    marks
      .slice(0, i)
      .map(([b, q]) => ({ pixels: distance(p, q) / distance(a, b), turn: bearing(a, b) - bearing(p, q) })),
  );
  const scale = 1 / mean(pairs.map(({ pixels }) => pixels));
  if (!(scale > 0 && Number.isFinite(scale))) return undefined;
  const angle = Math.atan2(
    mean(pairs.map(({ turn }) => Math.sin(turn))),
    mean(pairs.map(({ turn }) => Math.cos(turn))),
  );
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  const [there, here] = [0, 1].map((side) => centreOf(marks.map((mark) => mark[side])));
  return (point) => {
    const [x, y] = [point.x - here.x, -point.y - here.y];
    return { x: there.x + cos * x - sin * y, y: there.y + sin * x + cos * y };
  };
}

const WGS84 = { radius: 6_378_137, eccentricitySquared: 0.00669438 };
const RADIANS = Math.PI / 180;

/** Longitude and latitude as metres east and north of `origin`. Lengths are right to 0.1% within 5 km, up to latitude 50. */
export function tangentPlane(origin: Point): Frame {
  const { radius, eccentricitySquared } = WGS84;
  const flat = 1 - eccentricitySquared * Math.sin(origin.y * RADIANS) ** 2;
  const east = ((radius * Math.cos(origin.y * RADIANS)) / Math.sqrt(flat)) * RADIANS;
  const north = ((radius * (1 - eccentricitySquared)) / flat ** 1.5) * RADIANS;
  return ({ x, y }) => ({ x: (((x - origin.x + 540) % 360) - 180) * east, y: (y - origin.y) * north });
}

/** Longitude and latitude of a point on the world's one 256-pixel tile, whose y counts down from the top with either sign. */
export const fromWebMercator: Frame = ({ x, y }) => ({
  x: (x / 128 - 1) * 180,
  y: Math.atan(Math.sinh(Math.PI * (1 - Math.abs(y) / 128))) / RADIANS,
});
