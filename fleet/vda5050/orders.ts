// A vehicle has one order for its whole trip, and each update releases one more node. An update is a function
// of the trip and the node alone, so any manager can send the next, and a repeated one changes nothing.
import type { Roster, Vehicle } from "../floor/roster.js";
import { bearing, distance } from "../../models/math/geometry.js";
import type { Spot } from "../floor/floor.js";
import type { Order, OrderEdge, OrderNode } from "./order.js";
import type { State } from "./state.js";

/** How many unreleased nodes an order shows. */
const HORIZON = 4;

/** An order of this run. It starts at `base` in the vehicle's path; `attempt` tells it from those that were dropped. */
interface OrderName {
  readonly base: number;
  readonly attempt: number;
}

const prefixOf = ({ fingerprint }: Roster, { job }: Vehicle): string => `sparcas.${fingerprint}.${job.id}.`;

/** For a vehicle that takes no such long id, the prefix is as much of the fingerprint as fits, but at least this much. */
const SHORTEST_FINGERPRINT = 4;

function orderIdOf(roster: Roster, vehicle: Vehicle, { base, attempt }: OrderName, idLength: number): string {
  const numbers = `${base}.${attempt}`;
  const whole = prefixOf(roster, vehicle) + numbers;
  const room = Math.max(SHORTEST_FINGERPRINT, idLength - numbers.length - 1);
  return whole.length <= idLength ? whole : `${roster.fingerprint.slice(0, room)}.${numbers}`;
}

function nameOf(roster: Roster, vehicle: Vehicle, { orderId }: State): OrderName | undefined {
  const [first] = orderId.split(".");
  const isShort = first.length >= SHORTEST_FINGERPRINT && roster.fingerprint.startsWith(first);
  const prefix = isShort ? `${first}.` : prefixOf(roster, vehicle);
  const numbers = orderId.startsWith(prefix) && /^(\d{1,9})\.(\d{1,9})$/.exec(orderId.slice(prefix.length));
  return numbers ? { base: Number(numbers[1]), attempt: Number(numbers[2]) } : undefined;
}

/** The index in its path up to which a vehicle holds an unfinished order of this run, if it holds one. */
export function releasedTo(roster: Roster, vehicle: Vehicle, state: State): number | undefined {
  const name = nameOf(roster, vehicle, state);
  return name && state.nodeStates.length > 0 ? name.base + state.orderUpdateId + 1 : undefined;
}

/** The order that takes a vehicle to `path[to]` from the node before, or nothing if it holds that already. */
export function orderFor(
  roster: Roster,
  vehicle: Vehicle,
  to: number,
  state: State,
  idLength = Infinity,
): Order | undefined {
  const { floor, tolerance } = roster;
  const { mapId } = floor;
  const last = nameOf(roster, vehicle, state);
  const held = releasedTo(roster, vehicle, state);
  if (held !== undefined && held >= to) return undefined;
  const isUpdate = last !== undefined && held !== undefined;
  const { base, attempt } = isUpdate ? last : { base: to - 1, attempt: last ? last.attempt + 1 : 0 };

  const spots: Spot[] = vehicle.path.slice(to - 1, to + 1 + HORIZON);
  const here = state.agvPosition;
  // A vehicle that lost its order between two nodes takes a new one only from where it stands.
  if (!isUpdate && here && distance(here, spots[0]) > tolerance * 0.9)
    spots[0] = { nodeId: `${spots[0].nodeId}.resume`, x: here.x, y: here.y };
  const { path } = vehicle;
  const headingAt = (index: number): number =>
    bearing(path[Math.max(0, index - 1)], path[Math.max(1, index)]);
  const nodes = spots.map(({ nodeId, x, y }, i): OrderNode => ({
    nodeId,
    sequenceId: 2 * (to - 1 - base + i),
    released: i <= 1,
    nodePosition: { x, y, mapId, allowedDeviationXY: tolerance },
    heading: headingAt(to - 1 + i),
    actions: [],
  }));
  const edgeIdOf = (i: number): string => {
    const whole = `${nodes[i].nodeId}:${nodes[i + 1].nodeId}`;
    return whole.length <= idLength ? whole : `e${to + i}`;
  };
  const edges = nodes.slice(1).map(({ nodeId, sequenceId, released }, i): OrderEdge => ({
    edgeId: edgeIdOf(i),
    sequenceId: sequenceId - 1,
    released,
    startNodeId: nodes[i].nodeId,
    endNodeId: nodeId,
    actions: [],
  }));
  return {
    orderId: isUpdate ? state.orderId : orderIdOf(roster, vehicle, { base, attempt }, idLength),
    orderUpdateId: to - 1 - base,
    nodes,
    edges,
  };
}
