// openTCS plant models, of file versions 0.0.2 to 7.
import { decoder } from "../../io/decode.js";
import { InputError, within } from "../../io/input-error.js";
import { distance, radiansOf, type Point } from "../../math/geometry.js";
import { addTo } from "../../math/lists.js";
import type { Edge, Graph, GraphNode, Station } from "../graph/graph.js";
import type { Notes } from "../graph/notes.js";
import { AS_BUILT_REMARK, compact } from "./key-table.js";
import { Drawing } from "./opentcs-drawing.js";
import {
  driverDefaults,
  noteProperties,
  operationsAt,
  pathRules,
  pointRules,
  type DriverDefaults,
  type Operations,
} from "./opentcs-driver.js";
import { LocationKeys, METRE, ModelKeys, PathKeys, PointKeys, type PlantModel } from "./opentcs-keys.js";
import { boxOf, envelopesOf, reverseSpeedOf, vehiclesOf, withoutUnsetLimits } from "./opentcs-vehicles.js";

const readFile = decoder(ModelKeys.schema, "ignore");

function nodesOf(
  { point: points = [] }: PlantModel,
  drawing: Drawing,
  notes: Notes,
): (Point & { name: string })[] {
  const nodes = points.map(
    ({ name, xPosition, yPosition, positionX: x = xPosition, positionY: y = yPosition }) => {
      if (x === undefined || y === undefined)
        throw new InputError(`point ${name}: expected positionX and positionY`);
      return { name, x: x / METRE, y: y / METRE };
    },
  );
  if (nodes.length < 2 || nodes.some((node) => distance(node, nodes[0]) > 0)) return nodes;
  // Before version 7, a model may place its points in the drawing alone.
  const drawn = points.map(({ name }) => ({ name, ...(drawing.positionOf(name) ?? { x: 0, y: 0 }) }));
  const isDrawn = drawn.some((node) => distance(node, drawn[0]) > 0);
  notes.add(
    "guessed",
    `the model gives all its points one position, so ${isDrawn ? "they are taken to lie where they are drawn" : "only the paths' stated lengths count"}`,
  );
  return isDrawn ? drawn : nodes;
}

/** What the reading of paths and locations needs of the rest. */
interface Context {
  readonly nodes: readonly (Point & { name: string })[];
  readonly find: (name: string, place: string) => number;
  /** The blocks of each point, path and location, by its name. */
  readonly blocks: ReadonlyMap<string, string[]>;
  readonly drawing: Drawing;
  readonly defaults: DriverDefaults;
  readonly notes: Notes;
}

function edgesOf(model: PlantModel, { nodes, find, blocks, drawing, defaults, notes }: Context): Edge[] {
  const { path: paths = [] } = model;
  const reverseSpeed = reverseSpeedOf(model);
  return paths.flatMap((path): Edge[] => {
    const { name, maxVelocity, maxReverseVelocity, locked } = path;
    const from = find(path.sourcePoint, `path ${name}, sourcePoint`);
    const to = find(path.destinationPoint, `path ${name}, destinationPoint`);
    if (locked || (maxVelocity === 0 && maxReverseVelocity === 0)) {
      const why = locked ? "is locked" : "has a top speed of 0 both ways";
      notes.add("left out", `path ${name} ${why}`, [nodes[from], nodes[to]]);
      notes.cuts.push({
        id: name,
        ends: [nodes[from], nodes[to]],
        cause: "are locked or have no speed",
        remedy: "open them in the model",
      });
      return [];
    }
    const keys = within(`path ${name}`, () => PathKeys.take(path, notes));
    noteProperties(path, "properties of paths, which a router or a vehicle's driver may read", notes);
    const rules = notes.purpose === "paved" ? [] : pathRules(path, defaults);
    const envelopes = within(`path ${name}`, () => envelopesOf(keys.vehicleEnvelope));
    const drawn =
      notes.purpose === "paved"
        ? undefined
        : within(`path ${name}`, () =>
            drawing.curveOf(name, keys.pathLayout?.at(0), nodes[from], nodes[to], notes),
          );
    const length = path.length === undefined ? undefined : path.length / METRE;
    if (length !== undefined && length < 0.99 * distance(nodes[from], nodes[to]))
      notes.count(
        "assumed",
        "a path is no shorter than the straight line between its points; paths that say otherwise",
      );
    const way = (start: number, end: number, speed: number, backwards = false): Edge[] =>
      speed === 0
        ? []
        : [
            {
              from: start,
              to: end,
              id: name,
              length,
              speedLimit: Math.abs(speed) / METRE,
              groups: blocks.get(name),
              ...(backwards && { backwards }),
              ...(drawn && { drawn: backwards ? { ...drawn, bends: drawn.bends.toReversed() } : drawn }),
              ...compact({ envelopes, rules: rules.at(backwards ? 1 : 0) }),
            },
          ];
    if (notes.purpose === "paved")
      notes.count("not modelled", "paths with a speed limit (maxVelocity)", 1, AS_BUILT_REMARK);
    return [
      ...way(from, to, maxVelocity),
      ...way(to, from, Math.min(Math.abs(maxReverseVelocity), reverseSpeed), true),
    ];
  });
}

function stationsOf(
  { location: locations = [] }: PlantModel,
  { find, notes }: Context,
): (Station & { type?: string })[] {
  return locations.flatMap((location) => {
    const { name, type, locked, link = [] } = location;
    const served = link.map(({ point }) => find(point, `location ${name}, link`));
    LocationKeys.take(location, notes);
    if (!locked && served.length > 0) return [{ names: [name], nodes: served, type }];
    const why = locked ? "is locked" : "is linked to no point";
    notes.add("left out", `location ${name} ${why}`);
    notes.absent.set(name, `it ${why}`);
    return [];
  });
}

/** By point, what a job may do there: what the link of a location allows, or if that names nothing, its type. */
function operationsOf({ location: locations = [], locationType = [] }: PlantModel): Map<string, Operations> {
  const types = new Map(locationType.map((type) => [type.name, type]));
  const byPoint = new Map<string, Operations>();
  for (const location of locations.filter(({ locked }) => !locked))
    for (const { point, allowedOperation: own } of location.link ?? []) {
      const type = types.get(location.type) ?? {};
      const names = ((own?.length ? own : type.allowedOperation) ?? []).flatMap(({ name }) => name ?? []);
      const { actions, unsent } = operationsAt(location, type, names);
      const earlier = byPoint.get(point) ?? { actions: [], unsent: [] };
      byPoint.set(point, {
        actions: [...earlier.actions, ...actions],
        unsent: [...earlier.unsent, ...unsent],
      });
    }
  return byPoint;
}

export function readPlantModel(document: unknown, notes: Notes): Graph {
  const model = readFile(document);
  const { point: points = [], locationType: types = [] } = model;
  const drawing = new Drawing(model);
  const nodes = nodesOf(model, drawing, notes);
  const indexOf = new Map<string, number>();
  nodes.forEach(({ name }, i) => {
    if (indexOf.size === indexOf.set(name, i).size)
      throw new InputError(`two points are named ${JSON.stringify(name)}`);
  });
  const find = (name: string, place: string): number => {
    const index = indexOf.get(name);
    if (index === undefined) throw new InputError(`${place}: there is no point ${JSON.stringify(name)}`);
    return index;
  };
  const blocks = new Map<string, string[]>();
  for (const { name, type, member = [] } of ModelKeys.take(model, notes).block ?? []) {
    for (const it of member) addTo(blocks, it.name, name);
    if (type === "SAME_DIRECTION_ONLY")
      notes.add("assumed", `block ${name} holds one vehicle, though it admits several that go one way`);
  }
  const defaults = driverDefaults(model.vehicle ?? [], notes);
  const context = { nodes, find, blocks, drawing, defaults, notes };
  const [edges, stations] = [edgesOf(model, context), stationsOf(model, context)];
  // A vehicle takes up a location by standing on its point.
  for (const { names, nodes: served } of stations)
    for (const block of blocks.get(names[0]) ?? [])
      for (const node of served) addTo(blocks, nodes[node].name, block);
  const charging = new Set(
    types
      .filter((it) => it.allowedOperation?.some(({ name = "" }) => /charg/i.test(name)))
      .map(({ name }) => name),
  );
  const chargers = new Set(stations.flatMap(({ type, nodes: served }) => (charging.has(type) ? served : [])));
  const operations = operationsOf(model);
  const nodeOf = (node: GraphNode & { name: string }, i: number): GraphNode => {
    const keys = within(`point ${node.name}`, () => PointKeys.take(points[i], notes));
    const { vehicleOrientationAngle: degrees } = keys;
    noteProperties(points[i], "properties of points, which a vehicle's driver may read", notes);
    const { mapId, ...driven } = pointRules(points[i], defaults, operations.get(node.name));
    const theta = degrees === undefined ? undefined : radiansOf(degrees);
    const rules = compact({ theta, ...driven });
    return {
      ...node,
      ...compact({
        mapId,
        parking: keys.type === "PARK_POSITION" || undefined,
        noWaiting: keys.type === "REPORT_POSITION" || undefined,
        charger: chargers.has(i) || undefined,
        groups: blocks.has(node.name) ? [...new Set(blocks.get(node.name))] : undefined,
        largestVehicle: keys.maxVehicleBoundingBox?.map(boxOf).at(0),
        envelopes: within(`point ${node.name}`, () => envelopesOf(keys.vehicleEnvelope)),
        rules: rules && [rules],
      }),
    };
  };
  const [taken, vehicles] = [nodes.map(nodeOf), vehiclesOf(model, notes)];
  return {
    namesAreIds: true,
    nodes: withoutUnsetLimits(taken, vehicles, notes),
    edges,
    stations: stations.map(({ names, nodes: served }) => ({ names, nodes: served })),
    vehicles,
  };
}
