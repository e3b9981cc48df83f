import { NO_LANE, type LaneState } from "../../kernel/index.js";
import type { Network } from "../network/network.js";
import type { Robot } from "./robot.js";

/** The lanes as the guard sees them. */
export class Lanes {
  /** The robots on each lane, and those inside a ring that will leave by it. */
  readonly load: Int32Array;
  readonly size: Int32Array;
  /** All lanes' cells in one row, and where each lane's begin. */
  private readonly cells: Int32Array;
  private readonly start: Int32Array;

  constructor(
    { lanes, cells }: Network,
    private readonly occupant: readonly (Robot | undefined)[],
  ) {
    this.load = new Int32Array(lanes.length);
    this.size = new Int32Array(lanes.length);
    this.start = new Int32Array(lanes.length);
    this.cells = new Int32Array(cells.length);
    let next = 0;
    lanes.forEach(({ cells: chain }, lane) => {
      this.size[lane] = chain.length;
      this.start[lane] = next;
      for (const cell of chain) this.cells[next++] = cell;
    });
  }

  free(lane: number): number {
    return this.size[lane] - this.load[lane];
  }

  head(lane: number): Robot | undefined {
    if (this.load[lane] === 0) return undefined;
    for (let i = this.start[lane] + this.size[lane] - 1; i >= this.start[lane]; i--) {
      const robot = this.occupant[this.cells[i]];
      if (robot) return robot;
    }
    return undefined;
  }

  readonly stateOf = (lane: number): LaneState => {
    const head = this.head(lane);
    return { free: this.free(lane), hasHead: head !== undefined, next: head?.nextLane ?? NO_LANE };
  };
}
