// With --cell-size, orders also name nodes between the file's own, and the pieces into which those cut its edges.
import type { BuiltFloor } from "../../../models/as-built/floor/floor.js";
import type { EdgeRules, Nurbs } from "../../../models/layouts/graph/vehicle-rules.js";
import type { Point } from "../../../models/math/geometry.js";

/** By place and by edge, the id that an order gives it. */
export interface AddedIds {
  readonly nodes: readonly string[];
  readonly edges: readonly string[];
}

/** The third piece of the edge `E` is `E.3`, and ends on the node `E.3`, unless the file has such an id already. */
export function idsOf({ places, edges }: BuiltFloor): AddedIds {
  const unique = (taken: Set<string | undefined>, wanted: string): string => {
    let id = wanted;
    while (taken.has(id)) id += "_";
    taken.add(id);
    return id;
  };
  const nodes = places.map(({ id }) => id as string);
  const [nodeIds, edgeIds] = [new Set(nodes), new Set(edges.map(({ id }) => id))];
  let piece = 0;
  const ofEdges = edges.map(({ id, from, to }) => {
    const [isFirst, isLast] = [from, to].map((place) => places[place].node !== undefined);
    if (isFirst && isLast) return id as string;
    piece = isFirst ? 1 : piece + 1;
    nodes[to] ??= unique(nodeIds, `${id}.${piece}`);
    return unique(edgeIds, `${id}.${piece}`);
  });
  return { nodes, edges: ofEdges };
}

const polyline = (points: readonly Point[]): Nurbs => ({
  degree: 1,
  knotVector: [0, ...points.map((_, i) => i / (points.length - 1)), 1],
  controlPoints: points.map(({ x, y }) => ({ x, y })),
});

/** The rules of a file's edge, as they hold for one piece of it. A piece of a curve is a line through its points. */
export function rulesOfPiece<Rules extends EdgeRules & { readonly length?: number }>(
  { places, edges }: BuiltFloor,
  edge: number,
  rules: Rules,
): Rules {
  const { from, to, bends = [], length } = edges[edge];
  const [isFirst, isLast] = [from, to].map((place) => places[place].node !== undefined);
  if (isFirst && isLast) return rules;
  return {
    ...rules,
    length: rules.length && length,
    trajectory: rules.trajectory && polyline([places[from], ...bends, places[to]]),
    rotationAtStart: isFirst ? rules.rotationAtStart : undefined,
    rotationAtEnd: isLast ? rules.rotationAtEnd : undefined,
  };
}
