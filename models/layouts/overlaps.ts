// Cells of a paved network that lie so near each other that robots on both would touch.
import { distance, nearPoints, type Point } from "../math/geometry.js";
import { Notes } from "./graph/notes.js";
import type { Reading } from "./read.js";

/** In cells: two that are nearer than the first overlap, and overlaps within the second of each other are one place. */
const [TOO_NEAR, ONE_PLACE] = [0.5, 5];

export interface Overlap {
  /** The position, and the nearest dock. */
  readonly place: string;
  /** In metres. */
  readonly apart: number;
}

/** How many cells overlap another, and up to `most` of the places, the worst first. */
export function overlapsOf(
  { network, graph, dockNodes = [], cellSize = 1, floor }: Reading,
  most: number,
): { cells: number; places: Overlap[] } {
  if (!graph) return { cells: 0, places: [] };
  const { cells } = network;
  const near = nearPoints(cells, TOO_NEAR * cellSize);
  const found = cells.flatMap((cell, i) => {
    const apart = Math.min(
      ...near(cell).flatMap((other) => (other === i ? [] : [distance(cell, cells[other])])),
    );
    return apart < Infinity ? [{ cell, apart }] : [];
  });
  const worst: typeof found = [];
  for (const it of found.sort((a, b) => a.apart - b.apart))
    if (worst.length < most && worst.every(({ cell }) => distance(cell, it.cell) > ONE_PLACE * cellSize))
      worst.push(it);
  const up = floor ? -1 : 1;
  const placeOf = ({ x, y }: Point): string => {
    const point = { x, y: up * y };
    const nearest = dockNodes
      .map((node) => graph.nodes[node])
      .reduce((a, b) => (distance(b, point) < distance(a, point) ? b : a));
    return `${new Notes(up).label(point)} near ${nearest.name}`;
  };
  return { cells: found.length, places: worst.map(({ cell, apart }) => ({ place: placeOf(cell), apart })) };
}
