// The graph of the chosen levels and vehicle types of a LIF file.
import { InputError, within } from "../../io/input-error.js";
import { distance } from "../../math/geometry.js";
import { addTo } from "../../math/lists.js";
import { strongComponents } from "../../network/components.js";
import type { Edge, Graph, GraphNode } from "../graph/graph.js";
import { MAX_VEHICLE_TYPES } from "../graph/limits.js";
import type { Notes } from "../graph/notes.js";
import { ALL, choose, takesAll, type Choice } from "./choice.js";
import { decodeLif, type Lif } from "./lif-file.js";
import { LifEdge, LifNode, Position } from "./lif-keys.js";
import { edgeFactsOf, nodeRulesOf } from "./lif-rules.js";

/** In metres: an edge between two levels is a lift if its ends lie this near each other in plan. */
const SHAFT = 2;

/** Each layout's level. Those that name none are one level as far as edges join them, called after the first. */
function levelsOf({ layouts, nodes, edges }: Lif): string[] {
  const joined = layouts.map((): number[] => []);
  for (const { from, to } of edges) {
    const [a, b] = [nodes[from].layout, nodes[to].layout];
    if (
      layouts[a].level !== undefined ||
      layouts[b].level !== undefined ||
      layouts[a].origin !== layouts[b].origin
    )
      continue;
    joined[a].push(b);
    joined[b].push(a);
  }
  const part = strongComponents(joined);
  const names = new Map<number | string, string>();
  const uses = new Map<string, number>();
  return layouts.map(({ id, level, origin }, i) => {
    // Level 0 of one origin is not level 0 of another.
    const key = level === undefined ? part[i] : `${origin} ${level}`;
    if (!names.has(key)) {
      uses.set(id, (uses.get(id) ?? 0) + 1);
      names.set(key, uses.get(id) === 1 ? id : `${id} (${uses.get(id)})`);
    }
    return names.get(key) as string;
  });
}

type FileEdge = Lif["edges"][number];

/** The part of a file that is taken. */
interface Part {
  readonly level: string;
  readonly vehicleType?: string;
  /** The vehicle types that are taken. None if the file names none. */
  readonly types: readonly string[];
  readonly own: readonly FileEdge[];
  readonly levelOf: (node: number) => string;
  readonly admits: (node: number, vehicleType?: string) => boolean;
}

/** The level that is asked for by the name that it goes by, and each node's level. */
function resolveLevel(
  lif: Lif,
  level: string | undefined,
  notes: Notes,
): [string | undefined, Part["levelOf"]] {
  const ofLayout = levelsOf(lif);
  // A level goes by the id of its first layout, and answers to that of any other and to its layoutLevelId.
  const byId = lif.layouts.findIndex(({ id }) => id === level);
  const byLevel = lif.layouts.findIndex((it) => level !== undefined && it.level === level);
  const asked = byId >= 0 ? byId : byLevel;
  if (byLevel >= 0 && ofLayout[asked] !== ofLayout[byLevel])
    notes.add(
      "chosen",
      `the layout with the layoutId ${level}; the one with that layoutLevelId is --level ${ofLayout[byLevel]}`,
    );
  return [
    ofLayout[asked] ?? level,
    (node) => (asked < 0 && level === ALL ? ALL : ofLayout[lif.nodes[node].layout]),
  ];
}

function choosePart(lif: Lif, choice: Choice, notes: Notes): Part {
  const { nodes, edges } = lif;
  const [asked, levelOf] = resolveLevel(lif, choice.level, notes);
  const types = new Set(edges.flatMap(({ access }) => [...(access?.keys() ?? [])]));
  if (types.size > MAX_VEHICLE_TYPES)
    throw new InputError(`it has ${types.size} vehicle types, more than the limit of ${MAX_VEHICLE_TYPES}`);
  // What names no type is closed, as the standard says; but a file that names none on any node, or any edge, means no limit there.
  const nodesAreOpen = types.size === 0 || nodes.every(({ access }) => !access);
  const admits = (node: number, type?: string): boolean =>
    nodesAreOpen || (type !== undefined && nodes[node].access?.has(type) === true);
  const everyType =
    takesAll(choice, "vehicleType", types, notes) ||
    (choice.vehicleType === undefined && takesAll(choice, "graph", [], notes));
  const parts = new Map<string, FileEdge[]>();
  for (const edge of edges) {
    const level = levelOf(edge.from);
    if (level !== levelOf(edge.to)) continue;
    const open = [...(edge.access?.keys() ?? (types.size > 0 ? [] : [undefined]))].filter(
      (type) => admits(edge.from, type) && admits(edge.to, type),
    );
    for (const vehicleType of everyType ? open.slice(0, 1).map(() => undefined) : open)
      addTo(parts, JSON.stringify({ level, vehicleType }), edge);
  }
  const candidates = [...parts].map(([key, own]) => ({
    ...(JSON.parse(key) as Pick<Part, "level" | "vehicleType">),
    own,
    nodes: new Set(own.flatMap(({ from, to }) => [from, to])).size,
    edges: own.length,
  }));
  if (candidates.length === 0 && edges.length > 0 && types.size > 0)
    throw new InputError(
      `none of its ${edges.length} edges allows a vehicle type that both of its nodes allow; list the type in the properties of each edge and of its nodes`,
    );
  const best = choose(
    candidates,
    { level: asked, vehicleType: everyType ? undefined : choice.vehicleType },
    notes,
  );
  return {
    ...best,
    types: best.vehicleType === undefined ? [...types] : [best.vehicleType],
    levelOf,
    admits,
  };
}

const CUTS = {
  levels: { cause: "join two levels", remedy: `give --level ${ALL}` },
  otherType: {
    cause: "are closed to the vehicle type that was taken, or end at a node that is",
    remedy: "see --vehicle-type",
  },
  noType: { cause: "allow no vehicle type", remedy: "list one in the vehicleTypeEdgeProperties of each" },
};

/** Numbers the nodes that are kept, and notes each node, station and edge that is not. */
function keepNodes({ nodes, edges, stations }: Lif, part: Part, notes: Notes): Map<number, number> {
  const { level, vehicleType, types, levelOf, admits } = part;
  const closed = `is closed to ${vehicleType === undefined ? "every vehicle type" : `vehicle type ${vehicleType}`}`;
  const whyOut = (node: number): string | undefined => {
    if (levelOf(node) !== level)
      return `it is on level ${levelOf(node)}, and ${level} was taken (see --level)`;
    return admits(node) || types.some((type) => admits(node, type))
      ? undefined
      : `it ${closed} (see --vehicle-type)`;
  };
  const kept = new Map<number, number>();
  nodes.forEach(({ id, title }, node) => {
    const why = whyOut(node);
    if (why === undefined) kept.set(node, kept.size);
    else for (const name of [id, title ?? id]) notes.absent.set(name, why);
    if (why && levelOf(node) === level) notes.add("left out", `node ${id} ${closed}`, [nodes[node]]);
  });
  for (const { names, nodes: served } of stations.filter((it) => !it.nodes.some((node) => kept.has(node)))) {
    const why = served.map(whyOut).at(0) ?? "it has no node";
    for (const name of names) notes.absent.set(name, why);
    if (served.every((node) => levelOf(node) === level))
      notes.add("left out", `station ${names[0]}, as ${why}`);
  }
  const taken = new Set(part.own);
  for (const { id, from, to, access } of edges.filter((edge) => !taken.has(edge))) {
    if (![from, to].map(levelOf).includes(level)) continue;
    const [ends, isLevel] = [[nodes[from], nodes[to]], levelOf(from) === levelOf(to)];
    notes.add("left out", `edge ${id} ${isLevel ? closed : `joins two levels (see --level ${ALL})`}`, ends);
    notes.cuts.push({ id, ends, ...CUTS[!isLevel ? "levels" : access ? "otherType" : "noType"] });
  }
  return kept;
}

/** The taken types that share each set of properties. */
function byAccess<T>(
  { access, untyped }: { access?: ReadonlyMap<string, T>; untyped?: T },
  types: readonly string[],
): [T | undefined, string[] | undefined][] {
  if (!access || types.length === 0) return [[untyped, undefined]];
  const fleets = new Map<T, string[]>();
  for (const type of types) if (access.has(type)) addTo(fleets, access.get(type) as T, type);
  return [...fleets];
}

/** Each node's floor. Layouts that name no level are on one floor if they share a map. */
function floorsOf(lif: Lif): string[] {
  const levels = levelsOf(lif);
  const ofMap = new Map<string, string>();
  const floors = new Map<string, string>();
  for (const { layout, mapId } of lif.nodes) {
    const { level, origin } = lif.layouts[layout];
    if (level !== undefined || mapId === undefined) continue;
    const [own, key] = [levels[layout], `${origin} ${mapId}`];
    if (!floors.has(own)) floors.set(own, ofMap.get(key) ?? own);
    if (!ofMap.has(key)) ofMap.set(key, floors.get(own) as string);
  }
  return lif.nodes.map(({ layout }) => floors.get(levels[layout]) ?? levels[layout]);
}

function nodeOf(
  node: Lif["nodes"][number],
  level: string,
  types: readonly string[],
  notes: Notes,
): GraphNode {
  const { x, y, id, mapId, source } = node;
  LifNode.take(source, notes);
  const { theta } = Position.take(source.nodePosition, notes);
  const rules = byAccess(node, types).flatMap(([access, fleets]) => {
    const own = nodeRulesOf(access, theta, notes);
    return own ? [{ ...own, fleets }] : [];
  });
  const charger = rules.some(({ actions }) =>
    actions?.some(({ actionType }) => actionType === "startCharging"),
  );
  return {
    x,
    y,
    id,
    name: id,
    level,
    mapId,
    ...(charger && { charger }),
    ...(rules.length > 0 && { rules }),
  };
}

export function readLif(document: unknown, choice: Choice, notes: Notes): Graph {
  const lif = decodeLif(document, notes);
  const { nodes, stations } = lif;
  const part = choosePart(lif, choice, notes);
  const kept = keepNodes(lif, part, notes);
  const floors = floorsOf(lif);
  const edgesOf = (edge: FileEdge): Edge[] => {
    const { id, from, to } = edge;
    LifEdge.take(edge.source, notes);
    const isLift = floors[from] !== floors[to] && distance(nodes[from], nodes[to]) <= SHAFT;
    const types = part.types.filter((type) => part.admits(from, type) && part.admits(to, type));
    return byAccess(edge, types).map(([access, fleets]) => ({
      id,
      fleets,
      from: kept.get(from) as number,
      to: kept.get(to) as number,
      ...(isLift && { lift: [nodes[from].id, nodes[to].id].sort().join("-") }),
      ...edgeFactsOf(access, id, [nodes[from], nodes[to]], notes),
    }));
  };
  const titles = nodes.flatMap(({ title }, node) =>
    title === undefined ? [] : [{ names: [title], nodes: [node], isTitle: true }],
  );
  return {
    nodes: [...kept.keys()].map((i) =>
      within(`node ${nodes[i].id}`, () => nodeOf(nodes[i], floors[i], part.types, notes)),
    ),
    edges: part.own.flatMap((edge) => within(`edge ${edge.id}`, () => edgesOf(edge))),
    stations: [...stations, ...titles]
      .map((station) => ({ ...station, nodes: station.nodes.flatMap((node) => kept.get(node) ?? []) }))
      .filter(({ nodes: served }) => served.length > 0),
    namesAreIds: true,
    fleets: part.types.length > 0 ? part.types : undefined,
  };
}
