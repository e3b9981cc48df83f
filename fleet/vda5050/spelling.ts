// How an order and an instant action are written for one vehicle: in its version and its dialect.
import { habitsOf, majorOf, type Dialect } from "./dialect.js";
import type { Order, OrderNode } from "./order.js";
import { edgeInVersion3, nodeInVersion3, type Fields } from "./version-3.js";

const without = (fields: object, omit: readonly string[]): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([key]) => key === "actions" || !omit.includes(key)));

function spelledNode({ heading, ...node }: OrderNode, dialect: Dialect, needsTheta: boolean): Fields {
  const { omit = [], variant } = dialect;
  const position = { ...node.nodePosition };
  if (needsTheta && position.theta === undefined) {
    // The layout asks for no heading there, so any will do.
    position.theta = heading ?? 0;
    position.allowedDeviationTheta = Math.PI;
  }
  const { allowedDeviationXY, ...rest } = without(position, omit);
  const key =
    variant === "vda-5050-lib" && majorOf(dialect) < 3 ? "allowedDeviationXy" : "allowedDeviationXY";
  return without({ ...node, nodePosition: { ...rest, [key]: allowedDeviationXY } }, omit);
}

/** @param needsTheta Whether the vehicle must have a heading on every node. */
export function spelledOrder(order: Order, dialect: Dialect, needsTheta: boolean): Fields {
  const { omit = [] } = dialect;
  const major = majorOf(dialect);
  const { drivesHorizon, repeatsStitchActions } = habitsOf(dialect);
  const isSent = ({ released }: { released: boolean }): boolean => released || !drivesHorizon;
  const nodes = order.nodes.filter(isSent).map((node) => spelledNode(node, dialect, needsTheta));
  if (repeatsStitchActions && order.orderUpdateId > 0) nodes[0].actions = [];
  const edges = order.edges
    .filter(isSent)
    .map((edge) => without(edge, major === 1 ? [...omit, "orientationType"] : omit));
  if (major < 3) return { ...order, nodes, edges };
  return { ...order, nodes: nodes.map(nodeInVersion3), edges: edges.map(edgeInVersion3) };
}

const STOPS_OR_STARTS = ["cancelOrder", "startPause", "stopPause"];

/** @param orderId The order that a `cancelOrder` is meant for. Only 3.0 can say so. */
export function spelledInstantAction(
  dialect: Dialect,
  actionId: string,
  actionType: string,
  orderId?: string,
): Fields {
  const major = majorOf(dialect);
  const { instantKeys = ["actions"], needsHardStops } = major < 3 ? habitsOf(dialect) : {};
  const namesOrder = major === 3 && actionType === "cancelOrder" && orderId;
  const action = {
    actionId,
    actionType,
    blockingType: needsHardStops && STOPS_OR_STARTS.includes(actionType) ? "HARD" : "NONE",
    ...(namesOrder && { actionParameters: [{ key: "orderId", value: orderId }] }),
  };
  return Object.fromEntries((major === 1 ? ["instantActions"] : instantKeys).map((key) => [key, [action]]));
}

/** Gives a decimal point to the whole numbers that a ROS 2 message would refuse as a `float`. */
export const withDecimalPoints = (json: string): string =>
  json.replace(/"allowedDeviation(XY|Theta)":\d+[,}]|"knotVector":\[[^\]]*\]/g, (field) =>
    field.replace(/(?<=[:[,])\d+(?=[,}\]])/g, "$&.0"),
  );
