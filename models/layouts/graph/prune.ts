// Takes out of a graph what no robot can use, and says so.
import { InputError } from "../../io/input-error.js";
import type { Edge, Graph } from "./graph.js";
import type { Notes } from "./notes.js";
import { lengthOf, pathOf } from "./path.js";

/** The edges that go somewhere, and their nodes. A loop counts if it is at least `shortestLoop` metres long. */
export function usedPart(
  graph: Graph,
  shortestLoop: number,
  notes: Notes,
): { edges: Edge[]; order: number[] } {
  const edges = graph.edges.filter((edge) => {
    const node = graph.nodes[edge.from];
    if (edge.from !== edge.to || lengthOf(pathOf(graph, edge)) >= shortestLoop) return true;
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
  return { edges, order: [...used] };
}

/** The graph with only the nodes in `order`, which has both ends of every edge. */
export function renumbered(graph: Graph, order: readonly number[], notes: Notes): Graph {
  const indexOf = new Map(order.map((old, i) => [old, i]));
  const stations = graph.stations.map((station) => ({
    ...station,
    nodes: station.nodes.flatMap((old) => indexOf.get(old) ?? []),
  }));
  for (const { names } of stations.filter(({ nodes: served }) => served.length === 0)) {
    for (const name of names) notes.absent.set(name, "no edge leads to or from its node");
    notes.add("left out", `${names[0]}, as its node has no edge`);
  }
  return {
    ...graph,
    nodes: order.map((old) => graph.nodes[old]),
    edges: graph.edges.map((edge) => ({
      ...edge,
      from: indexOf.get(edge.from) as number,
      to: indexOf.get(edge.to) as number,
    })),
    stations: stations.filter(({ nodes: served }) => served.length > 0),
  };
}
