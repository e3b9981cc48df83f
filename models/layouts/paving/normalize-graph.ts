// The compiler's first stage. It puts a graph in one order, so that the network depends on the site and not on the file.
import { distance } from "../../math/geometry.js";
import { addTo } from "../../math/lists.js";
import { rounded, roundedPoint, type Graph, type GraphNode } from "../graph/graph.js";
import type { Notes } from "../graph/notes.js";
import { lengthOf, pathOf, pointAt, type Path } from "../graph/path.js";
import { renumbered, usedPart } from "../graph/prune.js";

/** An edge, or two that run along each other in opposite directions. */
export interface GraphLink {
  readonly from: number;
  readonly to: number;
  readonly twoWay: boolean;
  readonly path: Path;
}

const byPlace = (a: GraphNode, b: GraphNode): number =>
  a.x - b.x || a.y - b.y || Number((a.name ?? "") > (b.name ?? "")) - Number((a.name ?? "") < (b.name ?? ""));

/** The graph rounded and sorted, without edges that go nowhere or nodes that have no edge. */
export function normalizeGraph(graph: Graph, cellSize: number, notes: Notes): Graph {
  const nodes = graph.nodes.map((node) => ({ ...node, ...roundedPoint(node) }));
  const { edges, order } = usedPart(graph, cellSize, notes);
  const sorted = renumbered(
    { ...graph, nodes, edges },
    order.sort((a, b) => byPlace(nodes[a], nodes[b])),
    notes,
  );
  return {
    ...sorted,
    edges: sorted.edges
      .map(({ from, to, bends, length = 0 }) => ({
        from,
        to,
        bends: bends?.map(roundedPoint),
        length: rounded(length),
      }))
      .sort((a, b) => a.from - b.from || a.to - b.to),
  };
}

/** More edges than this between two nodes are taken for repeats without a look, which would take quadratic time. */
const MOST_PARALLEL = 16;

/** Pairs opposite edges, and drops those that only repeat another. */
export function linksOf(graph: Graph, cellSize: number, notes: Notes): GraphLink[] {
  const links: { -readonly [K in keyof GraphLink]: GraphLink[K] }[] = [];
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
