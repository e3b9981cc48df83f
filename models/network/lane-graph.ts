import { bearing } from "../math/geometry.js";
import { NONE, type Roads } from "./roads.js";

/** Which lane leads to which. Lane `l`'s links are those from `first[l]` up to `first[l + 1]`. */
export interface LaneGraph {
  readonly first: Int32Array;
  readonly to: Int32Array;
  /** From the first cell of a lane to the first cell of the next. */
  readonly moves: Int32Array;
  /** 1 where the robot leaves the ring on another heading than it came. */
  readonly turns: Uint8Array;
  /** Each lane's first cell, in units of the network's longest move. */
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export function laneGraph({ network, laneOut, ahead, feeder, firstCell }: Roads): LaneGraph {
  const { cells, lanes } = network;
  const heading = (from: number, to: number): number => bearing(cells[from], cells[to]);
  const leaving = lanes.map(({ from }, l) => heading(from, firstCell[l]));
  const first = new Int32Array(lanes.length + 1);
  const [links, moves, turns]: number[][] = [[], [], []];
  lanes.forEach(({ cells: chain, to }, l) => {
    const arriving = heading(feeder[to], to);
    let [count, slot] = [chain.length + 1, to];
    do {
      if (laneOut[slot] !== NONE) {
        links.push(laneOut[slot]);
        moves.push(count);
        turns.push(Number(arriving !== leaving[laneOut[slot]]));
      }
      count++;
      slot = ahead[slot];
    } while (slot !== to);
    first[l + 1] = links.length;
  });

  const span = (from: number, to: number): number =>
    Math.abs(cells[to].x - cells[from].x) + Math.abs(cells[to].y - cells[from].y);
  let stride = 0;
  for (let cell = 0; cell < cells.length; cell++) stride = Math.max(stride, span(cell, ahead[cell]));
  lanes.forEach(({ from }, l) => (stride = Math.max(stride, span(from, firstCell[l]))));
  const place = (axis: "x" | "y"): Float64Array =>
    new Float64Array(firstCell).map((cell) => cells[cell][axis] / (stride || 1));
  return {
    first,
    to: new Int32Array(links),
    moves: new Int32Array(moves),
    turns: new Uint8Array(turns),
    x: place("x"),
    y: place("y"),
  };
}
