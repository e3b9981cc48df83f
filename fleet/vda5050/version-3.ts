// VDA 5050 3.0 renames much and changes little of what a manager uses. The manager keeps to the words of 2.1, and
// these functions translate at the broker. Section numbers in this file are those of version 3.0.0.
import type { OptionalField } from "./dialect.js";

export type Fields = Record<string, unknown>;

/** An edge's fields that 3.0 only renames, by their names in 2.1 (7.3). */
export const EDGE_NAMES = {
  maxSpeed: "maximumSpeed",
  maxHeight: "maximumMobileRobotHeight",
  minHeight: "minimumLoadHandlingDeviceHeight",
  maxRotationSpeed: "maximumRotationSpeed",
} as const satisfies Partial<Record<OptionalField, string>>;

export const renamed = (fields: Fields, names: Readonly<Record<string, string>>): Fields =>
  Object.fromEntries(
    Object.entries(fields).map(([key, value]) => [Object.hasOwn(names, key) ? names[key] : key, value]),
  );

/** An object's own fields, and none of any other value. */
export const fieldsOf = (value: unknown): Fields =>
  typeof value === "object" && value !== null ? (value as Fields) : {};

export const listOf = (value: unknown): Fields[] => (Array.isArray(value) ? value.map(fieldsOf) : []);

/** The range around a node is an ellipse. */
export function nodeInVersion3(node: Fields): Fields {
  const position = fieldsOf(node.nodePosition);
  const radius = position.allowedDeviationXY;
  if (radius === undefined) return node;
  return { ...node, nodePosition: { ...position, allowedDeviationXY: { a: radius, b: radius, theta: 0 } } };
}

/** An edge no longer names its nodes, and forbids a rotation by asking for the orientation before it is entered. */
export const edgeInVersion3 = (edge: Fields): Fields => ({
  ...renamed(edge, EDGE_NAMES),
  startNodeId: undefined,
  endNodeId: undefined,
  rotationAllowed: undefined,
  reachOrientationBeforeEntering: edge.rotationAllowed === false || undefined,
});

/** While a vehicle starts up, the rest of its state may be missing or wrong, and it has no order (6.6.6). */
const STARTING = {
  orderId: "",
  orderUpdateId: 0,
  lastNodeId: "",
  lastNodeSequenceId: 0,
  nodeStates: [],
  agvPosition: { x: 0, y: 0, mapId: "", positionInitialized: false },
  driving: false,
  operatingMode: "STARTUP",
  errors: [],
  safetyState: { eStop: "NONE", fieldViolation: false },
};

export const isVersion3 = ({ version, safetyState }: Fields): boolean =>
  String(version).startsWith("3.") || "activeEmergencyStop" in fieldsOf(safetyState);

/** A state in the words of 2.1, where the instant actions are among the others. */
export function stateInVersion2(state: Fields): Fields {
  if (state.operatingMode === "STARTUP") return STARTING;
  const { mobileRobotPosition: position, safetyState, actionStates, instantActionStates } = state;
  return {
    ...state,
    // With no last node, the number may be anything (7.8).
    lastNodeSequenceId: state.lastNodeId === "" ? 0 : state.lastNodeSequenceId,
    agvPosition: position && renamed(fieldsOf(position), { localized: "positionInitialized" }),
    safetyState: renamed(fieldsOf(safetyState), { activeEmergencyStop: "eStop" }),
    actionStates: [...listOf(actionStates), ...listOf(instantActionStates)],
  };
}

/** Makes a fault that was found in a translated state name the field as the vehicle does. */
export const faultInVersion3 = (message: string): string =>
  message
    .replace("agvPosition", "mobileRobotPosition")
    .replace("positionInitialized", "localized")
    .replace("eStop", "activeEmergencyStop");
