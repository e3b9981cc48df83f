// The conflicts that a reader of the file may not expect: those between parts that it shows as separate.
import type { Graph } from "../../layouts/graph/graph.js";
import { addTo } from "../../math/lists.js";
import { resourceCount, type BuiltFloor } from "./floor.js";

/** A node of the file, or the two nodes of an edge, lowest first. */
export type FilePart = readonly number[];

/** Two parts of the file that cross, lie on each other or are too close for some two vehicles. */
export interface CloseTracks {
  readonly parts: readonly [FilePart, FilePart];
  /** Their resources that are in conflict. */
  readonly resources: readonly number[];
}

/** Those with the most resources come first. Conflicts within a group, or along one edge, are left out. */
export function closeTracksOf(floor: BuiltFloor, graph: Graph): CloseTracks[] {
  const { places, edges, leaving, conflicts, groups } = floor;
  const partOf = (resource: number): FilePart => {
    if (resource < graph.nodes.length) return [resource];
    const edge = resource < places.length ? leaving[resource][0] : resource - places.length;
    const { from, to } = graph.edges[edges[edge].source];
    return [Math.min(from, to), Math.max(from, to)];
  };
  const groupsOf = new Map<number, number[]>();
  groups.forEach(({ resources }, group) => resources.forEach((resource) => addTo(groupsOf, resource, group)));
  const found = new Map<string, { parts: [FilePart, FilePart]; resources: Set<number> }>();
  const count = resourceCount(floor);
  conflicts.forEach((others, held) => {
    for (const rival of others) {
      const [a, b] = [held % count, rival % count];
      if (b < a || groupsOf.get(a)?.some((group) => groupsOf.get(b)?.includes(group))) continue;
      const [one, other] = [partOf(a), partOf(b)].sort(
        (x, y) => x.length - y.length || x[0] - y[0] || x[1] - y[1],
      );
      if (one.every((node) => other.includes(node))) continue;
      const key = `${one.join()} ${other.join()}`;
      const entry = found.get(key) ?? { parts: [one, other], resources: new Set() };
      found.set(key, entry);
      entry.resources.add(a).add(b);
    }
  });
  return [...found.values()]
    .map(({ parts, resources }) => ({ parts, resources: [...resources] }))
    .sort((a, b) => b.resources.length - a.resources.length);
}
