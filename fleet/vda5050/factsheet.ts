// The limits that a vehicle states in its factsheet (6.15), and whether an order keeps to them.
import * as Schema from "effect/Schema";
import { InputError } from "../../models/io/input-error.js";
import { quoted } from "./state.js";
import { fieldsOf, listOf, type Fields } from "./version-3.js";

/** For each limit, its names in 2.x and in 3.0. */
const NAMES = {
  bytes: ["msgLen", "maximumMessageLength"],
  idLength: ["idLen", "maximumIdLength"],
  nodes: ["order.nodes"],
  edges: ["order.edges"],
  baseNodes: ["state.nodeStates"],
  baseEdges: ["state.edgeStates"],
  nodeActions: ["node.actions"],
  edgeActions: ["edge.actions"],
  parameters: ["actions.actionsParameters"],
  knots: ["trajectory.knotVector"],
  controlPoints: ["trajectory.controlPoints"],
  instantActionStates: ["state.instantActionStates"],
  /** In seconds. */
  orderInterval: ["minOrderInterval", "minimumOrderInterval"],
} as const;

type LimitName = keyof typeof NAMES;

/** Its name is the one in the factsheet. */
const Limit = Schema.Struct({ name: Schema.String, value: Schema.Finite });
type Limit = typeof Limit.Type;

/** What a manager keeps of a factsheet. */
export const Factsheet = Schema.Struct({
  limits: Schema.Record(Schema.Literals(Object.keys(NAMES) as LimitName[]), Schema.optionalKey(Limit)),
  needsNumericIds: Schema.Boolean,
  needsTheta: Schema.Boolean,
});
export type Factsheet = typeof Factsheet.Type;

/** Vehicles built on ROS messages write `order.nodes` as `orderNodes`. */
const plain = (key: string): string => key.replace(/[._]/g, "").toLowerCase();

/** @throws InputError if a limit is no number. One that is 0 or missing is no limit. */
export function decodeFactsheet(body: unknown): Factsheet {
  if (fieldsOf(body) !== body) throw new InputError("expected a factsheet, which is an object");
  const { protocolLimits, protocolFeatures } = fieldsOf(body);
  const stated = Object.values(fieldsOf(protocolLimits)).flatMap((group) => Object.entries(fieldsOf(group)));
  const find = (names: readonly string[]): [string, unknown] | undefined =>
    stated.find(([key]) => names.some((name) => plain(name) === plain(key)));
  const limits: Partial<Record<LimitName, Limit>> = {};
  for (const [limit, names] of Object.entries(NAMES)) {
    const [name, given] = find(names) ?? [names[0], 0];
    const value = typeof given === "string" ? Number(given) : (given ?? 0);
    if (typeof value !== "number" || !Number.isFinite(value) || value < 0)
      throw new InputError(`protocolLimits, ${names.join(" or ")}: expected a number from 0`);
    if (value > 0) limits[limit as LimitName] = { name, value };
  }
  return {
    limits,
    needsNumericIds: find(["idNumericalOnly"])?.[1] === true,
    needsTheta: listOf(fieldsOf(protocolFeatures).optionalParameters).some(
      ({ parameter, support }) => support === "REQUIRED" && String(parameter).endsWith("nodePosition.theta"),
    ),
  };
}

export const limitText = ({ name, value }: Limit): string => `its factsheet's ${name} is ${value}`;

const longest = (lists: readonly unknown[]): number =>
  lists.reduce((most: number, list) => Math.max(most, Array.isArray(list) ? list.length : 0), 0);

/**
 * The first limit that an order breaks, if it breaks any.
 * @param text The message as it would be sent.
 * @param base How many edges the vehicle would then have ahead of it.
 */
export function breachOf(
  { limits, needsNumericIds }: Factsheet,
  text: string,
  base: number,
): string | undefined {
  const order = JSON.parse(text) as Fields;
  const [nodes, edges] = [listOf(order.nodes), listOf(order.edges)];
  const actions = [...nodes, ...edges].flatMap((part) => listOf(part.actions));
  const curves = edges.map(({ trajectory }) => fieldsOf(trajectory));
  const ids = [
    ...nodes.flatMap(({ nodeId, nodePosition }) => [nodeId, fieldsOf(nodePosition).mapId]),
    ...edges.map(({ edgeId }) => edgeId),
    order.orderId,
    ...actions.map(({ actionId }) => actionId),
  ].filter((id) => typeof id === "string");
  if (needsNumericIds)
    return "its factsheet's idNumericalOnly is true, and the manager's ids are not numbers";
  const { idLength } = limits;
  const tooLong = idLength && ids.find((id) => id.length > idLength.value);
  if (tooLong) return `${limitText(idLength)}, and the id ${quoted(tooLong)} is longer`;
  const needs: [LimitName, number][] = [
    ["nodes", nodes.length],
    ["edges", edges.length],
    ["baseNodes", base],
    ["baseEdges", base],
    ["nodeActions", longest(nodes.map((node) => node.actions))],
    ["edgeActions", longest(edges.map((edge) => edge.actions))],
    ["parameters", longest(actions.map((action) => action.actionParameters))],
    ["knots", longest(curves.map((curve) => curve.knotVector))],
    ["controlPoints", longest(curves.map((curve) => curve.controlPoints))],
    ["bytes", Buffer.byteLength(text)],
  ];
  for (const [name, needed] of needs) {
    const limit = limits[name];
    if (limit && needed > limit.value)
      return `${limitText(limit)}, and an order up to the next node where it may wait needs ${needed}`;
  }
  return undefined;
}
