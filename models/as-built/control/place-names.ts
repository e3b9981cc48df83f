// Places in words, from the cells of a trace. The pages bundle this file, so it imports little.
import { distance } from "../../math/geometry.js";
import type { BuiltTraceHeader } from "./trace.js";

export class PlaceNames {
  private readonly hasLevels: boolean;
  private readonly named: number[];
  private readonly nearest = new Map<number, string | undefined>();

  /** @param shown Makes a name from a user's file fit to be shown. */
  constructor(
    private readonly cells: BuiltTraceHeader["cells"],
    private readonly shown: (name: string) => string = (name) => name,
  ) {
    this.hasLevels = cells.some(({ level }) => level !== cells[0].level);
    this.named = [...cells.keys()].filter((cell) => this.nameOf(cell) !== undefined);
  }

  /** Such as "dock on L2", or "(4, 1.5) on L2, near dock". */
  place(cell: number): string {
    const [name, near] = [this.nameOf(cell), this.nearestTo(cell)];
    const text = `${name ?? this.position(cell)}${this.levelOf(cell)}`;
    return name === undefined && near !== undefined ? `${text}, near ${near}` : text;
  }

  /** Such as "from dock to near lift", or "at dock". */
  stretch(cells: readonly number[]): string {
    const [first, last] = [cells[0], cells[cells.length - 1]];
    const [fromLevel, toLevel] = [this.levelOf(first), this.levelOf(last)];
    const [from, to] = [this.roughly(first), this.roughly(last)];
    if (fromLevel !== toLevel) return `from ${from}${fromLevel} to ${to}${toLevel}`;
    const near = this.nearestTo(first);
    if (near === undefined ? from !== to : near !== this.nearestTo(last))
      return `from ${from} to ${to}${toLevel}`;
    const isNamed = cells.some((cell) => this.nameOf(cell) !== undefined);
    return `${near === undefined || isNamed ? "at" : "near"} ${near ?? from}${toLevel}`;
  }

  /** The same for a move, which goes by the file's edge that it was cut from. */
  edge([from, to]: readonly number[]): string {
    const { cells } = this;
    let [before, end] = [from, to];
    for (let k = 0; k < cells.length && cells[end].node === undefined; k++) {
      const onward = cells[end].next.filter((cell) => cell !== before);
      if (onward.length !== 1) break;
      [before, end] = [end, onward[0]];
    }
    return this.stretch([from, end]);
  }

  private roughly(cell: number): string {
    const near = this.nearestTo(cell);
    return this.nameOf(cell) ?? (near === undefined ? this.position(cell) : `near ${near}`);
  }

  /** Open-RMF's nodes with no name go by their level and number, which tell nobody where they are. */
  private nameOf(cell: number): string | undefined {
    const { node, level } = this.cells[cell];
    return node === undefined || node.startsWith(`${level}:`) ? undefined : this.shown(node);
  }

  private position(cell: number): string {
    const { x, y } = this.cells[cell];
    return `(${+x.toFixed(2)}, ${+y.toFixed(2)})`;
  }

  private levelOf(cell: number): string {
    const { level } = this.cells[cell];
    return this.hasLevels && level !== undefined ? ` on ${this.shown(level)}` : "";
  }

  private nearestTo(cell: number): string | undefined {
    const { cells, nearest } = this;
    if (this.nameOf(cell) !== undefined) return this.nameOf(cell);
    if (nearest.has(cell)) return nearest.get(cell);
    let [found, least] = [-1, Infinity];
    for (const other of this.named) {
      const metres =
        cells[other].level === cells[cell].level ? distance(cells[other], cells[cell]) : Infinity;
      if (metres < least) [found, least] = [other, metres];
    }
    return nearest.set(cell, found < 0 ? undefined : this.nameOf(found)).get(cell);
  }
}
