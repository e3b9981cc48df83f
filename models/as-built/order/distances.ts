import { shortestDistances } from "../../math/shortest-distances.js";
import type { EdgeTable } from "./edge-table.js";

/** How many distances are remembered, so that memory does not grow with the jobs done. */
const MOST_KEPT = 3_000_000;

/** Steps on an empty floor. */
export class Distances {
  /** The one that was used last is last. */
  private readonly kept = new Map<number, Float32Array>();
  private readonly counts = new WeakMap<Float32Array, number>();
  private readonly places: number;
  /** For a breadth-first search, which is the faster where every move takes one step. */
  private readonly queue?: Int32Array;

  constructor(private readonly edges: EdgeTable) {
    this.places = edges.leaving[0].first.length - 1;
    if (edges.steps.every((steps) => steps === 1)) this.queue = new Int32Array(this.places);
  }

  /** From each place to `goal`, on the edges that the fleet may use. No way at all is `Infinity`. */
  to(goal: number, fleet: number): Float32Array {
    const { kept, places } = this;
    const key = fleet * places + goal;
    const distances = kept.get(key) ?? this.search(goal, fleet);
    kept.delete(key);
    if (kept.size * places > MOST_KEPT) kept.delete(kept.keys().next().value as number);
    kept.set(key, distances);
    return distances;
  }

  /** How many places have a way to `goal`. Of two goals on one-way track, the one further on has more. */
  upstream(goal: number, fleet: number): number {
    const distances = this.to(goal, fleet);
    const count = this.counts.get(distances) ?? distances.reduce((sum, it) => sum + Number(it < Infinity), 0);
    this.counts.set(distances, count);
    return count;
  }

  /** The edges of a shortest way, or none if there is no way. */
  way(from: number, goal: number, fleet: number): number[] {
    const { to, steps, leaving } = this.edges;
    const { first, edges } = leaving[fleet];
    const distances = this.to(goal, fleet);
    const via = (edge: number): number => steps[edge] + distances[to[edge]];
    const way: number[] = [];
    if (distances[from] === Infinity) return way;
    for (let place = from; place !== goal && way.length < this.places; place = to[way[way.length - 1]]) {
      let best = edges[first[place]];
      for (let k = first[place] + 1; k < first[place + 1]; k++)
        if (via(edges[k]) < via(best)) best = edges[k];
      way.push(best);
    }
    return way;
  }

  private search(goal: number, fleet: number): Float32Array {
    const { queue, places } = this;
    const { from, steps, reaching } = this.edges;
    const { first, edges } = reaching[fleet];
    if (!queue)
      return new Float32Array(
        shortestDistances(places, goal, (place, visit) => {
          for (let k = first[place]; k < first[place + 1]; k++) visit(from[edges[k]], steps[edges[k]]);
        }),
      );
    const distances = new Float32Array(places).fill(Infinity);
    distances[(queue[0] = goal)] = 0;
    for (let head = 0, tail = 1; head < tail; head++) {
      const place = queue[head];
      for (let k = first[place]; k < first[place + 1]; k++)
        if (distances[from[edges[k]]] === Infinity)
          distances[(queue[tail++] = from[edges[k]])] = distances[place] + 1;
    }
    return distances;
  }
}
