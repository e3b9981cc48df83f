import type { GridMap } from "../formats/grid-map.js";
import type { Point } from "../../math/geometry.js";
import type { Compiled } from "../paving/compile.js";

/** For each square of a floor, row by row: the nearest of some places, and the steps to it. Both are -1 if there is no way. */
export interface Catchment {
  readonly nearest: Int32Array;
  readonly steps: Int32Array;
}

/** The square of the dock with this index. */
export function squareOfDock(
  { network, graph, dockNodes }: Pick<Compiled, "network"> & Partial<Compiled>,
  dock: number,
): Point {
  const node = graph?.nodes[dockNodes?.[dock] as number];
  return node ? { x: node.x, y: -node.y } : network.cells[network.docks[dock].cell];
}

export function catchment(floor: GridMap, places: readonly Point[]): Catchment {
  const { width, height } = floor;
  const [nearest, steps] = [0, 1].map(() => new Int32Array(width * height).fill(-1));
  const queue: number[] = [];
  const reach = (x: number, y: number, place: number, far: number): void => {
    if (!floor.isFree(x, y) || nearest[y * width + x] >= 0) return;
    nearest[y * width + x] = place;
    steps[y * width + x] = far;
    queue.push(y * width + x);
  };
  places.forEach(({ x, y }, place) => reach(Math.floor(x), Math.floor(y), place, 0));
  for (const square of queue) {
    const [x, y] = [square % width, Math.floor(square / width)];
    for (const side of [-1, 1]) {
      reach(x + side, y, nearest[square], steps[square] + 1);
      reach(x, y + side, nearest[square], steps[square] + 1);
    }
  }
  return { nearest, steps };
}
