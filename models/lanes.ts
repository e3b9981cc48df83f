import { NO_LANE, type LaneState } from "../kernel/index.js";
import type { Network } from "./network.js";
import type { Robot } from "./robot.js";

/** The lanes as the guard sees them. */
export class Lanes {
  /** The robots on each lane, and those inside a ring that will leave by it. */
  readonly load: Int32Array;
  readonly size: Int32Array;

  constructor(
    private readonly network: Network,
    private readonly occupant: readonly (Robot | undefined)[],
  ) {
    this.load = new Int32Array(network.lanes.length);
    this.size = Int32Array.from(network.lanes, ({ cells }) => cells.length);
  }

  free(lane: number): number {
    return this.size[lane] - this.load[lane];
  }

  head(lane: number): Robot | undefined {
    const { cells } = this.network.lanes[lane];
    for (let i = cells.length - 1; i >= 0 && this.load[lane] > 0; i--) {
      const robot = this.occupant[cells[i]];
      if (robot) return robot;
    }
    return undefined;
  }

  readonly stateOf = (lane: number): LaneState => {
    const head = this.head(lane);
    return { free: this.free(lane), hasHead: head !== undefined, next: head?.nextLane ?? NO_LANE };
  };
}
