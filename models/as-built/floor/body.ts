// The ground that a vehicle covers, seen from the reference point whose position it reports.
import { boxAround, type Box, type VehicleSize } from "../../layouts/graph/graph.js";

/** A rectangle, as the metres from the reference point to each side. */
export interface Body extends Omit<Box, "height"> {
  /** It is the disc that fits in this square. */
  readonly round?: boolean;
  /** The keys of the layout's envelopes that it takes up too. */
  readonly envelopes?: readonly string[];
}

export function discOf(diameter: number): Body {
  const radius = diameter / 2;
  return { front: radius, back: radius, left: radius, right: radius, round: true };
}

/** With only a length or only a width, a vehicle is a square. With neither, it has no known body. */
export function bodyOf(vehicle: Partial<VehicleSize>): Body | undefined {
  const { width, length = width, round, offset } = vehicle;
  if (length === undefined) return undefined;
  if (round && width === undefined) return discOf(length + (offset ? 2 * Math.hypot(offset.x, offset.y) : 0));
  const { front, back, left, right } = boxAround({ length, width, offset });
  return { front, back, left, right };
}

/** The radius of the circle that it sweeps when it turns on the spot. */
export const reachOf = ({ front, back, left, right, round }: Body): number =>
  round ? front : Math.hypot(Math.max(front, back), Math.max(left, right));

/** The radius of the circle that it covers whatever its heading. It is negative if the reference point lies outside. */
export const coreOf = ({ front, back, left, right }: Body): number => Math.min(front, back, left, right);

export const sidesOf = ({ front, back, left, right }: Body): [length: number, width: number] => [
  front + back,
  left + right,
];

/** The smallest body that takes in all of these. */
export function coverOf(bodies: readonly Body[]): Body {
  const most = (side: "front" | "back" | "left" | "right"): number =>
    bodies.reduce((far, body) => Math.max(far, body[side]), -Infinity);
  const envelopes = [...new Set(bodies.flatMap((body) => body.envelopes ?? []))].sort();
  return {
    front: most("front"),
    back: most("back"),
    left: most("left"),
    right: most("right"),
    ...(bodies.every(({ round }) => round) && { round: true }),
    ...(envelopes.length > 0 && { envelopes }),
  };
}

/** A body in words, for a report. */
export function describeBody(body: Body): string {
  const [length, width] = sidesOf(body).map((metres) => +metres.toFixed(3));
  return body.round ? `${length} m across` : `${length} by ${width} m`;
}
