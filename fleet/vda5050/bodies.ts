import { requireSpeed } from "../../models/as-built/floor/vehicles.js";
import type { Point } from "../../models/math/geometry.js";
import type { Roster } from "../floor/roster.js";
import type { Identity } from "./identities.js";

/** A virtual AGV. Lengths are in metres and speeds in metres a second. */
export interface Body {
  readonly robot: number;
  readonly agv: Identity;
  readonly mapId: string;
  readonly position: Point;
  readonly speed: number;
  /** How often it moves a little, in a second. */
  readonly tickRate: number;
  /** How many times faster than real time it goes where an edge limits its speed. Default 1. */
  readonly timeLapse?: number;
  /** When it neither hears nor says anything, in milliseconds from its first order. It still drives what it was given. */
  readonly silences?: readonly { readonly from: number; readonly to: number }[];
}

/** A speed from a third of `fastest` up to it, for moves of about `stride` metres. */
export function paceOf(robot: number, fastest: number, stride: number): Pick<Body, "speed" | "tickRate"> {
  const speed = requireSpeed(fastest) * (1 - ((robot * 3) % 7) / 9);
  return { speed, tickRate: Math.max(5, Math.min(100, (4 * speed) / stride)) };
}

/** One on each job's start dock. */
export const bodiesOf = ({ vehicles, floor }: Roster, fastest: number): Body[] =>
  vehicles.map(({ job: { id }, agv, path: [{ x, y }] }) => ({
    robot: id,
    agv,
    mapId: floor.mapId,
    position: { x, y },
    ...paceOf(id, fastest, floor.stride),
  }));
