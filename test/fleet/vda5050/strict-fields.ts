// What a strict vehicle accepts, by the tables of VDA 5050 2.1.0 (6.4, 6.6.6 and 6.9) and 3.0.0 (7.2 to 7.4).
// A field marked ? is optional.

const text = (value) => typeof value === "string";
const flag = (value) => typeof value === "boolean";
const within =
  (least = -Infinity, most = Infinity) =>
  (value) =>
    Number.isFinite(value) && value >= least && value <= most;
const count = (value) => Number.isInteger(value) && within(0, 2 ** 32 - 1)(value);
const angle = within(-3.14159265359, 3.14159265359);
const word = (list) => (value) => list.split(" ").includes(value);

const HEADER = {
  headerId: count,
  timestamp: (value) => /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d+Z$/.test(value),
  version: (value) => /^2\.\d+\.\d+$/.test(value),
  manufacturer: text,
  serialNumber: text,
};

const ACTION = {
  actionType: text,
  actionId: text,
  "actionDescription?": text,
  blockingType: word("NONE SOFT HARD"),
  "actionParameters?": [{ key: text, value: (value) => value !== null }],
};

const NODE = {
  nodeId: text,
  sequenceId: count,
  "nodeDescription?": text,
  released: flag,
  "nodePosition?": {
    x: within(),
    y: within(),
    "theta?": angle,
    "allowedDeviationXY?": within(0),
    "allowedDeviationTheta?": within(0, Math.PI),
    mapId: text,
    "mapDescription?": text,
  },
  actions: [ACTION],
};

const EDGE = {
  edgeId: text,
  sequenceId: count,
  "edgeDescription?": text,
  released: flag,
  startNodeId: text,
  endNodeId: text,
  "maxSpeed?": within(),
  "maxHeight?": within(),
  "minHeight?": within(),
  "orientation?": angle,
  "orientationType?": word("GLOBAL TANGENTIAL"),
  "direction?": text,
  "rotationAllowed?": flag,
  "maxRotationSpeed?": within(),
  "trajectory?": {
    degree: (value) => count(value) && value >= 1,
    knotVector: [within(0, 1)],
    controlPoints: [{ x: within(), y: within(), "weight?": within(0) }],
  },
  "length?": within(),
  actions: [ACTION],
};

export const ORDER = { ...HEADER, orderId: text, orderUpdateId: count, nodes: [NODE], edges: [EDGE] };
export const INSTANT_ACTIONS = { ...HEADER, actions: [ACTION] };

const HEADER_3 = {
  ...HEADER,
  timestamp: (value) => /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/.test(value),
  version: (value) => /^3\.\d+\.\d+$/.test(value),
};

const ACTION_3 = {
  actionType: text,
  actionId: text,
  "actionDescriptor?": text,
  blockingType: word("NONE SINGLE SOFT HARD"),
  "actionParameters?": ACTION["actionParameters?"],
  "retriable?": flag,
};

const NODE_3 = {
  nodeId: text,
  sequenceId: count,
  "nodeDescriptor?": text,
  released: flag,
  "nodePosition?": {
    x: within(),
    y: within(),
    "theta?": angle,
    "allowedDeviationXY?": { a: within(0), b: within(0), theta: angle },
    "allowedDeviationTheta?": within(0, Math.PI),
    mapId: text,
  },
  actions: [ACTION_3],
};

const EDGE_3 = {
  edgeId: text,
  sequenceId: count,
  "edgeDescriptor?": text,
  released: flag,
  "maximumSpeed?": within(),
  "maximumMobileRobotHeight?": within(),
  "minimumLoadHandlingDeviceHeight?": within(),
  "orientation?": angle,
  "orientationType?": word("GLOBAL TANGENTIAL"),
  "direction?": text,
  "reachOrientationBeforeEntering?": flag,
  "maximumRotationSpeed?": within(),
  "trajectory?": {
    "degree?": (value) => count(value) && value >= 1,
    "knotVector?": [within(0, 1)],
    controlPoints: [{ x: within(), y: within(), "weight?": within(Number.MIN_VALUE) }],
  },
  "length?": within(),
  actions: [ACTION_3],
};

export const ORDER_3 = {
  ...HEADER_3,
  orderId: text,
  orderUpdateId: count,
  "orderDescription?": text,
  nodes: [NODE_3],
  edges: [EDGE_3],
};
export const INSTANT_ACTIONS_3 = { ...HEADER_3, actions: [{ ...ACTION_3, blockingType: word("NONE") }] };

/** The paths of all fields that are missing, wrong, unknown, or among those that the vehicle cannot use (6.1.1). */
export function faults(shape, value, unusable = [], path = "") {
  if (typeof shape === "function") return shape(value) ? [] : [path];
  if (Array.isArray(shape))
    return Array.isArray(value) ? value.flatMap((item) => faults(shape[0], item, unusable, path)) : [path];
  if (typeof value !== "object" || value === null) return [path];
  const missing = Object.keys(shape).filter((key) => !key.endsWith("?") && !(key in value));
  return [
    ...missing.map((key) => `${path}.${key}`),
    ...Object.entries(value).flatMap(([key, field]) => {
      const rule = shape[key] ?? (unusable.includes(key) ? undefined : shape[`${key}?`]);
      return rule ? faults(rule, field, unusable, `${path}.${key}`) : [`${path}.${key}`];
    }),
  ];
}

/** Whether nodes and edges alternate, are numbered in turn, and have their base before their horizon (6.6.1). */
export const isPath = ({ nodes, edges }) =>
  nodes.length === edges.length + 1 &&
  nodes[0].released &&
  edges.every(
    (edge, i) =>
      // The edges of 3.0 do not name their nodes.
      (edge.startNodeId ?? nodes[i].nodeId) === nodes[i].nodeId &&
      (edge.endNodeId ?? nodes[i + 1].nodeId) === nodes[i + 1].nodeId &&
      edge.sequenceId === nodes[i].sequenceId + 1 &&
      nodes[i + 1].sequenceId === edge.sequenceId + 1 &&
      edge.released === nodes[i + 1].released &&
      (nodes[i].released || !edge.released),
  );
