// The GeoJSON graphs of Nav2's route server. A point is a node, and a line is a one-way edge between two ids.
import * as Schema from "effect/Schema";
import { decoder } from "../../io/decode.js";
import { InputError, within } from "../../io/input-error.js";
import { distance, distanceToEdge, type Point } from "../../math/geometry.js";
import { few } from "../../math/lists.js";
import type { Edge, Graph, GraphNode, Station } from "../graph/graph.js";
import type { Notes } from "../graph/notes.js";
import type { UnsentRule } from "../graph/vehicle-rules.js";
import { isRecord, maybe, Measure, Name } from "./fields.js";
import { asBuilt, compact, isOff, keyTable, notModelled } from "./key-table.js";
import { tangentPlane } from "./rmf-frame.js";

const operations = notModelled("nodes and edges with operations, such as opening a door");
const classed = notModelled("nodes and edges of a class that a scorer may weigh");

const NodeMetadata = keyTable("a node's metadata", {
  read: { name: maybe(Name) },
  traffic: { class: classed },
});
const NodeKeys = keyTable("a node", {
  read: { id: Name, frame: maybe(Name), name: maybe(Name), metadata: maybe(NodeMetadata.schema) },
  traffic: { operations },
});

const EdgeMetadata = keyTable("an edge's metadata", {
  read: {},
  traffic: {
    abs_speed_limit: asBuilt("edges with a speed limit", Measure, (speed) => speed <= 0),
    speed_limit: notModelled(
      "edges with a speed limit in percent of the robot's top speed",
      (it) => isOff(it) || it === 100,
    ),
    abs_time_taken: notModelled("edges with a measured time"),
    penalty: notModelled("edges with a penalty for routing", isOff),
    class: classed,
  },
});
const EdgeKeys = keyTable("an edge", {
  read: { id: maybe(Name), startid: Name, endid: Name, metadata: maybe(EdgeMetadata.schema) },
  traffic: { cost: notModelled("edges with a cost for routing", isOff), operations },
  noBearing: "overridable",
});

const Feature = Schema.Struct({
  geometry: maybe(Schema.Struct({ type: Name, coordinates: maybe(Schema.Unknown) })),
  properties: maybe(Schema.Unknown),
});
const FileKeys = keyTable("the file", {
  read: { features: Schema.Array(Feature) },
  noBearing: "type name crs bbox date_generated",
});
const readFile = decoder(FileKeys.schema, "ignore");
const readNode = decoder(
  Schema.Struct({
    properties: NodeKeys.schema,
    geometry: Schema.Struct({ coordinates: Schema.Tuple([Measure, Measure, maybe(Measure)]) }),
  }),
  "ignore",
);
const readEdge = decoder(Schema.Struct({ properties: EdgeKeys.schema }), "ignore");

/** In metres: a line that strays further from the straight one is drawn with bends. */
const STRAY = 0.25;

/** Nav2 drives straight from node to node, whatever line the file draws. */
function isBent(coordinates: unknown, from: Point, to: Point): boolean {
  if (!Array.isArray(coordinates)) return false;
  const [x, y] = coordinates as unknown[];
  return typeof x === "number" && typeof y === "number"
    ? distanceToEdge({ x, y }, from, to) > STRAY
    : coordinates.some((part) => isBent(part, from, to));
}

/** No site's edges are all this short in metres, and in degrees it is about a kilometre. */
const LONGEST_IN_DEGREES = 0.01;

/** The nodes in metres. The lengths tell degrees, as a `crs` is often only the default of the program that saved the file. */
function inMetres(nodes: GraphNode[], edges: readonly Edge[], notes: Notes): GraphNode[] {
  const longest = edges.reduce((most, { from, to }) => Math.max(most, distance(nodes[from], nodes[to])), 0);
  const isOnEarth = nodes.every(({ x, y }) => Math.abs(x) <= 180 && Math.abs(y) <= 90);
  if (!(isOnEarth && longest > 0 && longest < LONGEST_IN_DEGREES)) return nodes;
  if (notes.purpose === "driven")
    throw new InputError(
      "its coordinates are degrees of longitude and latitude, and orders need metres on the vehicles' own map; export it in that frame",
    );
  const [origin] = nodes;
  notes.add(
    "assumed",
    `the coordinates are degrees; x and y are metres east and north of longitude ${origin.x.toFixed(7)}, latitude ${origin.y.toFixed(7)}`,
  );
  const plane = tangentPlane(origin);
  return nodes.map((node) => ({ ...node, ...plane(node) }));
}

/** The rules for which the file gives a value, if there are any. */
function unsentOf(values: Partial<Record<UnsentRule, unknown>>): { unsent: UnsentRule[] } | undefined {
  const given = compact(values);
  return given && { unsent: Object.keys(given) as UnsentRule[] };
}

export function readRouteGraph(document: unknown, notes: Notes): Graph {
  const file = readFile(document);
  FileKeys.take(file, notes);
  const { features } = file;
  if (!features.some(({ properties }) => isRecord(properties) && "startid" in properties))
    throw new InputError(
      "it is GeoJSON, but no Nav2 route graph; give each line the properties startid and endid, and each point an id",
    );
  const each = (types: readonly string[], use: (feature: typeof Feature.Type) => void): void =>
    features.forEach(
      (feature, i) =>
        types.includes(feature.geometry?.type ?? "") && within(`features[${i}]`, () => use(feature)),
    );
  const [nodes, edges, stations]: [GraphNode[], Edge[], Station[]] = [[], [], []];
  const indexOf = new Map<string, number>();
  each(["Point"], (feature) => {
    const { properties, geometry } = readNode(feature);
    const { id, frame = "map", metadata, name = metadata?.name } = properties;
    const rules = unsentOf({ operations: NodeKeys.take(properties, notes).operations });
    NodeMetadata.take(metadata, notes);
    if (indexOf.size === indexOf.set(id, nodes.length).size)
      throw new InputError(`the node id ${id} is used twice; it must be unique`);
    if (name) stations.push({ names: [name], nodes: [nodes.length] });
    nodes.push({
      x: geometry.coordinates[0],
      y: geometry.coordinates[1],
      id,
      name: id,
      mapId: frame,
      ...(rules && { rules: [rules] }),
    });
  });
  each(["LineString", "MultiLineString"], (feature) => {
    const { properties } = readEdge(feature);
    const [from, to] = (["startid", "endid"] as const).map((key) => {
      const index = indexOf.get(properties[key]);
      if (index === undefined) throw new InputError(`${key}: there is no node ${properties[key]}`);
      return index;
    });
    const keys = EdgeKeys.take(properties, notes);
    if (isBent(feature.geometry?.coordinates, nodes[from], nodes[to]))
      notes.count("not modelled", "edges that are drawn with bends, and taken as straight, as in Nav2");
    const limits = EdgeMetadata.take(properties.metadata, notes);
    const rules = unsentOf({ operations: keys.operations, speed: limits.speed_limit });
    edges.push({
      from,
      to,
      id: properties.id,
      speedLimit: limits.abs_speed_limit,
      ...(rules && { rules }),
    });
  });
  notes.count(
    "not modelled",
    "features that are neither points nor lines",
    features.length - nodes.length - edges.length,
  );
  const frames = [...new Set(nodes.map(({ mapId }) => mapId as string))];
  if (frames.length > 1)
    notes.add(
      "guessed",
      `the frames ${few(frames)} are taken to be one, as the file does not say how they lie`,
    );
  return { nodes: inMetres(nodes, edges, notes), edges, stations, namesAreIds: true };
}
