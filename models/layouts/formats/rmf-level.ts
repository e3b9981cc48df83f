// What Open-RMF's three formats share: levels of vertices, lanes that belong to fleets' graphs, and lifts between levels.
import { InputError, within } from "../../io/input-error.js";
import type { Point } from "../../math/geometry.js";
import { addTo } from "../../math/lists.js";
import { isFor, type Edge, type Graph, type GraphNode } from "../graph/graph.js";
import { MAX_VEHICLE_TYPES } from "../graph/limits.js";
import type { Notes } from "../graph/notes.js";
import { ALL, choose, takesAll, type Choice } from "./choice.js";
import { compact } from "./key-table.js";

type VertexFacts = Pick<GraphNode, "parking" | "charger" | "holding" | "lift" | "noWaiting" | "homeOf"> & {
  readonly mutex?: string;
};
export type LaneFacts = Pick<Edge, "speedLimit" | "rules" | "id" | "noWaiting"> & { readonly mutex?: string };

export interface Vertex extends Point {
  readonly name?: string;
  /** The file's number for it, if that is not its place in the list. */
  readonly number?: number;
  /** The names of its docking manoeuvre and its workcells. */
  readonly stations: readonly string[];
  /** Reads its further keys. It is called if the vertex is taken. */
  readonly facts: (notes: Notes) => VertexFacts;
}

export interface RmfLane {
  readonly from: number;
  readonly to: number;
  /** Nothing in a file that is one fleet's graph. */
  readonly graphs?: readonly string[];
  /** Likewise: for the way forward, and for the way back if there is one. */
  readonly facts: (notes: Notes) => readonly LaneFacts[];
}

export interface Level {
  readonly level: string;
  readonly elevation?: number;
  readonly vertices: readonly Vertex[];
  readonly lanes: readonly RmfLane[];
  /** The two ends of each, where the lanes do not name their doors. */
  readonly doors?: readonly (readonly Point[])[];
}

const sideOf = (a: Point, b: Point, { x, y }: Point): number =>
  Math.sign((b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x));

const crosses = ([a, b]: readonly Point[], [c, d]: readonly Point[]): boolean =>
  sideOf(a, b, c) !== sideOf(a, b, d) && sideOf(c, d, a) !== sideOf(c, d, b);

export function requireVertex(count: number, index: number, place: string): void {
  if (index >= count)
    throw new InputError(`${place}: there is no vertex ${index}; the level has ${count}, counted from 0`);
}

/** The lanes of one graph on one level. */
interface Part {
  readonly on: Level;
  readonly graph?: string;
  readonly lanes: readonly RmfLane[];
  readonly used: ReadonlySet<number>;
}

function partsOf(levels: readonly Level[]): Part[] {
  return levels.flatMap((on) => {
    const byGraph = new Map<string | undefined, RmfLane[]>();
    on.lanes.forEach((lane, i) => {
      requireVertex(on.vertices.length, Math.max(lane.from, lane.to), `levels.${on.level}.lanes[${i}]`);
      for (const graph of lane.graphs ?? [undefined]) addTo(byGraph, graph, lane);
    });
    return [...byGraph].map(([graph, lanes]) => ({
      on,
      graph,
      lanes,
      used: new Set(lanes.flatMap(({ from, to }) => [from, to])),
    }));
  });
}

function chooseParts(
  all: readonly Part[],
  choice: Choice,
  isWalkway: (graph?: string) => boolean,
  notes: Notes,
): Part[] {
  const everyLevel = takesAll(
    choice,
    "level",
    all.map(({ on }) => on.level),
    notes,
  );
  const everyGraph = takesAll(
    choice,
    "graph",
    all.flatMap(({ graph }) => graph ?? []),
    notes,
  );
  const levelOf = ({ on }: Part): string => (everyLevel ? ALL : on.level);
  const forRobots = all.filter(({ graph }) => !isWalkway(graph));
  const hasOwn = forRobots.some((part) => levelOf(part) === (choice.level ?? levelOf(part)));
  const offered = (choice.graph === undefined || everyGraph) && hasOwn ? forRobots : all;
  const groups = new Map<string, Part[]>();
  for (const part of offered)
    addTo(groups, JSON.stringify({ level: levelOf(part), graph: everyGraph ? ALL : part.graph }), part);
  const candidates = [...groups].map(([key, parts]) => ({
    ...(JSON.parse(key) as Choice),
    parts,
    nodes: parts.reduce((sum, { used }) => sum + used.size, 0),
    edges: parts.reduce((sum, { lanes }) => sum + lanes.length, 0),
  }));
  const { parts } = choose(candidates, { level: choice.level, graph: choice.graph }, notes);
  for (const { graph, on } of all.filter((part) => offered !== all && isWalkway(part.graph)))
    notes.add(
      "left out",
      `graph ${graph} on level ${on.level}, of which Open-RMF makes no nav graph; --graph takes it`,
    );
  return parts;
}

/** Says for every name why no robot could go there. Those that were taken are never looked up. */
function noteAbsent(levels: readonly Level[], all: readonly Part[], notes: Notes): void {
  const miss = ({ name, stations }: Vertex, why: string): void => {
    for (const word of [name, ...stations]) if (word !== undefined) notes.absent.set(word, why);
  };
  for (const { vertices } of levels) for (const vertex of vertices) miss(vertex, "no lane leads to it");
  const both = notes.purpose === "paved" ? "" : `, and ${ALL} in place of either takes every one`;
  for (const { on, graph, used } of all) {
    const flags = `--level ${on.level}${graph === undefined ? "" : ` --graph ${graph}`}`;
    for (const index of used)
      miss(on.vertices[index], `it is not on the level and graph that were taken; ${flags} has it${both}`);
  }
}

/** What a format adds to its levels. */
export interface RmfFormat {
  /** Whether a graph is for people. */
  readonly isWalkway?: (graph?: string) => boolean;
  /** Called once for each level that is taken, with a vertex that has a lane. The result gives a vertex's position in metres, and its lift. */
  readonly enter?: (level: Level, first: Point) => (vertex: Point) => Point & { readonly lift?: string };
}

const groupsOf = (mutex?: string, lift?: string): string[] | undefined =>
  mutex || lift ? [...(mutex ? [mutex] : []), ...(lift ? [`lift ${lift}`] : [])] : undefined;

/** A ride joins a lift's cabin on each level to that on the next, for each fleet that has lanes into both. */
function rides({ nodes, edges, fleets }: Omit<Graph, "stations">, levels: readonly Level[]): Edge[] {
  const elevations = new Map(
    levels.map(({ level, elevation = 0 }) => [level as string | undefined, elevation]),
  );
  const height = (node: number): number => elevations.get(nodes[node].level) as number;
  const atCabins = edges.filter(({ from, to }) => nodes[from].lift ?? nodes[to].lift);
  const found = new Map<string, (string | undefined)[]>();
  for (const fleet of fleets ?? [undefined]) {
    const ends = atCabins.filter((edge) => isFor(edge, fleet)).flatMap(({ from, to }) => [from, to]);
    const stops = new Map<string, Map<string | undefined, number>>();
    for (const node of [...new Set(ends)].sort((a, b) => height(a) - height(b) || a - b)) {
      const { lift, level } = nodes[node];
      if (lift === undefined) continue;
      const own = stops.get(lift) ?? new Map<string | undefined, number>();
      if (!own.has(level)) stops.set(lift, own.set(level, node));
    }
    for (const cabins of [...stops.values()].map((own) => [...own.values()]))
      cabins.slice(1).forEach((upper, i) => addTo(found, `${cabins[i]} ${upper}`, fleet));
  }
  return [...found].flatMap(([key, riders]) => {
    const [lower, upper] = key.split(" ").map(Number);
    const { lift } = nodes[lower];
    const ride = {
      lift,
      groups: groupsOf(undefined, lift),
      length: height(upper) - height(lower),
      fleets: fleets && (riders as string[]),
    };
    return [
      { from: lower, to: upper, ...ride },
      { from: upper, to: lower, ...ride },
    ];
  });
}

/** The chosen levels and graphs as one graph. */
export function rmfGraph(
  levels: readonly Level[],
  choice: Choice,
  notes: Notes,
  format: RmfFormat = {},
): Graph {
  const all = partsOf(levels);
  const parts = chooseParts(all, choice, format.isWalkway ?? (() => false), notes);
  noteAbsent(levels, all, notes);
  const graphs = new Set(parts.flatMap(({ graph }) => graph ?? []));
  if (graphs.size > MAX_VEHICLE_TYPES)
    throw new InputError(`it has ${graphs.size} graphs, more than the limit of ${MAX_VEHICLE_TYPES}`);
  const [nodes, edges, stations]: [GraphNode[], Edge[], { names: readonly string[]; nodes: number[] }[]] = [
    [],
    [],
    [],
  ];
  for (const on of new Set(parts.map((part) => part.on))) {
    const { level, vertices } = on;
    const own = new Set(parts.flatMap((part) => (part.on === on ? part.lanes : [])));
    const lanes = on.lanes.filter((lane) => own.has(lane));
    const [used, withLanes] = [lanes, on.lanes].map(
      (list) => new Set(list.flatMap(({ from, to }) => [from, to])),
    );
    const place = format.enter?.(on, vertices[lanes[0].from]) ?? (({ x, y }) => ({ x, y, lift: undefined }));
    const indexOf = new Map<number, number>();
    vertices.forEach((vertex, i) => {
      const { name, number = i } = vertex;
      // Most other vertices are the corners of walls. The named ones are kept, to be reported as having no edge.
      if (!used.has(i) && (name === undefined || withLanes.has(i))) return;
      const { x, y, lift: around } = place(vertex);
      const {
        mutex,
        lift = around,
        ...marks
      } = used.has(i)
        ? within(`level ${level}, vertex ${number}`, () => vertex.facts(notes))
        : ({} as VertexFacts);
      const id = name ? undefined : `${level}:${number}`;
      indexOf.set(
        i,
        nodes.push({
          x,
          y,
          level,
          mapId: level,
          ...compact({ name, id, ...marks, lift, groups: groupsOf(mutex, lift) }),
        }) - 1,
      );
      if (vertex.stations.length > 0) stations.push({ names: vertex.stations, nodes: [nodes.length - 1] });
    });
    for (const lane of lanes) {
      const ends = [lane.from, lane.to].map((end) => indexOf.get(end) as number);
      const isDoor =
        notes.purpose !== "paved" &&
        on.doors?.some((door) => crosses(door, [vertices[lane.from], vertices[lane.to]]));
      const fleets = lane.graphs?.filter((graph) => graphs.has(graph));
      within(`level ${level}, the lane from vertex ${lane.from} to ${lane.to}`, () =>
        lane.facts(notes),
      ).forEach(({ mutex, ...facts }, back) =>
        edges.push({
          from: ends[back],
          to: ends[1 - back],
          ...compact({ ...facts, noWaiting: isDoor || facts.noWaiting, fleets, groups: groupsOf(mutex) }),
        }),
      );
    }
  }
  const graph = { nodes, edges, fleets: graphs.size > 0 ? [...graphs] : undefined };
  return { ...graph, edges: [...edges, ...rides(graph, levels)], stations };
}
