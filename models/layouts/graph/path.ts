import { between, distance, type Point } from "../../math/geometry.js";
import type { Edge, Graph } from "./graph.js";

/** A point of a path, `s` metres of driving from its start. */
export interface Mark extends Point {
  readonly s: number;
}

/** A line of at least two marks. */
export type Path = readonly Mark[];

export const lengthOf = (path: Path): number => path[path.length - 1].s;

/** The line through the points, stretched evenly if it is to be `atLeast` that long. */
export function pathThrough(points: readonly Point[], atLeast = 0): Path {
  let s = 0;
  const marks = points.map(({ x, y }, i) => ({
    x,
    y,
    s: (s += distance(points[i - 1] ?? points[0], points[i])),
  }));
  if (s >= atLeast) return marks;
  return marks.map((mark, i) => ({ ...mark, s: atLeast * (s > 0 ? mark.s / s : i / (marks.length - 1)) }));
}

/** An edge's line, as long as the file says. */
export const pathOf = ({ nodes }: Pick<Graph, "nodes">, { from, to, bends = [], length }: Edge): Path =>
  pathThrough([nodes[from], ...bends, nodes[to]], length);

export const reversed = (path: Path): Path =>
  path.map((mark) => ({ ...mark, s: lengthOf(path) - mark.s })).reverse();

/** The index of the last mark at or before `s`, but not the path's last. */
function markBefore(path: Path, s: number): number {
  let [low, high] = [0, path.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (path[middle].s <= s) low = middle;
    else high = middle;
  }
  return low;
}

/** The point `s` metres along, or the nearer end. */
export function pointAt(path: Path, s: number): Point {
  const low = markBefore(path, s);
  const share = (s - path[low].s) / (path[low + 1].s - path[low].s);
  return between(path[low], path[low + 1], Math.max(0, Math.min(1, share || 0)));
}

/** The marks from `start` to `end` metres along, still counted from the whole path's start. */
export const partOf = (path: Path, start: number, end: number): Mark[] => [
  { ...pointAt(path, start), s: start },
  ...path.slice(markBefore(path, start) + 1, markBefore(path, end) + 1).filter(({ s }) => s < end),
  { ...pointAt(path, end), s: end },
];
