import { requireWhole } from "../io/input-error.js";
import type { Cell, Dock, Network } from "./network.js";

/** A network by its rings and lanes alone. */
export interface Sketch {
  /** Each ring's number of slots. */
  readonly rings: readonly number[];
  /** `from` and `to` are a ring's index and a slot of it. */
  readonly lanes: readonly {
    readonly from: readonly [number, number];
    readonly to: readonly [number, number];
    readonly length: number;
  }[];
}

const onCircle = (centre: Cell, radius: number, turn: number): Cell => ({
  x: centre.x + Math.round(radius * Math.cos(2 * Math.PI * turn)),
  y: centre.y - Math.round(radius * Math.sin(2 * Math.PI * turn)),
});

/** Lays a sketch out, with a dock beside every lane cell. The dock `2a` is at the first cell of lane 2. */
export function fromSketch(sketch: Sketch): Network {
  const cells: Cell[] = [];
  const docks: Dock[] = [];
  const rings = sketch.rings.map((slots, r) => {
    const centre = onCircle({ x: 0, y: 0 }, 40 * sketch.rings.length, r / sketch.rings.length);
    return Array.from({ length: slots }, (_, slot) => cells.push(onCircle(centre, 20, slot / slots)) - 1);
  });
  const lanes = sketch.lanes.map((lane, l) => {
    const [from, to] = [lane.from, lane.to].map(([ring, slot]) => {
      requireWhole(`lane ${l}, ring`, ring, 0, rings.length - 1);
      requireWhole(`lane ${l}, slot`, slot, 0, rings[ring].length - 1);
      return rings[ring][slot];
    });
    requireWhole(`lane ${l}, length`, lane.length, 2, 26);
    const chain = Array.from({ length: lane.length }, (_, i) => {
      const between = (a: number, b: number): number =>
        Math.round(a + ((b - a) * (i + 1)) / (lane.length + 1));
      docks.push({ cell: cells.length, name: `${l}${String.fromCharCode(97 + i)}` });
      return (
        cells.push({ x: between(cells[from].x, cells[to].x), y: between(cells[from].y, cells[to].y) }) - 1
      );
    });
    return { from, cells: chain, to };
  });
  return { cells, rings, lanes, docks };
}
