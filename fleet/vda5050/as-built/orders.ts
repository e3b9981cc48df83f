// A vehicle that stands gets a new order, which clears its list of actions. One that drives gets updates, each of which
// is repeated unchanged until the vehicle shows it. An order holds released nodes only.
import { withUnitKnots } from "../../../models/layouts/formats/nurbs.js";
import type { LayoutAction } from "../../../models/layouts/graph/vehicle-rules.js";
import type { Dialect } from "../dialect.js";
import type { Order, OrderEdge, OrderNode } from "../order.js";
import type { SentOrder } from "./saved.js";
import type { SiteMap } from "./site-map.js";

/** The place that a vehicle last reported, and the edges that have been released to it from there. */
export interface Way {
  readonly place: number;
  readonly edges: readonly number[];
}

export const placesOf = ({ site: { floor } }: SiteMap, { place, edges }: Way): number[] => [
  place,
  ...edges.map((edge) => floor.edges[edge].to),
];

export const required = (actions: readonly LayoutAction[] = []): LayoutAction[] =>
  actions.filter(({ requirementType }) => requirementType === "REQUIRED");

/** The sequence id of the node or edge on which an action of this order is. */
export const sequenceOf = ({ orderId }: SentOrder, actionId: string): number | undefined =>
  actionId.startsWith(`${orderId}.`) ? parseInt(actionId.slice(orderId.length + 1)) : undefined;

export const orderAction = (
  actionId: string,
  { actionType, blockingType, actionParameters }: LayoutAction,
): object => ({
  actionId,
  actionType,
  blockingType,
  ...(actionParameters?.length && { actionParameters }),
});

const actionsAt = ({ orderId }: SentOrder, sequenceId: number, actions?: readonly LayoutAction[]): object[] =>
  required(actions).map((action, i) => orderAction(`${orderId}.${sequenceId}.${i}`, action));

/** Files give angles from 0 to 2 pi too, and orders take them from -pi to pi. */
const angle = (radians?: number): number | undefined =>
  radians === undefined || Math.abs(radians) <= Math.PI
    ? radians
    : Math.atan2(Math.sin(radians), Math.cos(radians));

/** The fields that an edge has in every order. Those that the file does not set are undefined. */
export function edgeFields(map: SiteMap, edge: number): Omit<Partial<OrderEdge>, "actions"> {
  const { trajectory, orientations, orientationType, ...rules } = map.edgeRules(edge);
  const { maxSpeed, maxHeight, minHeight, direction, rotationAllowed, maxRotationSpeed, length } = rules;
  const orientation = angle(orientations?.at(0));
  return {
    maxSpeed,
    maxHeight,
    minHeight,
    orientation,
    direction,
    rotationAllowed,
    maxRotationSpeed,
    length,
    orientationType: orientation === undefined ? undefined : orientationType,
    trajectory: trajectory && { ...withUnitKnots(trajectory), degree: trajectory.degree ?? 1 },
  };
}

/** The headings in which a vehicle stands on the first and the last node of an update. */
export function headingsOf(map: SiteMap, order: SentOrder, way: Way, first: number): SentOrder["headings"] {
  const edge = order.to > order.from ? way.edges[order.to - order.at - 1] : undefined;
  return [first, edge === undefined ? first : map.headingAfter(edge)];
}

/** Where an update may end, the furthest first: at the end of the way, or on a node where a vehicle may wait. */
export function endsOf(map: SiteMap, { from, to, at }: SentOrder, way: Way): number[] {
  const { places } = map.site.floor;
  const nearer = placesOf(map, way).flatMap((place, i) => (places[place].noWaiting ? [] : at + i));
  return [to, ...nearer.filter((index) => index > from && index < to).reverse()];
}

function nodeOf(map: SiteMap, fleet: number, order: SentOrder, index: number, place: number): OrderNode {
  const { tolerance } = map.site;
  const { theta, allowedDeviation = tolerance, allowedDeviationTheta, actions } = map.nodeRules(place, fleet);
  return {
    nodeId: map.nodeId(place),
    sequenceId: 2 * index,
    released: true,
    nodePosition: {
      ...map.position(place),
      // A vehicle rejects an order whose first node it does not match.
      theta: index === 0 ? undefined : angle(theta),
      allowedDeviationTheta: index === 0 ? undefined : allowedDeviationTheta,
      allowedDeviationXY: index === 0 ? tolerance : Math.max(0, Math.min(tolerance, allowedDeviation)),
    },
    actions: index > 0 || order.startsActing ? actionsAt(order, 2 * index, actions) : [],
  };
}

/** The two ways of 6.6.3.1 to begin away from a node: a range that takes the vehicle in, or else a temporary node. */
function resumed(map: SiteMap, node: OrderNode, { start }: SentOrder, { omit = [] }: Dialect): OrderNode {
  if (!start) return node;
  const { nodeId, nodePosition } = node;
  const gap = Math.hypot(start.x - nodePosition.x, start.y - nodePosition.y);
  const allowedDeviationXY = gap + map.site.tolerance;
  if (!omit.includes("allowedDeviationXY") && start.mapId === nodePosition.mapId)
    return { ...node, nodePosition: { ...nodePosition, allowedDeviationXY } };
  return { ...node, nodeId: `${nodeId}.resume`, nodePosition: { ...nodePosition, ...start } };
}

/**
 * The last update of an order. The vehicle has not passed its first node.
 * @param jobActions What a job asks for on that node.
 */
export function orderOf(
  map: SiteMap,
  fleet: number,
  dialect: Dialect,
  order: SentOrder,
  way: Way,
  jobActions: readonly object[],
): Order {
  const { orderId, update, from, to, at, headings } = order;
  const nodes = placesOf(map, way)
    .slice(from - at, to - at + 1)
    .map((place, i): OrderNode => {
      const heading = headings && (i === 0 ? headings[0] : map.headingAfter(way.edges[from - at + i - 1]));
      return { ...nodeOf(map, fleet, order, from + i, place), heading: angle(heading) };
    });
  if (from === 0) nodes[0] = resumed(map, nodes[0], order, dialect);
  nodes[0] = { ...nodes[0], actions: [...nodes[0].actions, ...jobActions] };
  const edges = way.edges.slice(from - at, to - at).map((edge, i): OrderEdge => {
    const sequenceId = nodes[i].sequenceId + 1;
    return {
      edgeId: map.edgeId(edge),
      sequenceId,
      released: true,
      startNodeId: nodes[i].nodeId,
      endNodeId: nodes[i + 1].nodeId,
      ...edgeFields(map, edge),
      actions: actionsAt(order, sequenceId, map.edgeRules(edge).actions),
    };
  });
  return { orderId, orderUpdateId: update, nodes, edges };
}
