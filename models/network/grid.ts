import { InputError, requireWhole } from "../io/input-error.js";
import type { Cell, Dock, Lane, Network } from "./network.js";

const MAX_WIDTH = 3000;

/** The service blocks along one side. */
function blocksOf(width: number, laneLength: number): number {
  requireWhole("lane length", laneLength, 2, MAX_WIDTH - 4);
  const pitch = laneLength + 2;
  const blocks = (width - 2) / pitch;
  if (!Number.isInteger(blocks) || blocks < 1 || width > MAX_WIDTH) {
    const most = Math.floor((MAX_WIDTH - 2) / pitch);
    const below = Math.max(1, Math.min(Math.floor(blocks) || 1, most - 1));
    const near = [below, below + 1].filter((k) => k <= most).map((k) => k * pitch + 2);
    throw new InputError(
      `grid width: expected ${pitch}k+2 up to ${MAX_WIDTH}, such as ${near.join(" or ")}, got ${width}`,
    );
  }
  return blocks;
}

/** How many cells `grid` would make. */
export function gridCells(width: number, laneLength = 5): number {
  const blocks = blocksOf(width, laneLength);
  return width ** 2 - (blocks * laneLength) ** 2;
}

/**
 * The paper's workspace: rings of 2x2 cells joined by two-lane roads round square service blocks, with
 * right-hand traffic when y points down. Each lane cell beside a block has a dock.
 * @param width `(laneLength + 2) * k + 2`, so 7k+2 for the paper's lanes of 5.
 * @throws InputError if no such workspace exists.
 */
export function grid(width: number, laneLength = 5): Network {
  const [blocks, pitch] = [blocksOf(width, laneLength), laneLength + 2];
  const cells: Cell[] = [];
  const rings: number[][] = [];
  const lanes: Lane[] = [];
  const docks: Dock[] = [];
  const add = (x: number, y: number): number => cells.push({ x, y }) - 1;
  for (let y = 0; y < width; y += pitch)
    for (let x = 0; x < width; x += pitch)
      rings.push([add(x, y), add(x, y + 1), add(x + 1, y + 1), add(x + 1, y)]);

  const join = (from: number, to: number): void => {
    const { x, y } = cells[from];
    const [dx, dy] = [Math.sign(cells[to].x - x), Math.sign(cells[to].y - y)];
    const chain = Array.from({ length: laneLength }, (_, i) => add(x + dx * (i + 1), y + dy * (i + 1)));
    lanes.push({ from, cells: chain, to });
    const isRim = [0, width - 1].includes(dx === 0 ? x : y);
    if (!isRim) for (const cell of chain) docks.push({ cell });
  };
  const side = blocks + 1;
  rings.forEach((ring, r) => {
    const east = r % side < blocks ? rings[r + 1] : undefined;
    const south = rings.at(r + side);
    if (east) join(ring[2], east[1]);
    if (east) join(east[0], ring[3]);
    if (south) join(ring[1], south[0]);
    if (south) join(south[3], ring[2]);
  });
  return { cells, rings, lanes, docks };
}
