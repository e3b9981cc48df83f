// Open-RMF's nav graphs, as its fleet adapters read them.
import * as Schema from "effect/Schema";
import { decoder } from "../../io/decode.js";
import type { Graph } from "../graph/graph.js";
import type { Notes } from "../graph/notes.js";
import type { Choice } from "./choice.js";
import { Index, listOf, maybe, Measure } from "./fields.js";
import { keyTable } from "./key-table.js";
import { laneFacts, LaneKeys, VertexKeys, vertexOf } from "./rmf-keys.js";
import { rmfGraph } from "./rmf-level.js";

const NavLevel = keyTable("a level", {
  read: {
    vertices: listOf(Schema.Tuple([Measure, Measure, maybe(VertexKeys.schema)])),
    lanes: listOf(Schema.Tuple([Index, Index, maybe(LaneKeys.schema)])),
  },
});
const NavGraph = keyTable("the file", {
  read: { levels: Schema.Record(Schema.String, NavLevel.schema) },
  // The lanes and vertices name the doors and lifts that matter.
  noBearing: "building_name doors lifts crs_name offset",
});
const readFile = decoder(NavGraph.schema, "ignore");

export function readNavGraph(document: unknown, choice: Choice, notes: Notes): Graph {
  const file = readFile(document);
  NavGraph.take(file, notes);
  const levels = Object.entries(file.levels).map(([level, own]) => {
    NavLevel.take(own, notes);
    return {
      level,
      vertices: (own.vertices ?? []).map(([x, y, keys]) => vertexOf(x, y, keys?.name, keys)),
      lanes: (own.lanes ?? []).map(([from, to, keys]) => ({ from, to, facts: () => laneFacts(keys, notes) })),
    };
  });
  return rmfGraph(levels, choice, notes);
}
