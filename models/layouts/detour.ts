// How well a network stands for its graph.
import FlatQueue from "flatqueue";
import { partsOf } from "../network/components.js";
import { Roads } from "../network/roads.js";
import { Router } from "../network/router.js";
import type { Graph } from "./graph/graph.js";
import { lengthOf } from "./graph/path.js";
import type { Reading } from "./read.js";
import { pathOf } from "./paving/normalize-graph.js";

const MOST_DOCKS = 30;

/** A function from a node to its distance from every other. Dijkstra's method. */
function distancesIn(graph: Graph): (start: number) => Float64Array {
  const out = graph.nodes.map((): [number, number][] => []);
  for (const edge of graph.edges) out[edge.from].push([edge.to, lengthOf(pathOf(graph, edge))]);
  return (start) => {
    const metres = new Float64Array(out.length).fill(Infinity);
    const open = new FlatQueue<number>();
    metres[start] = 0;
    for (let node: number | undefined = start; node !== undefined; node = open.pop())
      for (const [next, length] of out[node])
        if (metres[node] + length < metres[next]) open.push(next, (metres[next] = metres[node] + length));
    return metres;
  };
}

/** The mean shortest trip among up to 30 docks of the largest part, in metres: along the file's edges, and in the network. */
export function meanTrips({
  network,
  graph,
  dockNodes,
  cellSize = 1,
}: Reading): { inFile: number; inNetwork: number } | undefined {
  if (!graph || !dockNodes) return undefined;
  const main = new Set(partsOf(network).largest);
  const all = network.docks.flatMap((dock, d) =>
    main.has(dock) ? [{ cell: dock.cell, node: dockNodes[d] }] : [],
  );
  const count = Math.min(MOST_DOCKS, all.length);
  const sample = Array.from({ length: count }, (_, i) => all[Math.floor((i * all.length) / count)]);
  const router = new Router(new Roads(network), "any");
  const distancesFrom = distancesIn(graph);
  let [inFile, inNetwork] = [0, 0];
  for (const from of sample) {
    const metres = distancesFrom(from.node);
    for (const to of sample) {
      inFile += metres[to.node];
      inNetwork += (router.route(from.cell, to.cell)?.length ?? Infinity) * cellSize;
    }
  }
  const trips = count * (count - 1);
  return Number.isFinite(inFile / trips)
    ? { inFile: inFile / trips, inNetwork: inNetwork / trips }
    : undefined;
}
