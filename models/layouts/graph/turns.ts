// An order cannot forbid a rotation on a node, or say which way round, so no route may need one that the file limits.
import { bearing, distance } from "../../math/geometry.js";
import { addTo } from "../../math/lists.js";
import type { Edge, Graph } from "./graph.js";
import type { Rotation } from "./vehicle-rules.js";

/** A smaller change of heading, in radians, is no rotation on the spot. */
const STRAIGHT = 0.2;

/** The vehicle's heading at an end of an edge. */
function heading({ nodes }: Graph, { from, to, bends = [], rules = {} }: Edge, atEnd: boolean): number {
  const { orientations: [orientation = 0] = [], orientationType } = rules;
  const line = [nodes[from], ...bends, nodes[to]];
  const [a, b] = atEnd ? line.slice(-2) : line;
  if (orientationType === "GLOBAL") return orientation;
  return orientation + (distance(a, b) > 0 ? bearing(a, b) : NaN);
}

const isFree = (rotation: Rotation = "BOTH"): boolean => rotation === "BOTH";

/** Each two of these edges between which a vehicle would have to make a rotation that is limited. */
export function limitedTurns(graph: Graph, usable: readonly number[]): [number, number][] {
  const { edges } = graph;
  const leaving = new Map<number, number[]>();
  for (const edge of usable) addTo(leaving, edges[edge].from, edge);
  const isLimited = (first: Edge, next: Edge): boolean =>
    !(isFree(first.rules?.rotationAtEnd) && isFree(next.rules?.rotationAtStart)) &&
    !(Math.cos(heading(graph, next, false) - heading(graph, first, true)) > Math.cos(STRAIGHT));
  return usable.flatMap((first) =>
    (leaving.get(edges[first].to) ?? [])
      .filter((next) => isLimited(edges[first], edges[next]))
      .map((next): [number, number] => [first, next]),
  );
}

/**
 * Where several of these edges lead from one node to another, those to leave unused so that no limited turn remains.
 * One edge always stays. A choice is kept if all that it forces can be had, which finds a way for pairs if there is one.
 */
export function edgesToAvoid(graph: Graph, usable: readonly number[]): Set<number> {
  const clashes = new Map<number, number[]>();
  for (const [first, next] of limitedTurns(graph, usable)) {
    addTo(clashes, first, next);
    addTo(clashes, next, first);
  }
  const endsOf = (edge: number): string => `${graph.edges[edge].from} ${graph.edges[edge].to}`;
  const parallel = new Map<string, number[]>();
  for (const edge of clashes.size > 0 ? usable : []) addTo(parallel, endsOf(edge), edge);
  const avoided = new Set<number>();
  const keep = (chosen: number): boolean => {
    const dropped = new Set<number>();
    const isOpen = (edge: number): boolean => !avoided.has(edge) && !dropped.has(edge);
    const kept = new Set([chosen]);
    for (const edge of kept)
      for (const other of (clashes.get(edge) ?? []).filter(isOpen)) {
        dropped.add(other);
        const left = (parallel.get(endsOf(other)) as number[]).filter(isOpen);
        if (left.length === 0 || kept.has(other)) return false;
        if (left.length === 1) kept.add(left[0]);
      }
    for (const edge of dropped) avoided.add(edge);
    return true;
  };
  for (const edges of parallel.values())
    for (const edge of edges)
      if (!avoided.has(edge) && !keep(edge) && edges.some((it) => it !== edge && !avoided.has(it)))
        avoided.add(edge);
  return avoided;
}
