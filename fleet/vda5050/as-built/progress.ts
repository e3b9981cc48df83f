// What a state says of a vehicle's way. A way may pass a node twice, so nodes are told apart by their sequence ids.
import { isIdle, isOver, quoted, type State } from "../state.js";
import { placesOf, required, sequenceOf, type Way } from "./orders.js";
import type { SentOrder } from "./saved.js";
import type { Position, SiteMap } from "./site-map.js";

export interface Progress {
  /** How many edges of the way are behind it, with the actions at their ends done. */
  readonly reached: number;
  /** Why it is not where it should be, or may not stay there. */
  readonly astray?: string;
}

const actionsOf = (state: State, order?: SentOrder): { sequenceId: number; status: string }[] =>
  (state.actionStates ?? []).flatMap(({ actionId, actionStatus: status }) => {
    const sequenceId = order && sequenceOf(order, actionId);
    return sequenceId === undefined ? [] : { sequenceId, status };
  });

/** Whether it stands with nothing left to do, and so takes a new order (6.6.2). */
export const isAtRest = (state: State, order?: SentOrder): boolean =>
  isIdle(state) && actionsOf(state, order).every(({ status }) => isOver(status));

/** A cancelled order fails the actions ahead too, but those come again with the next. */
export const hasFailedAction = (state: State, order?: SentOrder): boolean =>
  !order?.isResumed &&
  actionsOf(state, order).some((it) => it.status === "FAILED" && it.sequenceId <= state.lastNodeSequenceId);

export const pointText = ({ x, y, mapId }: Position): string =>
  `(${x.toFixed(2)}, ${y.toFixed(2)}) on the map ${quoted(mapId)}`;

/** The edges that it says it has driven. Just after a new order, its last node is still that of the old one. */
function claimed(map: SiteMap, state: State, order: SentOrder, places: readonly number[]): number {
  const { lastNodeId, lastNodeSequenceId: last, nodeStates } = state;
  const edges = last / 2 - order.at;
  const isNamed = edges in places && last <= 2 * order.to && map.nodeId(places[edges]) === lastNodeId;
  return isNamed && nodeStates.every(({ sequenceId }) => sequenceId > last) ? edges : 0;
}

/** The edges that its position shows it to have driven, and no more than it claims unless it has stopped. */
function located(
  map: SiteMap,
  here: Position,
  way: Way,
  claim: number,
  hasStopped: boolean,
): number | undefined {
  const places = placesOf(map, way);
  const isOn = (i: number): boolean => i in places && map.toPlace(here, places[i]) <= map.reach;
  const isNear = (i: number): boolean =>
    map.toPlace(here, places[i]) <= map.slack ||
    (i in way.edges && map.toEdge(here, way.edges[i]) <= map.slack);
  const ahead = places.findIndex((_, i) => i >= claim && (isOn(i) || (isNear(i) && !isOn(i + 1))));
  const found = ahead >= 0 ? ahead : places.findLastIndex((_, i) => i < claim && isNear(i));
  if (found < 0) return undefined;
  // The floor's conflicts allow for the tolerance and no more, so further off it still holds the edge behind.
  const isWithin = isOn(found) || (found in way.edges && map.toEdge(here, way.edges[found]) <= map.reach);
  const reached = isWithin || found === 0 ? found : found - 1;
  return hasStopped ? reached : Math.min(claim, reached);
}

/** Why a vehicle may move in ways that the manager has not released, if it may. */
export function foreignMotion({ orderId, nodeStates, driving }: State): string | undefined {
  if (nodeStates.length > 0)
    return `holds the order ${quoted(orderId)}, which is not this manager's; cancel it`;
  return driving ? "drives without an order" : undefined;
}

export function progressOf(map: SiteMap, fleet: number, state: State, way: Way, sent?: SentOrder): Progress {
  const { agvPosition: here, lastNodeId } = state;
  const order = sent?.orderId === state.orderId ? sent : undefined;
  const astray = order ? undefined : foreignMotion(state);
  if (astray) return { reached: 0, astray };
  if (here && !here.positionInitialized) return { reached: 0, astray: "does not know its position" };
  const places = placesOf(map, way);
  const claim = order ? claimed(map, state, order, places) : 0;
  const named = places.findIndex((place, i) => i >= claim && map.nodeId(place) === lastNodeId);
  const byName = named < 0 ? undefined : isAtRest(state, order) ? named : claim;
  const reached = here ? located(map, here, way, claim, isAtRest(state, order)) : byName;
  if (reached === undefined) {
    const due = `${places.length > 1 ? "on the way from" : "on"} ${quoted(map.nodeId(way.place))}`;
    return {
      reached: 0,
      astray: `is at ${here ? pointText(here) : quoted(lastNodeId)}, and should be ${due}`,
    };
  }
  if (reached === 0 || required(map.nodeRules(places[reached], fleet).actions).length === 0)
    return { reached };
  const sequenceId = 2 * ((order?.at ?? 0) + reached);
  const isUndone =
    reached === claim
      ? actionsOf(state, order).some((it) => it.sequenceId === sequenceId && it.status !== "FINISHED")
      : reached < claim || !here || map.toPlace(here, places[reached]) <= map.slack;
  return { reached: isUndone ? reached - 1 : reached };
}
