// The compiler's fourth stage: cells. Traffic keeps to the right.
import { MIN_SLOTS } from "../../../kernel/index.js";
import { bearing, distance, onward, type Point } from "../../math/geometry.js";
import { mean } from "../../math/statistics.js";
import type { Lane } from "../../network/network.js";
import { lengthOf, partOf, pathThrough, pointAt, type Path } from "../graph/path.js";
import type { Chain, Outline } from "./chains.js";
import { armsOf, cellsBetween, reachOf, type Arm } from "./junctions.js";

/** A chain's lanes. */
export interface Paved {
  readonly lanes: readonly Lane[];
  /** The cells, one in each direction, nearest the point `s` metres along the chain. */
  readonly cellsAt: (s: number) => number[];
  /** Whether it has more cells than there is room for. */
  readonly stretched: boolean;
}

const TURN = 2 * Math.PI;

/** The arms' places round a ring. A ring has at least three, so some may stay empty, in the widest gaps. */
function spread(arms: readonly Arm[]): (Arm | undefined)[] {
  if (arms.length >= MIN_SLOTS) return [...arms];
  const [first, second] = arms;
  return arms.length === 2 && second.angle - first.angle > Math.PI
    ? [first, undefined, second]
    : [first, second, undefined];
}

/** The chain's line, led into the centre of each ring that does not lie on its end. */
function lineOf(
  { from, to, path }: Chain,
  { junctions }: Outline,
  cellSize: number,
): { line: Path; lead: number } {
  const length = lengthOf(path);
  const moved = (junction: number | undefined, end: Point): boolean =>
    junction !== undefined && distance(junctions[junction], end) > cellSize / 100;
  const [atStart, atEnd] = [moved(from, path[0]), moved(to, path[path.length - 1])];
  const bend = Math.min(2 * cellSize, length / (to === undefined ? 1 : 2));
  const [first, last] = [atStart ? bend : 0, atEnd ? length - bend : length];
  const kept = partOf(path, first, last);
  const lead = atStart ? distance(junctions[from], kept[0]) - first : 0;
  const line = [
    ...(atStart ? [{ ...junctions[from], s: 0 }] : []),
    ...kept.map((mark) => ({ ...mark, s: mark.s + lead })),
  ];
  if (atEnd)
    line.push({
      ...junctions[to as number],
      s: last + lead + distance(junctions[to as number], kept[kept.length - 1]),
    });
  return { line, lead };
}

export function pave(
  outline: Outline,
  cellSize: number,
): { cells: Point[]; rings: number[][]; paved: Paved[] } {
  const cells: Point[] = [];
  const arms = armsOf(outline, cellSize);
  /** For each end of each chain, the slots by which a robot leaves for it and enters from it. */
  const gates = outline.chains.map((): Partial<Record<Arm["end"], { out: number; in: number }>> => ({}));
  const rings = outline.junctions.map((centre, j) => {
    const places = spread(arms[j]);
    const step = TURN / places.length;
    const offsets = places.flatMap((arm, i) => (arm ? [arm.angle - i * step] : []));
    const first = Math.atan2(mean(offsets.map(Math.sin)), mean(offsets.map(Math.cos))) || 0;
    const radius = cellSize / (2 * Math.sin(step / 2));
    // Slot i lies just before arm i, so a right turn enters and leaves by one slot.
    const ring = places.map((_, i) => cells.push(onward(centre, first + (i - 0.5) * step, radius)) - 1);
    places.forEach(
      (arm, i) => arm && (gates[arm.chain][arm.end] = { out: ring[i], in: ring[(i + 1) % ring.length] }),
    );
    return ring;
  });

  const paved = outline.chains.map((chain, c): Paved => {
    const { from, to, twoWay } = chain;
    const { from: start, to: end } = gates[c] as Required<(typeof gates)[number]>;
    const { line: drawn, lead } = lineOf(chain, outline, cellSize);
    const [near, far] = [from, to].map((j) => (j === undefined ? 0 : reachOf(arms[j].length) * cellSize));
    const fit =
      cellsBetween(lengthOf(drawn) / cellSize, (near + far) / cellSize) + (to === undefined ? 1 : 0);
    const count = Math.max(fit, to === undefined ? 1 : 2);
    // A dead end that stops inside its ring is drawn a cell clear of it.
    const clear = onward(drawn[0], bearing(drawn[0], drawn[drawn.length - 1]), near + cellSize);
    const line = to === undefined && fit < 1 ? pathThrough([drawn[0], clear]) : drawn;
    const pitch = (lengthOf(line) - near - far) / (to === undefined ? count : count + 1);

    const row = (side: number): number[] =>
      Array.from({ length: count }, (_, i) => {
        const s = near + (i + 1) * pitch;
        const [behind, { x, y }, ahead] = [s - cellSize / 2, s, s + cellSize / 2].map((at) =>
          pointAt(line, at),
        );
        const shift = (side * cellSize) / 2 / (distance(behind, ahead) || 1);
        return cells.push({ x: x + (ahead.y - behind.y) * shift, y: y - (ahead.x - behind.x) * shift }) - 1;
      });
    const rows = twoWay ? [row(1), row(-1)] : [row(0)];
    const [out, back] = [rows[0], rows.at(1)?.toReversed() ?? []];
    const lanes =
      to === undefined
        ? [{ from: start.out, cells: [...out, ...back], to: start.in }]
        : [
            { from: start.out, cells: out, to: end.in },
            ...(twoWay ? [{ from: end.out, cells: back, to: start.in }] : []),
          ];
    const indexAt = (s: number): number =>
      Math.max(0, Math.min(count - 1, pitch > 0 ? Math.round((s + lead - near) / pitch) - 1 : 0));
    return { lanes, cellsAt: (s) => rows.map((it) => it[indexAt(s)]), stretched: fit < count };
  });
  return { cells, rings, paved };
}
