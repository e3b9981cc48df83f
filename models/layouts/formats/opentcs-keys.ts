// The elements and attributes of openTCS plant models, from their schemas. Lengths are in millimetres.
import * as Schema from "effect/Schema";
import { isRecord, listOf, maybe, Measure, Name, Truth } from "./fields.js";
import { asBuilt, inOrders, isOff, keyTable, members, notModelled } from "./key-table.js";

const older = { xPosition: maybe(Measure), yPosition: maybe(Measure) };
const properties = listOf(Schema.Struct({ name: maybe(Name), value: maybe(Name) }));
const height = notModelled("points at a height, which are taken to lie on one floor", isOff);
const vehicleEnvelope = notModelled("points and paths with an envelope that the vehicle sweeps");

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
    maxVehicleBoundingBox: notModelled("points with a largest vehicle"),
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
  },
  traffic: {
    peripheralOperation: notModelled("paths that wait for a door or another device"),
    pathLayout: notModelled(
      "paths that are drawn with bends, and taken as straight lines of their stated length",
      (layouts) =>
        !Array.isArray(layouts) || layouts.every((it) => isRecord(it) && it.connectionType === "DIRECT"),
    ),
    routingCost: notModelled("paths with a cost for routing", (cost) => cost === "1"),
    property: members(notModelled("properties of paths, which a router or a vehicle's driver may read")),
    vehicleEnvelope,
  },
  noBearing: "id",
});

export const LocationKeys = keyTable("a location", {
  read: { name: Name, type: maybe(Name), locked: maybe(Truth), link: listOf(Schema.Struct({ point: Name })) },
  noBearing: "id positionX positionY positionZ xPosition yPosition zPosition property locationLayout",
});

const battery = notModelled("vehicles that go to charge");
export const VehicleKeys = keyTable("a vehicle", {
  read: { name: maybe(Name) },
  traffic: {
    length: asBuilt("vehicles with a size", Measure),
    boundingBox: asBuilt(
      "vehicles with a size",
      Schema.Array(Schema.Struct({ length: Measure, width: maybe(Measure) })),
    ),
    maxVelocity: notModelled("vehicles with a top speed"),
    energyLevelCritical: battery,
  },
  // The first five only refine a key that is listed above.
  noBearing: `maxReverseVelocity energyLevelGood energyLevelFullyRecharged energyLevelSufficientlyRecharged envelopeKey
    id type property vehicleLayout`,
});

const Block = Schema.Struct({ name: Name, type: maybe(Name), member: listOf(Schema.Struct({ name: Name })) });

export const ModelKeys = keyTable("the model", {
  read: {
    point: listOf(PointKeys.schema),
    path: listOf(PathKeys.schema),
    location: listOf(LocationKeys.schema),
    locationType: listOf(Schema.Struct({ name: maybe(Name), allowedOperation: properties })),
    vehicle: listOf(VehicleKeys.schema),
    visualLayout: listOf(
      Schema.Struct({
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
