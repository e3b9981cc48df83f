// Finds the roads of a warehouse: its aisles, carried on from wall to wall, and cross roads in the open areas.
import type { GridMap } from "../formats/grid-map.js";
import type { Point } from "../../math/geometry.js";

/** A straight run of free squares, as long as it can be. */
export interface Strip {
  /** Along x, or else along y. */
  readonly level: boolean;
  /** Its first row if it is level, or else its first column. */
  readonly at: number;
  readonly width: number;
  /** Its first and last place along its length. */
  readonly start: number;
  readonly end: number;
}

/** The square `along` a strip's length, on its first side (0) or its second (1). */
export const squareOf = ({ level, at }: Strip, along: number, side: number): Point =>
  level ? { x: along, y: at + side } : { x: at + side, y: along };

/** A strip is an aisle if it has racks on both sides for this many squares, and for this share of its length. */
const WALLED = { squares: 3, share: 0.1 };
/** The squares left between an added road and its neighbours: beside a wall or rack, and in the open. */
const GAPS = { beside: 2, open: 9 };

/** Every strip, with the number of its places that have one side blocked, and both. */
function* stripsOf(
  floor: GridMap,
  level: boolean,
  width: number,
): Generator<Strip & { oneSide: number; bothSides: number }> {
  const [rows, length] = level ? [floor.height, floor.width] : [floor.width, floor.height];
  const isFree = (along: number, across: number): boolean =>
    level ? floor.isFree(along, across) : floor.isFree(across, along);
  for (let at = 0; at + width <= rows; at++)
    for (let start = 0, end; start < length; start = end + 1) {
      const blocked = [0, 0, 0];
      for (end = start; isFree(end, at) && isFree(end, at + width - 1); end++)
        blocked[Number(!isFree(end, at - 1)) + Number(!isFree(end, at + width))]++;
      if (end - start >= WALLED.squares)
        yield { level, at, width, start, end: end - 1, oneSide: blocked[1], bothSides: blocked[2] };
    }
}

export function aislesOf(floor: GridMap): Strip[] {
  const aisles: Strip[] = [];
  for (const level of [true, false])
    for (const width of [2, 1])
      for (const strip of stripsOf(floor, level, width))
        if (strip.bothSides >= Math.max(WALLED.squares, WALLED.share * (strip.end - strip.start)))
          aisles.push(strip);
  return aisles;
}

/** Which road of each direction covers each square. */
export class AisleMap {
  readonly roads: Strip[] = [];
  private readonly covers: Int32Array[];

  constructor(private readonly floor: GridMap) {
    this.covers = [0, 1].map(() => new Int32Array(floor.width * floor.height).fill(-1));
  }

  add(strip: Strip): void {
    for (let along = strip.start; along <= strip.end; along++)
      for (let side = 0; side < strip.width; side++) {
        const { x, y } = squareOf(strip, along, side);
        this.covers[Number(strip.level)][y * this.floor.width + x] = this.roads.length;
      }
    this.roads.push(strip);
  }

  roadAt({ x, y }: Point, level: boolean): Strip | undefined {
    return this.floor.isFree(x, y)
      ? this.roads[this.covers[Number(level)][y * this.floor.width + x]]
      : undefined;
  }

  /** The roads that a strip meets, in its own order. */
  crossed(strip: Strip): Strip[] {
    const met = new Set<Strip>();
    for (let along = strip.start; along <= strip.end; along++)
      for (let side = 0; side < strip.width; side++) {
        const road = this.roadAt(squareOf(strip, along, side), !strip.level);
        if (road) met.add(road);
      }
    return [...met];
  }

  /** Whether no road runs along a strip, within `gap` squares of it. */
  isClear(strip: Strip, gap: number): boolean {
    for (let along = strip.start; along <= strip.end; along++)
      for (let side = -gap; side < strip.width + gap; side++)
        if (this.roadAt(squareOf(strip, along, side), strip.level)) return false;
    return true;
  }
}

/** The aisles, and the roads that join them where they come out into the open: first along walls and racks, then between. */
export function roadsOf(floor: GridMap, aisles: readonly Strip[]): AisleMap {
  const map = new AisleMap(floor);
  const width = aisles.some((aisle) => aisle.width === 2) ? 2 : 1;
  for (const aisle of aisles) if (map.isClear(aisle, 0)) map.add(aisle);
  for (const level of [false, true]) {
    const joining = [...stripsOf(floor, level, width)].filter((strip) => map.crossed(strip).length >= 2);
    const beside = joining
      .filter(({ oneSide }) => oneSide >= WALLED.squares)
      .sort((a, b) => b.oneSide - a.oneSide);
    for (const strip of beside) if (map.isClear(strip, GAPS.beside)) map.add(strip);
    for (const strip of joining) if (map.isClear(strip, GAPS.open)) map.add(strip);
  }
  return map;
}
