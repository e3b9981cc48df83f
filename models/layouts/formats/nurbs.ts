import type { Point } from "../../math/geometry.js";
import type { Nurbs } from "../graph/vehicle-rules.js";

const MAX_DEGREE = 20;
const SAMPLES = 8;

/** Points along a curve, by de Boor's algorithm; or nothing if its numbers make no curve. */
export function pointsOf({
  degree = 1,
  knotVector: knots = [],
  controlPoints = [],
}: Nurbs): Point[] | undefined {
  const count = controlPoints.length;
  if (degree < 1 || degree > MAX_DEGREE || count <= degree || knots.length !== count + degree + 1)
    return undefined;
  if (knots.some((knot, i) => knot < knots[i - 1]) || controlPoints.some(({ weight = 1 }) => weight < 0))
    return undefined;
  const at = (span: number, t: number): Point => {
    const row = controlPoints
      .slice(span - degree, span + 1)
      .map(({ x, y, weight = 1 }) => [x * weight, y * weight, weight]);
    for (let round = 1; round <= degree; round++)
      for (let j = degree; j >= round; j--) {
        const low = knots[span - degree + j];
        const share = (t - low) / (knots[span + 1 + j - round] - low);
        row[j] = row[j].map((value, k) => share * value + (1 - share) * row[j - 1][k]);
      }
    const [x, y, weight] = row[degree];
    return { x: x / weight, y: y / weight };
  };
  const points: Point[] = [];
  const samples = degree === 1 ? 1 : SAMPLES;
  for (let span = degree; span < count; span++) {
    const width = knots[span + 1] - knots[span];
    for (let i = points.length === 0 ? 0 : 1; i <= samples && width > 0; i++)
      points.push(at(span, knots[span] + (width * i) / samples));
  }
  return points.length > 0 && points.every(({ x, y }) => Number.isFinite(x + y)) ? points : undefined;
}

/** The drafts of LIF 2.0 let a file leave out knots that are evenly spaced. */
export function withKnots(curve: Nurbs): Nurbs {
  const { degree = 1, knotVector, controlPoints: { length } = [] } = curve;
  if (knotVector || length <= degree) return curve;
  const knots = Array.from({ length: length + degree + 1 }, (_, i) => (i - degree) / (length - degree));
  return { ...curve, knotVector: knots.map((knot) => Math.max(0, Math.min(1, knot))) };
}

/** The same curve, with its knots from 0 to 1. */
export function withUnitKnots(curve: Nurbs): Nurbs {
  const { knotVector: knots = [] } = curve;
  const width = knots[knots.length - 1] - knots[0];
  return { ...curve, knotVector: knots.map((knot) => (knot - knots[0]) / width) };
}

/** The same curve, from its other end. */
export const backwards = ({ degree, knotVector: knots = [], controlPoints }: Nurbs): Nurbs => ({
  degree,
  knotVector: knots.map((knot) => knots[0] + knots[knots.length - 1] - knot).reverse(),
  controlPoints: controlPoints?.toReversed(),
});
