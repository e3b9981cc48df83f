// Open-RMF's building files, as its traffic editor saves them.
import * as Option from "effect/Option";
import * as Schema from "effect/Schema";
import { decoder } from "../../io/decode.js";
import { InputError } from "../../io/input-error.js";
import { distance, type Point } from "../../math/geometry.js";
import { mean } from "../../math/statistics.js";
import type { Graph } from "../graph/graph.js";
import type { Notes } from "../graph/notes.js";
import type { Choice } from "./choice.js";
import { after, Index, isRecord, listOf, maybe, Measure, Name } from "./fields.js";
import { asBuilt, keyTable, members, notModelled } from "./key-table.js";
import { aligned, fromWebMercator, scaled, tangentPlane, type Frame } from "./rmf-frame.js";
import { laneFacts, LaneKeys, VertexKeys, vertexOf } from "./rmf-keys.js";
import { requireVertex, rmfGraph, type RmfFormat } from "./rmf-level.js";

/** Each parameter is `[type, value]`. */
const parameters = <T>(schema: Schema.Codec<T, unknown>): ReturnType<typeof maybe<T>> =>
  maybe(
    after(
      (given) =>
        isRecord(given) && !Array.isArray(given)
          ? Object.fromEntries(
              Object.entries(given).map(([key, it]) => [key, Array.isArray(it) ? it[1] : it]),
            )
          : given,
      schema,
    ),
  );

const LevelKeys = keyTable("a level", {
  read: {
    vertices: listOf(
      Schema.Tuple([Measure, Measure, Schema.Unknown, maybe(Name), parameters(VertexKeys.schema)]),
    ),
    lanes: listOf(Schema.Tuple([Index, Index, parameters(LaneKeys.schema)])),
    measurements: listOf(
      Schema.Tuple([Index, Index, Schema.Struct({ distance: Schema.Tuple([Schema.Unknown, Measure]) })]),
    ),
    fiducials: listOf(Schema.Tuple([Measure, Measure, maybe(Name)])),
    elevation: maybe(Measure),
  },
  traffic: {
    doors: members(notModelled("doors")),
    walls: members(notModelled("walls")),
    holes: members(notModelled("holes in the floor")),
    human_lanes: members(notModelled("lanes for people")),
  },
  noBearing:
    "drawing floors layers models features constraints flattened_x_offset flattened_y_offset x_meters y_meters",
});
type LevelFile = typeof LevelKeys.schema.Type;

const Lift = Schema.Struct({
  x: maybe(Measure),
  y: maybe(Measure),
  yaw: maybe(Measure),
  width: maybe(Measure),
  depth: maybe(Measure),
  reference_floor_name: maybe(Name),
  lowest_floor: maybe(Name),
  highest_floor: maybe(Name),
});

const BuildingKeys = keyTable("the file", {
  read: {
    coordinate_system: maybe(
      Schema.Literals(["reference_image", "cartesian_meters", "wgs84", "web_mercator"]),
    ),
    reference_level_name: maybe(Name),
    levels: Schema.Record(Schema.String, LevelKeys.schema),
  },
  traffic: {
    lifts: members(asBuilt("lifts", Schema.Record(Schema.String, Lift))),
    crowd_sim: notModelled("crowds of people", (it) => !isRecord(it) || it.enable !== "1"),
  },
  noBearing: "name building_name graphs parameters map_version",
});
type Building = typeof BuildingKeys.schema.Type;
const readFile = decoder(BuildingKeys.schema, "ignore");

/** Open-RMF makes nav graphs of the graphs below this one. Its demos keep people's walkways here. */
const WALKWAYS = 9;

const pointOf = ([x, y]: readonly [number, number, ...unknown[]]): Point => ({ x, y });

/** The drawing's scale: the mean over its measurements. */
function measured(level: string, { vertices = [], measurements = [] }: LevelFile): Frame | undefined {
  const scales = measurements.map(([from, to, given], i) => {
    const [, metres] = given.distance;
    const place = `levels.${level}.measurements[${i}]`;
    requireVertex(vertices.length, Math.max(from, to), place);
    const pixels = distance(pointOf(vertices[from]), pointOf(vertices[to]));
    if (!(metres > 0 && pixels > 0))
      throw new InputError(`${place}: it gives no scale, with ${metres} m over ${pixels} pixels`);
    return metres / pixels;
  });
  return scales.length > 0 ? scaled(mean(scales)) : undefined;
}

/** As in Open-RMF, the reference level is measured, and the others are laid over it by their fiducials. */
function drawingFrame(
  { levels, reference_level_name: reference = Object.keys(levels)[0] }: Building,
  level: string,
  notes: Notes,
): Frame {
  const base =
    level !== reference && Object.hasOwn(levels, reference) && measured(reference, levels[reference]);
  const known = new Map(
    base ? levels[reference].fiducials?.map((mark) => [mark[2], base(pointOf(mark))]) : [],
  );
  const marks = (levels[level].fiducials ?? []).flatMap((mark): [Point, Point][] => {
    const twin = known.get(mark[2]);
    return twin ? [[twin, pointOf(mark)]] : [];
  });
  const frame = aligned(marks) ?? measured(level, levels[level]);
  if (!frame)
    notes.add(
      "guessed",
      `level ${level} has no measurement, so a pixel is taken for a metre, as in Open-RMF; give --cell-size in pixels`,
    );
  return frame ?? scaled(1);
}

/** Each level's frame. On a map of the earth, all count from the first point that is asked about. */
function framesOf(building: Building, notes: Notes): (level: string, first: Point) => Frame {
  const system = building.coordinate_system ?? "reference_image";
  const frames = new Map<string, Frame>();
  const onEarth = (level: string, first: Point): Frame => {
    const degrees: Frame = system === "wgs84" ? (point) => point : fromWebMercator;
    const origin = degrees(first);
    if (Math.abs(origin.y) > 90)
      throw new InputError(
        `levels.${level}.vertices: expected a latitude as the second number, got ${origin.y}`,
      );
    notes.add(
      "assumed",
      `x and y are metres east and north of longitude ${origin.x.toFixed(7)}, latitude ${origin.y.toFixed(7)}`,
    );
    const plane = tangentPlane(origin);
    return (point) => plane(degrees(point));
  };
  return (level, first) => {
    if (system === "cartesian_meters") return ({ x, y }) => ({ x, y });
    const isDrawn = system === "reference_image";
    const key = isDrawn ? level : "";
    if (!frames.has(key))
      frames.set(key, isDrawn ? drawingFrame(building, level, notes) : onEarth(level, first));
    return frames.get(key) as Frame;
  };
}

/** As in Open-RMF, a vertex is in a lift if it lies in the cabin, on a level between the lift's lowest and highest. */
function enterer(building: Building, notes: Notes): RmfFormat["enter"] {
  const { levels, reference_level_name: reference = Object.keys(levels)[0] } = building;
  const { lifts = {} } = BuildingKeys.take(building, notes);
  const frameOf = framesOf(building, notes);
  const elevationOf = (level = "", otherwise: number): number =>
    Object.hasOwn(levels, level) ? (levels[level].elevation ?? 0) : otherwise;
  return ({ level, elevation = 0 }, first) => {
    LevelKeys.take(levels[level], notes);
    const frame = frameOf(level, first);
    const cabins = Object.entries(lifts).flatMap(
      ([name, { x, y, reference_floor_name: on = reference, ...lift }]) => {
        const stops =
          elevation >= elevationOf(lift.lowest_floor, -Infinity) &&
          elevation <= elevationOf(lift.highest_floor, Infinity);
        return stops && x !== undefined && y !== undefined && Object.hasOwn(levels, on)
          ? [{ ...lift, name, centre: frameOf(on, first)({ x, y }) }]
          : [];
      },
    );
    return (vertex) => {
      const point = frame(vertex);
      const cabin = cabins.find(({ centre, yaw = 0, width = 0, depth = 0 }) => {
        const [dx, dy, cos, sin] = [point.x - centre.x, point.y - centre.y, Math.cos(yaw), Math.sin(yaw)];
        return Math.abs(dx * cos + dy * sin) <= width / 2 && Math.abs(dy * cos - dx * sin) <= depth / 2;
      });
      return { ...point, lift: cabin?.name };
    };
  };
}

const readDoors = Schema.decodeUnknownOption(
  Schema.Array(Schema.Tuple([Index, Index, maybe(Schema.Unknown)])),
);

/** Doors that cannot be read are only listed. */
const doorsOf = ({ raw, vertices = [] }: LevelFile): Point[][] =>
  Option.getOrElse(readDoors(raw.doors), () => [])
    .filter(([a, b]) => Math.max(a, b) < vertices.length)
    .map(([a, b]) => [pointOf(vertices[a]), pointOf(vertices[b])]);

export function readBuilding(document: unknown, choice: Choice, notes: Notes): Graph {
  const building = readFile(document);
  const levels = Object.entries(building.levels).map(([level, { elevation, vertices = [], lanes = [] }]) => ({
    level,
    elevation,
    doors: doorsOf(building.levels[level]),
    vertices: vertices.map(([x, y, , label, keys]) => vertexOf(x, y, label, keys)),
    lanes: lanes.map(([from, to, keys]) => ({
      from,
      to,
      graphs: [`${keys?.graph_idx ?? 0}`],
      facts: () => laneFacts(keys, notes),
    })),
  }));
  return rmfGraph(levels, choice, notes, {
    isWalkway: (graph) => Number(graph) >= WALKWAYS,
    enter: enterer(building, notes),
  });
}
