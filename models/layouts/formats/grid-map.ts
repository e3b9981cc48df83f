// MovingAI's maps.
import { InputError } from "../../io/input-error.js";
import { MAX_CELLS, requireSize } from "../graph/limits.js";

/** A grid of squares, counted from the top left. */
export class Floor {
  constructor(
    readonly width: number,
    readonly height: number,
    private readonly free: Uint8Array,
  ) {}

  /** Whether a robot may drive there. Off the map it may not. */
  isFree(x: number, y: number): boolean {
    return x >= 0 && x < this.width && this.free[y * this.width + x] === 1;
  }
}

const FREE = ".GS";
const BLOCKED = "@OTW";

export function parseFloor(text: string): Floor {
  requireSize(text, "map");
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, i) => ({ row: line.trim(), number: i + 1 }))
    .filter(({ row }) => row !== "");
  const start = lines.findIndex(({ row }) => row.toLowerCase() === "map");
  if (start < 0) throw new InputError('expected a line "map" between the header and the rows');
  const [height, width] = ["height", "width"].map((key) => {
    const line = lines.slice(0, start).find(({ row }) => row.toLowerCase().startsWith(key));
    const value = line?.row.slice(key.length).trim() ?? "";
    if (!/^[1-9]\d*$/.test(value))
      throw new InputError(
        `${line ? `line ${line.number}: ` : ""}expected "${key}" and a whole number above 0 in the header`,
      );
    return Number(value);
  });
  if (width * height > MAX_CELLS)
    throw new InputError(`${width}x${height} is more than the limit of ${MAX_CELLS} cells`);
  const rows = lines.slice(start + 1);
  if (rows.length !== height)
    throw new InputError(`the header says height ${height}, but ${rows.length} rows follow`);
  const free = new Uint8Array(width * height);
  rows.forEach(({ row, number }, y) => {
    if (row.length !== width)
      throw new InputError(
        `line ${number}: the header says width ${width}, but the row has ${row.length} squares`,
      );
    for (let x = 0; x < width; x++)
      if (FREE.includes(row[x])) free[y * width + x] = 1;
      else if (!BLOCKED.includes(row[x]))
        throw new InputError(
          `line ${number}, column ${x + 1}: expected one of ${FREE}${BLOCKED}, got ${JSON.stringify(row[x])}`,
        );
  });
  return new Floor(width, height, free);
}
