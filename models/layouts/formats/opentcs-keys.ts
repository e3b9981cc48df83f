// The elements and attributes of openTCS plant models, from their schemas. Lengths are in millimetres.
import * as Schema from "effect/Schema";
import { listOf, maybe, Measure, Name, Truth } from "./fields.js";
import { asBuilt, inOrders, isOff, keyTable, members, notModelled } from "./key-table.js";

const older = { xPosition: maybe(Measure), yPosition: maybe(Measure) };
const properties = listOf(Schema.Struct({ name: maybe(Name), value: maybe(Name) }));
const height = notModelled("points at a height, which are taken to lie on one floor", isOff);
const Spot = Schema.Struct({ x: Measure, y: Measure });
const vehicleEnvelope = asBuilt(
  "points and paths with an envelope that the vehicle sweeps",
  Schema.Array(Schema.Struct({ key: Name, vertex: Schema.Array(Spot) })),
);
export const BoundingBox = Schema.Struct({
  length: Measure,
  width: maybe(Measure),
  height: maybe(Measure),
  referenceOffsetX: maybe(Measure),
  referenceOffsetY: maybe(Measure),
});

export const PointKeys = keyTable("a point", {
  read: {
    name: Name,
    positionX: maybe(Measure),
    positionY: maybe(Measure),
    ...older,
    pointLayout: listOf(Schema.Struct(older)),
    property: properties,
  },
  traffic: {
    type: asBuilt("points to park on, or to pass only", Name, (type) => type === "HALT_POSITION"),
    vehicleOrientationAngle: inOrders("points with a set heading", Measure),
    positionZ: height,
    zPosition: height,
    maxVehicleBoundingBox: asBuilt("points with a largest vehicle", Schema.Array(BoundingBox)),
    vehicleEnvelope,
  },
  noBearing: "id outgoingPath",
});

export const PathKeys = keyTable("a path", {
  read: {
    name: Name,
    sourcePoint: Name,
    destinationPoint: Name,
    length: maybe(Measure),
    maxVelocity: Measure,
    maxReverseVelocity: Measure,
    locked: maybe(Truth),
    property: properties,
  },
  traffic: {
    peripheralOperation: notModelled("paths that wait for a door or another device"),
    pathLayout: asBuilt(
      "paths that are drawn with bends, and taken as straight lines of their stated length",
      Schema.Array(Schema.Struct({ connectionType: maybe(Name), controlPoint: listOf(Spot) })),
      (layouts) => layouts.every(({ connectionType = "DIRECT" }) => connectionType === "DIRECT"),
    ),
    routingCost: notModelled("paths with a cost for routing", (cost) => cost === "1"),
    vehicleEnvelope,
  },
  noBearing: "id",
});

export const LocationKeys = keyTable("a location", {
  read: {
    name: Name,
    type: maybe(Name),
    locked: maybe(Truth),
    link: listOf(Schema.Struct({ point: Name, allowedOperation: properties })),
    property: properties,
  },
  noBearing: "id positionX positionY positionZ xPosition yPosition zPosition locationLayout",
});

const battery = notModelled("vehicles that go to charge");
export const VehicleKeys = keyTable("a vehicle", {
  read: {
    name: maybe(Name),
    maxReverseVelocity: maybe(Measure),
    envelopeKey: maybe(Name),
    property: properties,
  },
  traffic: {
    length: asBuilt("vehicles with a size", Measure),
    boundingBox: asBuilt("vehicles with a size", Schema.Array(BoundingBox)),
    maxVelocity: asBuilt("vehicles with a top speed", Measure),
    energyLevelCritical: battery,
  },
  // The first three only refine a key that is listed above.
  noBearing: `energyLevelGood energyLevelFullyRecharged energyLevelSufficientlyRecharged
    id type vehicleLayout`,
});

const Block = Schema.Struct({ name: Name, type: maybe(Name), member: listOf(Schema.Struct({ name: Name })) });

export const ModelKeys = keyTable("the model", {
  read: {
    point: listOf(PointKeys.schema),
    path: listOf(PathKeys.schema),
    location: listOf(LocationKeys.schema),
    locationType: listOf(
      Schema.Struct({ name: maybe(Name), allowedOperation: properties, property: properties }),
    ),
    vehicle: listOf(VehicleKeys.schema),
    visualLayout: listOf(
      Schema.Struct({
        scaleX: maybe(Measure),
        scaleY: maybe(Measure),
        modelLayoutElement: listOf(
          Schema.Struct({ visualizedObjectName: maybe(Name), property: properties }),
        ),
      }),
    ),
  },
  traffic: {
    block: members(asBuilt("blocks, which limit the vehicles in an area", Schema.Array(Block))),
    staticRoute: members(notModelled("fixed routes")),
  },
  noBearing: "version name property group xmlns xmlns:xsi xsi:noNamespaceSchemaLocation",
});

export type PlantModel = typeof ModelKeys.schema.Type;

/** In the model's own unit. */
export const METRE = 1000;
