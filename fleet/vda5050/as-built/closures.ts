import type { BuiltFloor } from "../../../models/as-built/floor/floor.js";
import { entriesBetween } from "../../../models/as-built/simulation/closures.js";
import type { Obstacles } from "./obstacles.js";

/** Two nodes of the file. */
export type NodePair = readonly [from: number, to: number];

/** The file's edges that the operator has closed, each in both directions. */
export class Closures {
  /** The floor's edges by which a vehicle would enter them. */
  entries: ReadonlySet<number> = new Set();

  constructor(
    private readonly floor: BuiltFloor,
    private readonly obstacles: Obstacles,
    public all: readonly NodePair[] = [],
  ) {
    this.apply(all);
  }

  /** @throws InputError if no edge joins the two. */
  set([from, to]: NodePair, isClosed: boolean): void {
    entriesBetween(this.floor, from, to);
    const others = this.all.filter((pair) => !pair.includes(from) || !pair.includes(to));
    this.apply(isClosed ? [...others, [from, to]] : others);
  }

  private apply(all: readonly NodePair[]): void {
    this.all = all;
    this.entries = new Set(all.flatMap(([from, to]) => entriesBetween(this.floor, from, to)));
    this.obstacles.closeEdges(this.entries);
  }
}
