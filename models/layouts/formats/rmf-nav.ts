// Open-RMF's nav graphs, as its fleet adapters read them.
import * as Schema from "effect/Schema";
import { decoder } from "../../io/decode.js";
import type { Choice } from "./choice.js";
import { Index, listOf, maybe, Measure, Name, Truth } from "./fields.js";
import type { Graph } from "../graph/graph.js";
import type { Notes } from "../graph/notes.js";
import { chooseLevel } from "./rmf-level.js";

const name = maybe(Name);
const VertexOptions = Schema.Struct({
  name,
  dock_name: name,
  pickup_dispenser: name,
  dropoff_ingestor: name,
  lift: name,
});
const LaneOptions = Schema.Struct({
  is_bidirectional: maybe(Truth),
  bidirectional: maybe(Truth),
  door_name: name,
  mutex: name,
});
const readFile = decoder(
  Schema.Struct({
    levels: Schema.Record(
      Schema.String,
      Schema.Struct({
        vertices: listOf(Schema.Tuple([Measure, Measure, maybe(VertexOptions)])),
        lanes: listOf(Schema.Tuple([Index, Index, maybe(LaneOptions)])),
      }),
    ),
  }),
  "ignore",
);

export function readNavGraph(document: unknown, choice: Choice, notes: Notes): Graph {
  const { levels } = readFile(document);
  const { level, graph } = chooseLevel(
    Object.entries(levels).map(([key, { vertices = [], lanes = [] }]) => ({
      level: key,
      vertices: vertices.map(([x, y, it = {}]) => ({
        x,
        y,
        name: it.name,
        stations: [it.dock_name, it.pickup_dispenser, it.dropoff_ingestor],
      })),
      lanes: lanes.map(([from, to, it = {}]) => ({
        from,
        to,
        twoWay: it.is_bidirectional ?? it.bidirectional ?? false,
        mutex: it.mutex,
      })),
    })),
    choice,
    notes,
  );
  const { vertices = [], lanes = [] } = levels[level];
  notes.unmodelled({
    doors: new Set(lanes.flatMap(([, , it]) => it?.door_name ?? [])).size,
    lifts: new Set(vertices.flatMap(([, , it]) => it?.lift ?? [])).size,
  });
  return graph;
}
