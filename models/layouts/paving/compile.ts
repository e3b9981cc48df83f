// One compiler for every format: from a graph to rings, lanes and docks.
import { InputError } from "../../io/input-error.js";
import { few } from "../../math/lists.js";
import { componentsOf } from "../../network/components.js";
import type { Network } from "../../network/network.js";
import { roundedPoint, type Graph } from "../graph/graph.js";
import { MAX_CELLS } from "../graph/limits.js";
import type { Notes } from "../graph/notes.js";
import { named } from "../graph/node-names.js";
import { lengthOf, pathOf } from "../graph/path.js";
import { outlineOf, type Outline, type Paving } from "./chains.js";
import { noteCrossings } from "./crossings.js";
import { docksOf } from "./dock-names.js";
import { dockSites, withSidings } from "./dock-sites.js";
import { merged, split } from "./junctions.js";
import { linksOf, normalizeGraph } from "./normalize-graph.js";
import { pave, type Paved } from "./pave.js";
import { withTurningPlaces } from "./turning-places.js";

export interface Compiled {
  readonly network: Network;
  /** The graph as it was compiled, with y up. */
  readonly graph: Graph;
  /** The graph as it was read. */
  readonly source: Graph;
  /** The node of each dock. */
  readonly dockNodes: readonly number[];
}

function requireRoom(graph: Graph, cellSize: number): void {
  const metres = graph.edges.reduce((sum, edge) => sum + lengthOf(pathOf(graph, edge)), 0);
  if (!(Math.max(metres / cellSize, 4 * graph.edges.length) <= MAX_CELLS))
    throw new InputError(
      `its ${graph.edges.length} edges, of ${Math.round(metres)} m in all, would pass the limit of ${MAX_CELLS} cells at ${cellSize} m each; check the file's unit, or raise --cell-size`,
    );
}

function noteStretches(
  { junctions, chains }: Outline,
  paved: readonly Paved[],
  { nodes, notes }: Paving,
): void {
  const label = (junction: number): string =>
    notes.label(nodes[junctions[junction].nodes[0]] ?? junctions[junction]);
  chains.forEach(({ from, to, path, stops }, c) => {
    const last = stops.at(-1);
    // A siding has no stops, and is noted already.
    if (!paved[c].stretched || (to === undefined && !last)) return;
    const what =
      to === undefined
        ? `the dead end ${notes.label(nodes[last?.node as number])}`
        : `the road from ${label(from)} to ${label(to)}`;
    notes.add("stretched", `${what} is ${+lengthOf(path).toFixed(2)} m, too short for its lane of 2 cells`, [
      path[0],
      path[path.length - 1],
    ]);
  });
}

export function compile(source: Graph, cellSize: number, notes: Notes, version?: number): Compiled {
  requireRoom(source, cellSize);
  const graph = named(normalizeGraph(source, cellSize, notes), notes);
  const { nodes } = graph;
  const links = linksOf(graph, cellSize, notes);
  const paving = { nodes, cellSize, notes, version };
  const outline = [merged, withTurningPlaces, withSidings, split].reduce(
    (soFar, stage) => stage(soFar, paving),
    outlineOf(nodes, links, notes),
  );
  const { cells, rings, paved } = pave(outline, cellSize);
  const deadEnds = outline.chains.flatMap(({ to, stops }) => (to === undefined ? stops.slice(-1) : []));
  if (deadEnds.length > 0)
    notes.add(
      "assumed",
      `robots turn round at the dead ends: ${few(deadEnds.map(({ node }) => notes.label(nodes[node])))}`,
    );
  noteStretches(outline, paved, paving);
  noteCrossings(nodes, links, notes);

  const roads = {
    cells: cells.map(({ x, y }) => roundedPoint({ x, y: notes.up * y })),
    rings,
    lanes: paved.flatMap(({ lanes }) => lanes),
    ...(notes.up > 0 && { yUp: true }),
  };
  const sites = dockSites(outline, paved, paving);
  const { largest, around } = componentsOf({
    ...roads,
    docks: [...sites.values()].map((cell) => ({ cell })),
  });
  const docks = docksOf(graph, sites, (cell) => around(cell) === largest, notes);
  return { network: { ...roads, docks: [...docks.values()] }, graph, source, dockNodes: [...docks.keys()] };
}
