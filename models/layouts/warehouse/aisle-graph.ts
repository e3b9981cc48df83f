// A map's roads as a graph for the compiler, where they cannot be laid on its own squares.
import { squareOf, type AisleMap } from "./aisles.js";
import type { GridMap } from "../formats/grid-map.js";
import type { Edge, Graph, GraphNode } from "../graph/graph.js";
import type { Point } from "../../math/geometry.js";

/** Collects two-way edges between points of the map, each a dock called after its square. */
function collector(): { join: (a: Point, b: Point) => void; graph: Graph } {
  const nodes: GraphNode[] = [];
  const edges: Edge[] = [];
  const indexOf = new Map<string, number>();
  const nodeAt = ({ x, y }: Point): number => {
    const name = `x${Math.floor(x)}y${Math.floor(y)}`;
    if (!indexOf.has(name)) indexOf.set(name, nodes.push({ x, y: -y, name }) - 1);
    return indexOf.get(name) as number;
  };
  const join = (a: Point, b: Point): void => {
    const [from, to] = [nodeAt(a), nodeAt(b)];
    edges.push({ from, to }, { from: to, to: from });
  };
  return { join, graph: { nodes, edges, stations: [] } };
}

/** The roads' middle lines. */
export function middleLines(map: AisleMap): Graph {
  const { join, graph } = collector();
  for (const road of map.roads) {
    const crossed = map.crossed(road);
    const middles = new Map(crossed.map(({ at, width }) => [at, at + (width - 1) / 2]));
    const covered = new Set(
      crossed.flatMap(({ at, width }) => (width === 2 && !middles.has(at + 1) ? [at + 1] : [])),
    );
    const points: Point[] = [];
    for (let along = Math.min(road.start, crossed[0]?.at ?? Infinity); along <= road.end; along++)
      if (!covered.has(along)) points.push(squareOf(road, middles.get(along) ?? along, (road.width - 1) / 2));
    points.slice(1).forEach((point, i) => join(points[i], point));
  }
  return graph;
}

/** Every square, if the whole floor is passages one square wide. */
export function passages(floor: GridMap): Graph | undefined {
  const { join, graph } = collector();
  for (let y = 0; y < floor.height; y++)
    for (let x = 0; x < floor.width; x++) {
      if (!floor.isFree(x, y)) continue;
      const [east, south] = [floor.isFree(x + 1, y), floor.isFree(x, y + 1)];
      if (east && south && floor.isFree(x + 1, y + 1)) return undefined;
      if (east) join({ x, y }, { x: x + 1, y });
      if (south) join({ x, y }, { x, y: y + 1 });
    }
  return graph;
}
