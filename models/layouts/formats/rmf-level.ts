// What Open-RMF's two formats share: levels of numbered vertices, and lanes between them.
import { InputError } from "../../io/input-error.js";
import { addTo } from "../../math/lists.js";
import { choose, type Choice } from "./choice.js";
import type { Graph, GraphNode } from "../graph/graph.js";
import type { Notes } from "../graph/notes.js";

export interface Vertex extends GraphNode {
  /** The names of its docking manoeuvre and its workcells. */
  readonly stations: readonly (string | undefined)[];
}

export interface RmfLane {
  readonly from: number;
  readonly to: number;
  readonly twoWay: boolean;
  readonly graph?: number;
  readonly mutex?: string;
}

export interface Level {
  readonly level: string;
  readonly vertices: readonly Vertex[];
  readonly lanes: readonly RmfLane[];
}

/** Open-RMF makes nav graphs of the graphs below this one. Its demos keep people's walkways here. */
const WALKWAYS = 9;

export function requireVertex(count: number, index: number, place: string): void {
  if (index >= count)
    throw new InputError(`${place}: there is no vertex ${index}; the level has ${count}, counted from 0`);
}

/** The chosen level and graph. */
export function chooseLevel(
  levels: readonly Level[],
  choice: Choice,
  notes: Notes,
): { level: string; graph: Graph } {
  const all = levels.flatMap(({ level, vertices, lanes }) => {
    const byGraph = new Map<number | undefined, RmfLane[]>();
    lanes.forEach((lane, i) => {
      requireVertex(vertices.length, Math.max(lane.from, lane.to), `levels.${level}.lanes[${i}]`);
      addTo(byGraph, lane.graph, lane);
    });
    return [...byGraph].map(([graph, own]) => {
      const used = new Set(own.flatMap(({ from, to }) => [from, to]));
      return { level, graph, vertices, own, used, nodes: used.size, edges: own.length };
    });
  });
  const forRobots = all.filter(({ graph = 0 }) => graph < WALKWAYS);
  const hasOwn = forRobots.some((it) => it.level === (choice.level ?? it.level));
  const candidates = choice.graph === undefined && hasOwn ? forRobots : all;
  const { level, graph, vertices, own, used } = choose(candidates, choice, notes);
  for (const other of all.filter((it) => candidates !== all && (it.graph ?? 0) >= WALKWAYS))
    notes.add(
      "left out",
      `graph ${other.graph} on level ${other.level}, of which Open-RMF makes no nav graph; --graph takes it`,
    );

  const miss = ({ name, stations }: Vertex, why: string): void => {
    for (const word of [name, ...stations]) if (word !== undefined) notes.absent.set(word, why);
  };
  for (const it of levels) for (const vertex of it.vertices) miss(vertex, "no lane leads to it");
  for (const other of all)
    for (const index of other.used) {
      const flags = [
        `--level ${other.level}`,
        ...(other.graph === undefined ? [] : [`--graph ${other.graph}`]),
      ];
      miss(
        other.vertices[index],
        `it is not on the level and graph that were taken; ${flags.join(" ")} has it`,
      );
    }
  const onOtherGraphs = new Set(
    all.flatMap((it) => (it.level === level && it.graph !== graph ? [...it.used] : [])),
  );
  notes.unmodelled({ "lanes in mutex groups": own.filter(({ mutex }) => mutex !== undefined).length });

  // Most other vertices are the corners of walls. The compiler reports the named ones as having no edge.
  const kept = [...vertices.keys()].filter(
    (i) => used.has(i) || (vertices[i].name !== undefined && !onOtherGraphs.has(i)),
  );
  const indexOf = new Map(kept.map((vertex, i) => [vertex, i]));
  const edge = (from: number, to: number): Graph["edges"][number] => ({
    from: indexOf.get(from) as number,
    to: indexOf.get(to) as number,
  });
  return {
    level,
    graph: {
      nodes: kept.map((i) => ({ x: vertices[i].x, y: vertices[i].y, name: vertices[i].name })),
      edges: own.flatMap(({ from, to, twoWay }) =>
        twoWay ? [edge(from, to), edge(to, from)] : [edge(from, to)],
      ),
      stations: kept
        .map((i, node) => ({ names: vertices[i].stations.flatMap((name) => name ?? []), nodes: [node] }))
        .filter(({ names }) => names.length > 0),
    },
  };
}
