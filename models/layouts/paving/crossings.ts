// Edges that cross with no node there. In the network, robots on them never meet; on the floor they would.
import { between, distance, type Point } from "../../math/geometry.js";
import { addTo } from "../../math/lists.js";
import type { GraphNode } from "../graph/graph.js";
import { mean } from "../../math/statistics.js";
import type { Notes } from "../graph/notes.js";
import type { GraphLink } from "./normalize-graph.js";

/** The search stops here, so that a tangle of edges cannot take quadratic time. */
const MOST = { comparisons: 20_000_000, found: 1000 };

function crossing([a, b]: readonly Point[], [c, d]: readonly Point[]): Point | undefined {
  const area = (p: Point, q: Point, r: Point): number =>
    (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x);
  const [first, second] = [area(c, d, a), area(c, d, b)];
  // A point that lies on the other line counts as to its right, so a road that passes there crosses once.
  const crosses = first > 0 !== second > 0 && area(a, b, c) > 0 !== area(a, b, d) > 0;
  return crosses ? between(a, b, first / (first - second)) : undefined;
}

export function noteCrossings(nodes: readonly GraphNode[], links: readonly GraphLink[], notes: Notes): void {
  const pieces = links.flatMap(({ path }, link) =>
    path.slice(1).map((end, i) => ({ link, ends: [path[i], end] })),
  );
  const square = mean(pieces.map(({ ends: [a, b] }) => distance(a, b))) || 1;
  const squares = new Map<string, typeof pieces>();
  for (const piece of pieces) {
    const [a, b] = piece.ends;
    const steps = Math.ceil(distance(a, b) / square);
    const touched = new Set<string>();
    for (let step = 0; step < steps; step++) {
      const corners = [step, step + 1].map((k) => between(a, b, k / steps));
      for (const { x } of corners)
        for (const { y } of corners) touched.add(`${Math.floor(x / square)} ${Math.floor(y / square)}`);
    }
    for (const key of touched) addTo(squares, key, piece);
  }

  const name = (link: number): string =>
    [links[link].from, links[link].to].map((node) => notes.label(nodes[node])).join(" to ");
  const meet = (a: GraphLink, b: GraphLink): boolean =>
    [a.from, a.to].some((p) => [b.from, b.to].some((q) => distance(nodes[p], nodes[q]) === 0));
  const found = new Set<number>();
  let comparisons = 0;
  for (const near of squares.values())
    for (let i = 0; i < near.length; i++)
      for (let k = 0; k < i; k++) {
        if (++comparisons > MOST.comparisons || found.size >= MOST.found)
          return notes.add(
            "not modelled",
            "any further edges that cross with no junction, as the search for them was stopped",
          );
        const [a, b] = [links[near[k].link], links[near[i].link]];
        const point = crossing(near[k].ends, near[i].ends);
        if (point && !meet(a, b) && found.size < found.add(near[k].link * links.length + near[i].link).size)
          notes.add(
            "not modelled",
            `the edges ${name(near[k].link)} and ${name(near[i].link)} cross with no junction, so robots on them never meet`,
            [point],
          );
      }
}
