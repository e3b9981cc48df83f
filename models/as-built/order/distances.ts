import { shortestDistances } from "../../math/shortest-distances.js";
import type { EdgeTable } from "./edge-table.js";
import type { Mobility } from "./plan.js";

/** How many distances are remembered, so that memory does not grow with the jobs done. */
const MOST_KEPT = 24_000_000;

/** Steps on an empty floor. */
export class Distances {
  /** The oldest is first. */
  private readonly kept = new Map<number, { readonly distances: Float32Array; isUsed: boolean }>();
  private readonly counts = new WeakMap<Float32Array, number>();
  private readonly places: number;
  /** For each speed met so far: its number, and whether every move takes one step. */
  private readonly speeds = new Map<number | undefined, { index: number; isUniform: boolean }>();
  private readonly queue: Int32Array;

  constructor(private readonly edges: EdgeTable) {
    this.places = edges.leaving[0].first.length - 1;
    this.queue = new Int32Array(this.places);
  }

  /** From each place to `goal`, on the edges that the robot may use. No way at all is `Infinity`. */
  to(goal: number, robot: Mobility): Float32Array {
    const { kept, places, speeds, edges } = this;
    let speed = speeds.get(robot.speed);
    if (!speed) {
      speed = { index: speeds.size, isUniform: edges.stepsAt(robot.speed).every((steps) => steps === 1) };
      speeds.set(robot.speed, speed);
    }
    const key = (speed.index * edges.leaving.length + edges.accessOf(robot)) * places + goal;
    const known = kept.get(key);
    if (known) {
      known.isUsed = true;
      return known.distances;
    }
    if (kept.size * places > MOST_KEPT) this.forgetOne();
    const distances = this.search(goal, robot, speed.isUniform);
    kept.set(key, { distances, isUsed: false });
    return distances;
  }

  /** How many places have a way to `goal`. Of two goals on one-way track, the one further on has more. */
  upstream(goal: number, robot: Mobility): number {
    const distances = this.to(goal, robot);
    const count = this.counts.get(distances) ?? distances.reduce((sum, it) => sum + Number(it < Infinity), 0);
    this.counts.set(distances, count);
    return count;
  }

  /** The edges of a shortest way, or none if there is no way. */
  way(from: number, goal: number, robot: Mobility): number[] {
    const { to, leaving } = this.edges;
    const steps = this.edges.stepsAt(robot.speed);
    const { first, edge: edges } = leaving[this.edges.accessOf(robot)];
    const distances = this.to(goal, robot);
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

  /** Forgets the oldest that has not been used since it was last passed over. */
  private forgetOne(): void {
    for (const [key, { distances, isUsed }] of this.kept) {
      this.kept.delete(key);
      if (!isUsed) return;
      this.kept.set(key, { distances, isUsed: false });
    }
  }

  /** A breadth-first search is the faster where every move takes one step. */
  private search(goal: number, robot: Mobility, isUniform: boolean): Float32Array {
    const { queue, places } = this;
    const cost = this.edges.stepsAt(robot.speed);
    const { first, edge, next } = this.edges.reaching[this.edges.accessOf(robot)];
    if (!isUniform)
      return new Float32Array(
        shortestDistances(places, goal, (place, visit) => {
          for (let k = first[place]; k < first[place + 1]; k++) visit(next[k], cost[edge[k]]);
        }),
      );
    const distances = new Float32Array(places).fill(Infinity);
    distances[(queue[0] = goal)] = 0;
    for (let head = 0, tail = 1; head < tail; head++) {
      const place = queue[head];
      const steps = distances[place] + 1;
      for (let k = first[place], end = first[place + 1]; k < end; k++) {
        const before = next[k];
        if (distances[before] > steps) distances[(queue[tail++] = before)] = steps;
      }
    }
    return distances;
  }
}
