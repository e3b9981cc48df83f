// What a vehicle's state says about where it is. Reports may come late, twice or out of order, but a vehicle
// passes no place twice, so one that shows it on a node proves for good that it has left all before.
import type { Roster, Vehicle } from "../floor/roster.js";
import { distance, distanceToEdge } from "../../models/math/geometry.js";
import type { Spot } from "../floor/floor.js";
import { releasedTo } from "./orders.js";
import { isIdle, quoted, type State } from "./state.js";

/** A vehicle under orders must name the node. One that has lost them, as by a restart, need only stand there. */
export function showsOn({ floor: { mapId }, tolerance }: Roster, state: State, spot: Spot): boolean {
  const { agvPosition: here, lastNodeId } = state;
  if (!here) return lastNodeId === spot.nodeId;
  const isNear = here.positionInitialized && here.mapId === mapId && distance(here, spot) <= tolerance;
  return isNear && (lastNodeId === spot.nodeId || isIdle(state));
}

/** Why a vehicle that should be between `path[from]` and `path[to]` may be elsewhere, if it may. */
export function doubt(
  roster: Roster,
  vehicle: Vehicle,
  from: number,
  to: number,
  state: State,
): string | undefined {
  const { floor, tolerance } = roster;
  const { mapId } = floor;
  const { agvPosition: here, lastNodeId, driving } = state;
  const held = releasedTo(roster, vehicle, state);
  if (state.nodeStates.length > 0 && !(held !== undefined && held <= to))
    return `holds the order ${quoted(state.orderId)}, which was not given in this run; cancel it`;
  if (driving && held === undefined) return "drives without an order";
  const [start, end] = [vehicle.path[from], vehicle.path[to]];
  const due = `${from === to ? "on" : `between ${quoted(start.nodeId)} and`} ${quoted(end.nodeId)}`;
  if (!here)
    return [start.nodeId, end.nodeId].includes(lastNodeId)
      ? undefined
      : `reports the node ${quoted(lastNodeId)}, and should be ${due}`;
  if (!here.positionInitialized) return "does not know its position";
  if (here.mapId !== mapId) return `is on the map ${quoted(here.mapId)}, not on ${quoted(mapId)}`;
  // A vehicle under way may take a curve between its nodes, and be stopped on it.
  const slack = held === to && from < to ? Math.max(tolerance, distance(start, end) / 2) : tolerance;
  if (distanceToEdge(here, start, end) <= slack) return undefined;
  return `is at (${here.x.toFixed(2)}, ${here.y.toFixed(2)}), and should be ${due} at (${end.x}, ${end.y})`;
}
