// The compiler's first stage. It puts a graph in one order, so that the network depends on the site and not on the file.
import { InputError } from "../../io/input-error.js";
import { distance } from "../../math/geometry.js";
import { addTo } from "../../math/lists.js";
import { rounded, roundedPoint, type Edge, type Graph, type GraphNode } from "../graph/graph.js";
import type { Notes } from "../graph/notes.js";
import { lengthOf, pathThrough, pointAt, type Path } from "../graph/path.js";

/** An edge, or two that run along each other in opposite directions. */
export interface Link {
  readonly from: number;
  readonly to: number;
  readonly twoWay: boolean;
  readonly path: Path;
}

export const pathOf = ({ nodes }: Graph, { from, to, bends = [], length }: Edge): Path =>
  pathThrough([nodes[from], ...bends, nodes[to]], length);

const byPlace = (a: GraphNode, b: GraphNode): number =>
  a.x - b.x || a.y - b.y || Number((a.name ?? "") > (b.name ?? "")) - Number((a.name ?? "") < (b.name ?? ""));

/** The graph rounded and sorted, without edges that go nowhere or nodes that have no edge. */
export function tidied(graph: Graph, cellSize: number, notes: Notes): Graph {
  const edges = graph.edges.filter((edge) => {
    const node = graph.nodes[edge.from];
    if (edge.from !== edge.to || lengthOf(pathOf(graph, edge)) >= cellSize) return true;
    notes.add("left out", `an edge from ${notes.label(node)} to itself`, [node]);
    return false;
  });
  if (edges.length === 0) throw new InputError("it has no edge that a robot may drive");
  const used = new Set(edges.flatMap(({ from, to }) => [from, to]));
  graph.nodes.forEach((node, i) => {
    if (used.has(i)) return;
    notes.add("left out", `${notes.label(node)} has no edge`, [node]);
    if (node.name !== undefined) notes.absent.set(node.name, "no edge leads to or from it");
  });

  const nodes = graph.nodes.map((node) => ({ ...node, ...roundedPoint(node) }));
  const order = [...used].sort((a, b) => byPlace(nodes[a], nodes[b]));
  const indexOf = new Map(order.map((old, i) => [old, i]));
  const stations = graph.stations.map(({ names, nodes: served }) => ({
    names,
    nodes: served.flatMap((old) => indexOf.get(old) ?? []),
  }));
  for (const { names } of stations.filter(({ nodes: served }) => served.length === 0)) {
    for (const name of names) notes.absent.set(name, "no edge leads to or from its node");
    notes.add("left out", `${names[0]}, as its node has no edge`);
  }
  return {
    nodes: order.map((old) => nodes[old]),
    edges: edges
      .map(({ from, to, bends, length = 0 }) => ({
        from: indexOf.get(from) as number,
        to: indexOf.get(to) as number,
        bends: bends?.map(roundedPoint),
        length: rounded(length),
      }))
      .sort((a, b) => a.from - b.from || a.to - b.to),
    stations: stations.filter(({ nodes: served }) => served.length > 0),
  };
}

/** More edges than this between two nodes are taken for repeats without a look, which would take quadratic time. */
const MOST_PARALLEL = 16;

/** Pairs opposite edges, and drops those that only repeat another. */
export function linksOf(graph: Graph, cellSize: number, notes: Notes): Link[] {
  const links: { -readonly [K in keyof Link]: Link[K] }[] = [];
  const byEnds = new Map<number, typeof links>();
  const middle = (path: Path): ReturnType<typeof pointAt> => pointAt(path, lengthOf(path) / 2);
  for (const edge of graph.edges) {
    const { from, to } = edge;
    const path = pathOf(graph, edge);
    const key = Math.min(from, to) * graph.nodes.length + Math.max(from, to);
    const others = byEnds.get(key) ?? [];
    const twin =
      others.find(
        (it) =>
          distance(middle(it.path), middle(path)) < cellSize &&
          Math.abs(lengthOf(it.path) - lengthOf(path)) < cellSize,
      ) ?? others.at(MOST_PARALLEL - 1);
    if (!twin) addTo(byEnds, key, links[links.push({ from, to, twoWay: false, path }) - 1]);
    else if (twin.from !== from && !twin.twoWay) twin.twoWay = true;
    else
      notes.add(
        "left out",
        `a further edge from ${notes.label(graph.nodes[from])} to ${notes.label(graph.nodes[to])}, along the first`,
      );
  }
  return links;
}
