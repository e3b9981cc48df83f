// A sharper estimate for A* than the straight distance, which knows nothing of the way round to a goal's side of the road.
import { shortestDistances } from "../math/shortest-distances.js";
import type { LaneGraph } from "./lane-graph.js";

const CORNERS = [
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
];
/** Stands for no way at all, and is longer than any. */
const FAR = 2 ** 30;

/** The moves from a lane in each corner of the network to every lane. */
export class Landmarks {
  private readonly moves: Int32Array;

  constructor({ first, to, moves, x, y }: LaneGraph) {
    this.moves = new Int32Array(CORNERS.length * x.length);
    CORNERS.forEach(([east, south], corner) => {
      let start = 0;
      for (let lane = 1; lane < x.length; lane++)
        if (east * (x[lane] - x[start]) + south * (y[lane] - y[start]) > 0) start = lane;
      shortestDistances(x.length, start, (lane, visit) => {
        for (let k = first[lane]; k < first[lane + 1]; k++) visit(to[k], moves[k]);
      }).forEach((total, lane) => (this.moves[CORNERS.length * lane + corner] = Math.min(total, FAR)));
    });
  }

  /** No way from one lane to the other is shorter, or it would be a short cut from a corner. */
  atLeast(from: number, to: number): number {
    const { moves } = this;
    let most = 0;
    for (let corner = 0; corner < CORNERS.length; corner++)
      most = Math.max(most, moves[CORNERS.length * to + corner] - moves[CORNERS.length * from + corner]);
    return most;
  }
}
