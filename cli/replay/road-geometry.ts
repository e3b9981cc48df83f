// Where things are drawn. A network's coordinates may be in any unit, so they are scaled until neighbouring
// cells are about 1 apart, and y points down.
import { bearing, between, cornersOf, distance } from "../../models/math/geometry.js";
import { dockName, type Cell, type Network } from "../../models/network/network.js";

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface FloorRing extends Cell {
  readonly slots: readonly Cell[];
  readonly radius: number;
}

/** All the docks beside one cell. */
export interface FloorDock extends Cell {
  readonly cell: number;
  readonly names: string[];
  /** Whether the user named it. */
  readonly isNamed: boolean;
}

export interface RoadGeometry {
  readonly cells: readonly Cell[];
  readonly rings: readonly FloorRing[];
  /** Each lane's points, from the slot that it leaves to the slot that it enters. */
  readonly lanes: readonly { readonly points: readonly Cell[]; readonly box: Box }[];
  readonly docks: ReadonlyMap<number, FloorDock>;
  readonly box: Box;
}

const DOCK_OFFSET = 0.7;

export function boxOf(points: readonly Cell[]): Box {
  const [low, high] = cornersOf(points);
  return { left: low.x, top: low.y, right: high.x, bottom: high.y };
}

/** The usual distance between neighbours, on lanes or in rings, whichever is less. */
function spacing({ cells, rings, lanes }: Network): number {
  const median = (chains: readonly (readonly number[])[]): number => {
    const gaps = chains.flatMap((chain) =>
      chain.slice(1).map((cell, i) => distance(cells[cell], cells[chain[i]])),
    );
    const sorted = gaps.filter((gap) => gap > 0).sort((a, b) => a - b);
    return sorted[sorted.length >> 1] ?? Infinity;
  };
  const least = Math.min(median(rings), median(lanes.map((lane) => lane.cells)));
  return Number.isFinite(least) ? least : 1;
}

function docksOf(network: Network, cells: readonly Cell[]): Map<number, FloorDock> {
  const headings = new Map<number, number>();
  for (const lane of network.lanes) {
    const points = [lane.from, ...lane.cells, lane.to].map((cell) => cells[cell]);
    lane.cells.forEach((cell, i) => headings.set(cell, bearing(points[i], points[i + 2])));
  }
  const docks = new Map<number, FloorDock>();
  for (const dock of network.docks) {
    const { cell } = dock;
    const name = dockName(network, dock);
    if (docks.get(cell)?.names.push(name)) continue;
    // On the driver's right, away from the oncoming lane.
    const heading = headings.get(cell) ?? 0;
    const x = cells[cell].x - DOCK_OFFSET * Math.sin(heading);
    const y = cells[cell].y + DOCK_OFFSET * Math.cos(heading);
    docks.set(cell, { x, y, cell, names: [name], isNamed: dock.name !== undefined });
  }
  return docks;
}

export function floorOf(network: Network): RoadGeometry {
  const unit = spacing(network);
  const { left, top, bottom } = boxOf(network.cells);
  const cells = network.cells.map(({ x, y }) => ({
    x: (x - left) / unit,
    y: (network.yUp ? bottom - y : y - top) / unit,
  }));
  const rings = network.rings.map((ring) => {
    const slots = ring.map((cell) => cells[cell]);
    const centre = slots.reduce((mean, slot, i) => between(mean, slot, 1 / (i + 1)));
    return { ...centre, slots, radius: Math.max(...slots.map((slot) => distance(slot, centre))) };
  });
  const lanes = network.lanes.map((lane) => {
    const points = [lane.from, ...lane.cells, lane.to].map((cell) => cells[cell]);
    return { points, box: boxOf(points) };
  });
  return { cells, rings, lanes, docks: docksOf(network, cells), box: boxOf(cells) };
}

/** Of the things within `reach` of a point, the index of the nearest. `reach` starts at a ring's rim. */
export function nearest(
  things: readonly (Cell & { radius?: number })[],
  point: Cell,
  reach: number,
): number | undefined {
  let found: number | undefined;
  things.forEach((thing, i) => {
    const gap = distance(thing, point) - (thing.radius ?? 0);
    if (gap < reach) [found, reach] = [i, gap];
  });
  return found;
}
