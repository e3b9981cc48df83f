// The keys of a `.site.json`, from the crate rmf_site_format. Everything has a number, by which others refer to it.
import * as Schema from "effect/Schema";
import { after, Index, listOf, maybe, Measure, Name, oneOf } from "./fields.js";
import { asBuilt, inOrders, keyTable, members, notModelled } from "./key-table.js";

const byNumber = <T>(
  schema: Schema.Codec<T, unknown>,
): ReturnType<typeof maybe<Readonly<Record<string, T>>>> => maybe(Schema.Record(Schema.String, schema));

/** Rust writes a variant that holds nothing as its name, and any other as an object with that one key. */
const variant = <T>(schema: Schema.Codec<T, unknown>): Schema.Codec<T, unknown> =>
  after((value) => (typeof value === "string" ? { [value]: true } : value), schema);

const Pair = Schema.Tuple([Measure, Measure]);
const Ends = Schema.Tuple([Index, Index]);

export const Anchor = Schema.Struct({
  Translate2D: maybe(Pair),
  CategorizedTranslate2D: maybe(Schema.Struct({ General: Pair })),
  Pose3D: maybe(Schema.Struct({ trans: Schema.Tuple([Measure, Measure, Measure]) })),
});

const Angle = Schema.Struct({ deg: maybe(Measure), rad: maybe(Measure) });
const flag = maybe(Schema.Unknown);

export const MotionKeys = keyTable("a lane's motion", {
  read: {},
  traffic: {
    speed_limit: asBuilt("lanes with a speed limit", Measure, (speed) => speed <= 0),
    orientation_constraint: inOrders(
      "lanes with a set orientation",
      variant(
        Schema.Struct({
          None: flag,
          Forwards: flag,
          Backwards: flag,
          RelativeYaw: maybe(Angle),
          AbsoluteYaw: maybe(Angle),
        }),
      ),
      ({ None }) => None !== undefined,
    ),
    dock: notModelled("lanes with a docking manoeuvre"),
  },
});

const Graphs = maybe(
  Schema.Union([
    oneOf("All"),
    Schema.Struct({ Only: Schema.Array(Index) }),
    Schema.Struct({ AllExcept: Schema.Array(Index) }),
  ]),
);

export const SiteLaneKeys = keyTable("a lane", {
  read: {
    anchors: Ends,
    graphs: Graphs,
    forward: maybe(MotionKeys.schema),
    reverse: maybe(Schema.Union([oneOf("Same", "Disable"), Schema.Struct({ Different: MotionKeys.schema })])),
  },
  traffic: { mutex: asBuilt("lanes in mutex groups", Index) },
});

export const LocationKeys = keyTable("a location", {
  read: { anchor: Index, name: maybe(Name) },
  traffic: {
    tags: asBuilt(
      "locations marked for parking or charging",
      Schema.Array(Schema.Unknown),
      (tags) => !tags.includes("ParkingSpot") && !tags.includes("Charger"),
    ),
    mutex: asBuilt("locations in mutex groups", Index),
    graphs: notModelled(
      "locations that only some graphs have, which are taken to be in all",
      (graphs) => graphs === "All",
    ),
  },
});

const Named = Schema.Struct({ name: maybe(Name) });

export const GuidedKeys = keyTable("navigation.guided", {
  read: {
    graphs: byNumber(Named),
    lanes: byNumber(SiteLaneKeys.schema),
    locations: byNumber(LocationKeys.schema),
    mutex_groups: byNumber(Named),
  },
  noBearing: "ranking",
});

export const NavigationKeys = keyTable("navigation", { read: { guided: maybe(GuidedKeys.schema) } });

export const SiteLevelKeys = keyTable("a level", {
  read: {
    properties: maybe(Schema.Struct({ name: maybe(Name), elevation: maybe(Measure) })),
    anchors: byNumber(Anchor),
  },
  traffic: { doors: members(notModelled("doors")), walls: members(notModelled("walls")) },
  noBearing:
    "drawings floors lights models physical_cameras rankings user_camera_poses fiducials measurements",
});

export const SiteLift = Schema.Struct({
  cabin_doors: byNumber(Schema.Struct({ visits: listOf(Index) })),
  cabin_anchors: byNumber(Anchor),
  properties: Schema.Struct({
    name: maybe(Name),
    reference_anchors: Ends,
    cabin: Schema.Struct({
      Rect: Schema.Struct({
        depth: Measure,
        wall_thickness: maybe(Measure),
        gap: maybe(Measure),
        shift: maybe(Measure),
        front_door: maybe(Schema.Struct({ thickness: maybe(Measure) })),
      }),
    }),
  }),
});

const Robot = Schema.Struct({
  properties: maybe(
    Schema.Struct({
      Collision: maybe(
        Schema.Struct({ config: maybe(Schema.Struct({ radius: maybe(Measure), offset: maybe(Pair) })) }),
      ),
    }),
  ),
});

/** A model that stands on a level. It is a robot if its description is that of one. */
export const Instance = Schema.Struct({
  name: Name,
  parent: Index,
  description: Index,
  pose: Schema.Struct({ trans: Schema.Tuple([Measure, Measure, Measure]) }),
});

export const Door = Schema.Struct({ anchors: Ends });

export const SiteKeys = keyTable("the file", {
  read: {
    anchors: byNumber(Anchor),
    levels: byNumber(SiteLevelKeys.schema),
    lifts: byNumber(SiteLift),
    navigation: maybe(NavigationKeys.schema),
    model_descriptions: byNumber(Named),
  },
  traffic: {
    robots: members(asBuilt("kinds of robot, with their sizes", Schema.Record(Schema.String, Robot))),
    tasks: members(notModelled("tasks, which a jobs file can give instead")),
    agents: members(notModelled("agents of the editor's simulation")),
    extensions: members(notModelled("extensions")),
  },
  noBearing: "format_version properties textures fiducial_groups fiducials scenarios model_instances",
});
