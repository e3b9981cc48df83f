// The floor that a trace's header shows. Its geometry is its own, so that it can find a fault in the planner's.
import { addTo } from "../../models/math/lists.js";
import type { CheckedHeader } from "./trace-format.js";

export type Spot = Pick<CheckedHeader["cells"][number], "x" | "y" | "level">;
type Way = Partial<NonNullable<CheckedHeader["edges"]>[number]>;

/** A cell, or the edge between two. */
export interface Holding {
  readonly from: number;
  readonly to: number;
}

export interface Course {
  readonly line: readonly Spot[];
  /** Without the list, it may have any. */
  readonly headings?: readonly number[];
}

/** The least distance from a point of `ab` to a point of `cd`. */
function gapBetween(a: Spot, b: Spot, c: Spot, d: Spot): number {
  const [ux, uy, vx, vy, wx, wy] = [b.x - a.x, b.y - a.y, d.x - c.x, d.y - c.y, a.x - c.x, a.y - c.y];
  const [uu, uv, vv] = [ux * ux + uy * uy, ux * vx + uy * vy, vx * vx + vy * vy];
  const [uw, vw] = [ux * wx + uy * wy, vx * wx + vy * wy];
  const share = (part: number, whole: number): number =>
    whole > 0 ? Math.max(0, Math.min(1, part / whole)) : 0;
  // From the point of `ab` that is nearest the other line to the nearest of `cd`, and back.
  const t = share(uv * share(uv * vw - vv * uw, uu * vv - uv * uv) + vw, vv);
  const s = share(uv * t - uw, uu);
  return Math.hypot(wx + s * ux - t * vx, wy + s * uy - t * vy);
}

export function gapBetweenLines(one: readonly Spot[], other: readonly Spot[]): number {
  let least = Infinity;
  for (let i = 1; i < one.length; i++)
    for (let j = 1; j < other.length; j++)
      least = Math.min(least, gapBetween(one[i - 1], one[i], other[j - 1], other[j]));
  return least;
}

const keyOf = ({ from, to }: Holding): string => `${from} ${to}`;
const STRAIGHT: readonly Way[] = [{}];

export class TraceFloor {
  private readonly ways = new Map<string, Way[]>();
  private readonly groups = new Map<string, number[]>();

  constructor(private readonly header: CheckedHeader) {
    for (const edge of header.edges ?? []) addTo(this.ways, keyOf(edge), edge);
    header.groups?.forEach(({ cells, edges }, group) => {
      for (const [from, to] of [...cells.map((cell) => [cell, cell]), ...edges])
        addTo(this.groups, keyOf({ from, to }), group);
    });
  }

  /** As in "cell 4 (dock)", or "the edge from cell 4 (dock) to cell 5". */
  label({ from, to }: Holding): string {
    const name = (cell: number): string => {
      const node = this.header.cells[cell]?.node;
      return `cell ${cell}${node === undefined ? "" : ` (${node.slice(0, 100)})`}`;
    };
    return from === to ? name(from) : `the edge from ${name(from)} to ${name(to)}`;
  }

  /** The edges between the two cells that the fleet may use. A trace does not say which of them a robot took. */
  waysOf(holding: Holding, fleet?: number): readonly Way[] {
    const ways = (this.ways.size > 0 && this.ways.get(keyOf(holding))) || STRAIGHT;
    return fleet === undefined ? ways : ways.filter(({ fleets }) => fleets?.includes(fleet) ?? true);
  }

  groupsOf(holding: Holding): readonly number[] {
    return (this.groups.size > 0 && this.groups.get(keyOf(holding))) || [];
  }

  /** The upright box in which a robot that holds these must be. */
  boxOf(holdings: readonly Holding[]): { left: number; right: number; bottom: number; top: number } {
    const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
    for (const holding of holdings)
      for (const line of this.linesOf(holding))
        for (const { x, y } of line) {
          [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
          [box.bottom, box.top] = [Math.min(box.bottom, y), Math.max(box.top, y)];
        }
    return box;
  }

  /** How close two robots may come, whichever of parallel edges they took. Levels are far apart. */
  gap(one: Holding, other: Holding): number {
    const [ones, others] = [this.linesOf(one), this.linesOf(other)];
    if (ones.length === 0 || others.length === 0 || ones[0][0].level !== others[0][0].level) return Infinity;
    return ones.reduce((most, a) => others.reduce((it, b) => Math.max(it, gapBetweenLines(a, b)), most), 0);
  }

  /** Each way that a robot may have taken, with the headings that it may have on it. */
  coursesOf(holding: Holding): Course[] {
    const { from, to } = holding;
    const ways = this.waysOf(holding);
    return this.linesOf(holding).map((line, i) => ({
      line,
      headings: from === to ? this.header.cells[from].headings : ways[i].headings,
    }));
  }

  /** An edge between levels has no line: only its ends are near anything. */
  private linesOf(holding: Holding): Spot[][] {
    const [from, to] = [this.header.cells[holding.from], this.header.cells[holding.to]];
    return from.level === to.level ? this.waysOf(holding).map(({ bends = [] }) => [from, ...bends, to]) : [];
  }
}
