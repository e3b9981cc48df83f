// How the lengths of trips in a paved network compare with those in its file.
import { shortestDistances } from "../math/shortest-distances.js";
import { componentsOf } from "../network/components.js";
import { Roads } from "../network/roads.js";
import { Router } from "../network/router.js";
import { lengthOf, pathOf } from "./graph/path.js";
import type { PavedSite, Reading } from "./read.js";
import { catchment, squareOfDock } from "./warehouse/catchment.js";

/** Of a shortest trip, in metres, or in squares of a map. */
export interface TripLengths {
  readonly inFile: number;
  readonly inNetwork: number;
}

/** Given a dock's index, gives the distance from it to any other. */
type Distances = (from: number) => (to: number) => number;

function alongEdges({ graph, dockNodes }: PavedSite): Distances | undefined {
  if (!graph || !dockNodes) return undefined;
  const out = graph.nodes.map((): [number, number][] => []);
  for (const edge of graph.edges) out[edge.from].push([edge.to, lengthOf(pathOf(graph, edge))]);
  return (from) => {
    const metres = shortestDistances(out.length, dockNodes[from], (node, visit) =>
      out[node].forEach((link) => visit(...link)),
    );
    return (to) => metres[dockNodes[to]];
  };
}

function overSquares(site: PavedSite): Distances | undefined {
  const { floor } = site;
  if (!floor) return undefined;
  return (from) => {
    const { steps } = catchment(floor, [squareOfDock(site, from)]);
    return (to) => {
      const { x, y } = squareOfDock(site, to);
      const far = steps[Math.floor(y) * floor.width + Math.floor(x)];
      return far >= 0 ? far : Infinity;
    };
  };
}

function measurer(
  { network, cellSize = 1 }: PavedSite,
  inFile: Distances,
): (from: number) => (to: number) => TripLengths {
  const router = new Router(new Roads(network), "any");
  return (from) => {
    const distanceTo = inFile(from);
    return (to) => ({
      inFile: distanceTo(to),
      inNetwork:
        (router.route(network.docks[from].cell, network.docks[to].cell)?.length ?? Infinity) * cellSize,
    });
  };
}

const MOST_DOCKS = 30;

/** The mean shortest trip among up to 30 docks of the largest part, along the file's edges and in the network. */
export function meanTrips(site: Reading, most = MOST_DOCKS): TripLengths | undefined {
  const edges = alongEdges(site);
  if (!edges) return undefined;
  const main = new Set(componentsOf(site.network).largest);
  const all = site.network.docks.flatMap((dock, d) => (main.has(dock) ? [d] : []));
  const count = Math.min(most, all.length);
  const sample = Array.from({ length: count }, (_, i) => all[Math.floor((i * all.length) / count)]);
  const measure = measurer(site, edges);
  const lengths = sample.flatMap((from) => sample.map(measure(from)));
  const [inFile, inNetwork] = (["inFile", "inNetwork"] as const).map(
    (key) => lengths.reduce((sum, it) => sum + it[key], 0) / (count * (count - 1)),
  );
  return Number.isFinite(inFile) ? { inFile, inNetwork } : undefined;
}

/** Each start costs a search of the whole site. They stop at this many edges or squares in all. */
const MOST_SEARCHED = 1_000_000;
export const MOST_COMPARED = 10_000;

/** Rings and turning round change every trip a little. This is more: longer by half and 4 cells, or shorter by a tenth and 2. */
const differs = ({ inFile, inNetwork }: TripLengths, cellSize: number): boolean =>
  inNetwork >= Math.max(1.5 * inFile, inFile + 4 * cellSize) ||
  inNetwork <= Math.min(0.9 * inFile, inFile - 2 * cellSize);

/** The trips between docks that paving changes much, the most changed first, and how many of the first trips were compared. */
export function distortedTrips<T extends { readonly docks: readonly number[] }>(
  site: PavedSite,
  trips: readonly T[],
): { distorted: (T & TripLengths)[]; compared: number } {
  const { floor, graph, cellSize = 1 } = site;
  const inFile = overSquares(site) ?? alongEdges(site);
  if (!inFile) return { distorted: [], compared: 0 };
  const measure = measurer(site, inFile);
  const size = floor ? floor.width * floor.height : (graph?.edges.length ?? 0);
  const from = new Map<number, ReturnType<typeof measure>>();
  const measured: (T & TripLengths)[] = [];
  for (const trip of trips.slice(0, MOST_COMPARED)) {
    const [start, goal] = trip.docks;
    if (!from.has(start) && from.size * size > MOST_SEARCHED) break;
    if (!from.has(start)) from.set(start, measure(start));
    measured.push({ ...trip, ...(from.get(start)?.(goal) as TripLengths) });
  }
  const change = (it: TripLengths): number =>
    Math.abs(Math.log((it.inNetwork + cellSize) / (it.inFile + cellSize)));
  const distorted = measured.filter((it) => differs(it, cellSize)).sort((a, b) => change(b) - change(a) || 0);
  return { distorted, compared: measured.length };
}
