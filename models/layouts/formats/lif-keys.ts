// The keys of VDMA's Layout Interchange Format: those of version 1.0 (its section 8.3), and those of the drafts of 2.0.
import * as Schema from "effect/Schema";
import { Index, listOf, maybe, Measure, Name, oneOf, Truth } from "./fields.js";
import { inOrders, asBuilt, keyTable, notModelled } from "./key-table.js";

const Action = Schema.Struct({
  actionType: Name.check(Schema.makeFilter((name) => name !== "", { expected: "a name" })),
  requirementType: maybe(oneOf("REQUIRED", "CONDITIONAL", "OPTIONAL")),
  blockingType: maybe(Name),
  actionParameters: listOf(Schema.Struct({ key: Name, value: Schema.Unknown })),
});
export type LifAction = typeof Action.Type;
const Actions = Schema.Array(Action);

const types = {
  vehicleTypeId: maybe(Name),
  vehicleTypeIds: listOf(Name),
  mobileRobotTypeId: maybe(Name),
  mobileRobotTypeIds: listOf(Name),
  mobileRobotTypes: listOf(Schema.Struct({ manufacturer: Name, seriesName: Name })),
  loadRestriction: maybe(
    Schema.Struct({ loaded: maybe(Truth), unloaded: maybe(Truth), loadSetNames: listOf(Name) }),
  ),
};

const actionKeys = {
  actions: inOrders("nodes and edges with actions", Actions),
  requiredActions: inOrders("nodes and edges with required actions", Actions),
  feasibleActions: inOrders("nodes and edges with optional actions", Actions),
};

export const NodeProperty = keyTable("a node's properties", {
  read: { ...types, forbiddenActionTypes: listOf(Name) },
  traffic: {
    ...actionKeys,
    theta: inOrders("nodes with a set heading", Measure),
    maximumAllowedDeviation: inOrders("nodes with a limit on deviation", Measure),
    allowedDeviationXY: inOrders(
      "nodes with a limit on deviation",
      Schema.Struct({ aMaximum: maybe(Measure), bMaximum: maybe(Measure) }),
    ),
  },
});

const isZero = (value: number): boolean => value === 0;
const speed = asBuilt("edges with a speed limit", Measure);
const orientations = inOrders("edges with a set orientation", Schema.Array(Measure));
const rotation = inOrders(
  "edges that limit rotation at a node",
  oneOf("NONE", "CCW", "CW", "BOTH"),
  (it) => it === "BOTH",
);
const rotationSpeed = inOrders("edges with a limit on rotation speed", Measure);
const minHeight = inOrders("edges with a least height", Measure, isZero);
const maxHeight = inOrders("edges with a height limit", Measure);

export const LineGuide = keyTable("a physicalLineGuidedProperty", {
  read: { length: maybe(Measure) },
  traffic: { direction: inOrders("edges with a direction for line-guided vehicles", Name) },
});

export const EdgeProperty = keyTable("an edge's properties", {
  read: {
    ...types,
    trajectory: maybe(
      Schema.Struct({
        degree: maybe(Index),
        knotVector: listOf(Measure),
        controlPoints: listOf(Schema.Struct({ x: Measure, y: Measure, weight: maybe(Measure) })),
      }),
    ),
    physicalLineGuidedProperty: maybe(LineGuide.schema),
  },
  traffic: {
    ...actionKeys,
    maxSpeed: speed,
    maximumSpeed: speed,
    vehicleOrientation: inOrders("edges with a set orientation", Measure),
    vehicleOrientations: orientations,
    mobileRobotOrientations: orientations,
    orientationType: inOrders(
      "edges whose orientation is fixed to the map",
      oneOf("GLOBAL", "TANGENTIAL"),
      (it) => it === "TANGENTIAL",
    ),
    rotationAllowed: inOrders("edges that say whether vehicles may rotate", Truth),
    reachOrientationBeforeEntering: inOrders("edges that say where vehicles rotate", Truth),
    rotationAtStartNodeAllowed: rotation,
    rotationAtEndNodeAllowed: rotation,
    maxRotationSpeed: rotationSpeed,
    maximumRotationSpeed: rotationSpeed,
    minHeight,
    minimumLoadHandlingDeviceHeight: minHeight,
    maxHeight,
    maximumMobileRobotHeight: maxHeight,
    reentryAllowed: inOrders("edges where a vehicle may not be brought in", Truth, (allowed) => allowed),
    corridor: notModelled("edges with a corridor to swerve in"),
    allowedDeviationXY: notModelled("edges with a limit on deviation"),
  },
  noBearing: "forbiddenActionTypes",
});

export const Position = keyTable("a nodePosition", {
  read: { x: Measure, y: Measure, mapId: maybe(Name) },
  traffic: { theta: inOrders("nodes with a set heading", Measure) },
});

export const LifNode = keyTable("a node", {
  read: {
    nodeId: Name,
    nodeName: maybe(Name),
    nodeDescriptor: maybe(Name),
    mapId: maybe(Name),
    nodePosition: Position.schema,
    vehicleTypeNodeProperties: listOf(NodeProperty.schema),
    mobileRobotTypeNodeProperties: listOf(NodeProperty.schema),
  },
  noBearing: "nodeDescription",
});

export const LifEdge = keyTable("an edge", {
  read: {
    edgeId: maybe(Name),
    startNodeId: Name,
    endNodeId: Name,
    vehicleTypeEdgeProperties: listOf(EdgeProperty.schema),
    mobileRobotTypeEdgeProperties: listOf(EdgeProperty.schema),
  },
  noBearing: "edgeName edgeDescription edgeDescriptor",
});

export const LifStation = keyTable("a station", {
  read: { stationId: Name, stationName: maybe(Name), interactionNodeIds: listOf(Name) },
  noBearing: "stationDescription stationDescriptor stationHeight stationPosition",
});

export const LifLayout = keyTable("a layout", {
  read: {
    layoutId: maybe(Name),
    layoutLevelId: maybe(Name),
    nodes: listOf(LifNode.schema),
    edges: listOf(LifEdge.schema),
    stations: listOf(LifStation.schema),
  },
  noBearing: "layoutName layoutVersion layoutDescription layoutDescriptor",
});

export const Origin = keyTable("an origin", {
  read: { layouts: listOf(LifLayout.schema) },
  noBearing: "originId originDescription originDescriptor",
});

export const LifFile = keyTable("the file", {
  read: { layouts: listOf(LifLayout.schema), origins: listOf(Origin.schema) },
  noBearing: "metaInformation $schema",
});
