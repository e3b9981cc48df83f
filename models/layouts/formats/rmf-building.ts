// Open-RMF's building files, as its traffic editor saves them.
import * as Schema from "effect/Schema";
import { decoder } from "../../io/decode.js";
import { InputError } from "../../io/input-error.js";
import type { Choice } from "./choice.js";
import { Index, listOf, maybe, Measure, Name, Truth } from "./fields.js";
import { distance, type Point } from "../../math/geometry.js";
import { mean } from "../../math/statistics.js";
import type { Graph } from "../graph/graph.js";
import type { Notes } from "../graph/notes.js";
import { aligned, fromWebMercator, scaled, tangentPlane, type Frame } from "./rmf-frame.js";
import { chooseLevel, requireVertex } from "./rmf-level.js";

/** A parameter is `[type, value]`. */
const parameter = <T>(value: Schema.Codec<T, unknown>): ReturnType<typeof maybe<readonly [unknown, T]>> =>
  maybe(Schema.Tuple([Schema.Unknown, value]));
const name = parameter(Name);
const LevelFile = Schema.Struct({
  vertices: listOf(
    Schema.Tuple([
      Measure,
      Measure,
      Schema.Unknown,
      maybe(Name),
      maybe(Schema.Struct({ dock_name: name, pickup_dispenser: name, dropoff_ingestor: name })),
    ]),
  ),
  lanes: listOf(
    Schema.Tuple([
      Index,
      Index,
      maybe(Schema.Struct({ bidirectional: parameter(Truth), graph_idx: parameter(Index), mutex: name })),
    ]),
  ),
  measurements: listOf(
    Schema.Tuple([Index, Index, Schema.Struct({ distance: Schema.Tuple([Schema.Unknown, Measure]) })]),
  ),
  fiducials: listOf(Schema.Tuple([Measure, Measure, maybe(Name)])),
  doors: listOf(Schema.Unknown),
});
const File = Schema.Struct({
  coordinate_system: maybe(Schema.Literals(["reference_image", "cartesian_meters", "wgs84", "web_mercator"])),
  reference_level_name: maybe(Name),
  levels: Schema.Record(Schema.String, LevelFile),
  lifts: maybe(Schema.Record(Schema.String, Schema.Unknown)),
});
const readFile = decoder(File, "ignore");

const pointOf = ([x, y]: readonly [number, number, ...unknown[]]): Point => ({ x, y });

/** The drawing's scale: the mean over its measurements. */
function measured(
  level: string,
  { vertices = [], measurements = [] }: typeof LevelFile.Type,
): Frame | undefined {
  const scales = measurements.map(
    (
      [
        from,
        to,
        {
          distance: [, metres],
        },
      ],
      i,
    ) => {
      const place = `levels.${level}.measurements[${i}]`;
      requireVertex(vertices.length, Math.max(from, to), place);
      const pixels = distance(pointOf(vertices[from]), pointOf(vertices[to]));
      if (!(metres > 0 && pixels > 0))
        throw new InputError(`${place}: it gives no scale, with ${metres} m over ${pixels} pixels`);
      return metres / pixels;
    },
  );
  return scales.length > 0 ? scaled(mean(scales)) : undefined;
}

/** As in Open-RMF, the reference level is measured, and the others are laid over it by their fiducials. */
function drawingFrame(
  { levels, reference_level_name: reference = Object.keys(levels)[0] }: typeof File.Type,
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

function frameOf(building: typeof File.Type, level: string, first: Point, notes: Notes): Frame {
  const system = building.coordinate_system ?? "reference_image";
  if (system === "reference_image") return drawingFrame(building, level, notes);
  if (system === "cartesian_meters") return (point) => point;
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
}

export function readBuilding(document: unknown, choice: Choice, notes: Notes): Graph {
  const building = readFile(document);
  const text = (value?: readonly [unknown, string]): string | undefined => value?.[1] || undefined;
  const { level, graph } = chooseLevel(
    Object.entries(building.levels).map(([key, { vertices = [], lanes = [] }]) => ({
      level: key,
      vertices: vertices.map(([x, y, , label, it = {}]) => ({
        x,
        y,
        name: label,
        stations: [it.dock_name, it.pickup_dispenser, it.dropoff_ingestor].map(text),
      })),
      lanes: lanes.map(([from, to, it = {}]) => ({
        from,
        to,
        twoWay: it.bidirectional?.[1] ?? false,
        graph: it.graph_idx?.[1] ?? 0,
        mutex: text(it.mutex),
      })),
    })),
    choice,
    notes,
  );
  notes.unmodelled({
    doors: building.levels[level].doors?.length ?? 0,
    lifts: Object.keys(building.lifts ?? {}).length,
  });
  const frame = frameOf(building, level, graph.nodes[graph.edges[0].from], notes);
  return { ...graph, nodes: graph.nodes.map((node) => ({ ...node, ...frame(node) })) };
}
