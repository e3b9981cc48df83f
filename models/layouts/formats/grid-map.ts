// MovingAI's maps, and those of the League of Robot Runners, which add stations.
import { InputError } from "../../io/input-error.js";
import type { Point } from "../../math/geometry.js";
import type { Edge, Graph, GraphNode } from "../graph/graph.js";
import { MAX_CELLS, MAX_FREE_SQUARES, requireSize } from "../graph/limits.js";
import type { Notes } from "../graph/notes.js";

/** A grid of squares, counted from the top left. */
export class GridMap {
  constructor(
    readonly width: number,
    readonly height: number,
    private readonly free: Uint8Array,
    /** The squares where loads are picked up and delivered. */
    readonly stations: readonly Point[] = [],
  ) {}

  /** Whether a robot may drive there. Off the map it may not. */
  isFree(x: number, y: number): boolean {
    return x >= 0 && x < this.width && this.free[y * this.width + x] === 1;
  }
}

export const squareName = ({ x, y }: Point): string => `x${x}y${y}`;

const FREE = ".GSE";
const BLOCKED = "@OTW";

export function parseGridMap(text: string, notes: Notes): GridMap {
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
  // One of the League's published files has its map twice, and the League's program reads only the first.
  const hasSecond = /^type\b/i.test(lines.at(start + 1 + height)?.row ?? "");
  if (hasSecond) notes.add("chosen", "the first map of the file, which goes on with another");
  const rows = lines.slice(start + 1, hasSecond ? start + 1 + height : undefined);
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
  const squaresOf = (letters: RegExp): Point[] =>
    rows.flatMap(({ row }, y) => [...row.matchAll(letters)].map(({ index: x }) => ({ x, y })));
  for (const { row } of lines.slice(0, start).filter((line) => !/^(type|height|width)\b/i.test(line.row)))
    notes.count("not modelled", `the unknown header line ${JSON.stringify(row.slice(0, 60))}`);
  notes.count("not modelled", "squares of water (W), which are taken as blocked", squaresOf(/W/g).length);
  // S is a service point in the League's maps, which also have emitters, and a swamp in MovingAI's.
  if (rows.some(({ row }) => row.includes("E"))) return new GridMap(width, height, free, squaresOf(/[ES]/g));
  notes.count("not modelled", "squares of swamp (S), which are taken as plain floor", squaresOf(/S/g).length);
  return new GridMap(width, height, free);
}

/** Each free square is a node, with an edge to each free square beside it. */
export function squaresGraph(map: GridMap): Graph {
  const { width, height } = map;
  const indexOf = new Int32Array(width * height);
  const nodes: GraphNode[] = [];
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) {
      if (!map.isFree(x, y)) continue;
      if (nodes.length === MAX_FREE_SQUARES)
        throw new InputError(
          `it has more than the limit of ${MAX_FREE_SQUARES} free squares for --as-built; cut out the part that you need`,
        );
      indexOf[y * width + x] = nodes.push({ x, y: -y + 0, name: squareName({ x, y }) }) - 1;
    }
  const edges = nodes.flatMap(({ x, y: up }, from): Edge[] =>
    [
      [x + 1, -up],
      [x, 1 - up],
      [x - 1, -up],
      [x, -up - 1],
    ].flatMap(([a, b]) => (map.isFree(a, b) ? [{ from, to: indexOf[b * width + a] }] : [])),
  );
  const stations = map.stations.map((square) => ({
    names: [squareName(square)],
    nodes: [indexOf[square.y * width + square.x]],
  }));
  return { nodes, edges, stations };
}
