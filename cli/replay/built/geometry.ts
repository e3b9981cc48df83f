// Where a floor's places are drawn. They are scaled until neighbours are about 1 apart, y points down, and the
// levels lie side by side.
import { between, distance, type Point } from "../../../models/math/geometry.js";
import { boxOf, type Box } from "../road-geometry.js";
import type { BuiltFacts } from "./recording.js";
import type { Progress } from "./replay.js";

/** The room round a level within its frame, as a share of the longest side of any. */
const MARGIN = 0.08;
/** The usual width of the map over its height. */
const ASPECT = 1.2;
/** In metres: on a floor with only the file's own nodes, a robot is not drawn as large as its edges are long. */
const LONGEST_UNIT = 2;

/** An edge as it is drawn. */
export interface EdgeLine {
  readonly from: number;
  readonly to: number;
  readonly points: readonly Point[];
  readonly isOneWay: boolean;
  /** Whether it joins two levels. */
  readonly isRide: boolean;
}

export class FloorGeometry {
  readonly cells: readonly Point[];
  /** A two-way edge is here once. */
  readonly lines: EdgeLine[] = [];
  /** By cell: the first point along each of its edges. */
  readonly neighbours: Point[][];
  readonly levels: readonly { readonly name?: string; readonly box: Box }[];
  readonly box: Box;
  /** Where a point of the file is drawn. */
  readonly placed: (point: Point, level?: string) => Point;
  private readonly bends = new Map<string, readonly Point[]>();

  constructor({ floor, up }: Pick<BuiltFacts, "floor" | "up">) {
    const { cells, edges = [], clearance } = floor;
    const lengths = cells.flatMap((cell) => cell.next.map((to) => distance(cell, cells[to])));
    const sorted = lengths.filter((length) => length > 0).sort((a, b) => a - b);
    const unit = Math.min(sorted[sorted.length >> 1] ?? 1, Math.max(LONGEST_UNIT, clearance));
    const scaled = ({ x, y }: Point): Point => ({ x: x / unit, y: (-up * y) / unit });

    const names = [...new Set(cells.map(({ level }) => level))];
    const boxes = names.map((name) => boxOf(cells.filter(({ level }) => level === name).map(scaled)));
    const [wide, high] = [
      Math.max(...boxes.map((it) => it.right - it.left)),
      Math.max(...boxes.map((it) => it.bottom - it.top)),
    ];
    const margin = names.length > 1 ? Math.max(1.5, MARGIN * Math.max(wide, high)) : 0;
    const [width, height] = [wide + 3 * margin, high + 3 * margin];
    const extent = (count: number): number =>
      Math.max(count * width, ASPECT * height * Math.ceil(names.length / count));
    const columns = names.reduce((best, _, k) => (extent(k + 1) < extent(best) ? k + 1 : best), 1);
    const cornerOf = (k: number): Point => ({
      x: (k % columns) * width,
      y: Math.floor(k / columns) * height,
    });
    const placed = (point: Point, level?: string): Point => {
      const [k, { x, y }] = [names.indexOf(level), scaled(point)];
      return { x: x - boxes[k].left + cornerOf(k).x, y: y - boxes[k].top + cornerOf(k).y };
    };
    this.placed = placed;
    this.cells = cells.map((cell) => placed(cell, cell.level));
    this.neighbours = cells.map(() => []);
    this.levels = names.map((name, k) => {
      const [{ x, y }, { left, top, right, bottom }] = [cornerOf(k), boxes[k]];
      const far = { x: x + right - left + margin, y: y + bottom - top + margin };
      return { name, box: boxOf([{ x: x - margin, y: y - margin }, far]) };
    });

    for (const { from, to, bends } of edges)
      if (bends)
        this.bends.set(
          `${from} ${to}`,
          bends.map((bend) => placed(bend, cells[from].level)),
        );
    cells.forEach(({ next, level }, from) => {
      for (const to of next) {
        const isOneWay = !cells[to].next.includes(from);
        const isCurved = this.bends.has(`${from} ${to}`) || this.bends.has(`${to} ${from}`);
        if (isOneWay || isCurved || from < to)
          this.lines.push({
            from,
            to,
            points: this.line(from, to),
            isOneWay,
            isRide: level !== cells[to].level,
          });
      }
    });
    for (const { from, to, points } of this.lines.filter(({ isRide }) => !isRide)) {
      this.neighbours[from].push(points[1]);
      this.neighbours[to].push(points[points.length - 2]);
    }
    const frames = this.levels.flatMap(({ box }) => [
      { x: box.left, y: box.top },
      { x: box.right, y: box.bottom },
    ]);
    this.box = boxOf([...frames, ...[...this.bends.values()].flat()]);
  }

  line(from: number, to: number): Point[] {
    return [this.cells[from], ...(this.bends.get(`${from} ${to}`) ?? []), this.cells[to]];
  }

  pointOf({ from, to, share }: Progress): Point {
    const points = this.line(from, to);
    const lengths = points.slice(1).map((point, k) => distance(points[k], point));
    let left = share * lengths.reduce((all, length) => all + length);
    for (const [k, length] of lengths.entries()) {
      if (left < length) return between(points[k], points[k + 1], left / length);
      left -= length;
    }
    return this.cells[to];
  }
}
