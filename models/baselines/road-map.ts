// The baselines' rules of movement are the trace checker's, and no more. A robot waits in its dock as long as it
// likes, and then stands or drives along any road. No two share a cell, a lane cell is entered only if it was empty
// before the step, and no ring is ever full. The guard, metering, dock queues and fixed routes do not bind them.
import { InputError } from "../io/input-error.js";
import type { Job } from "../network/job.js";
import { placeName, type Network } from "../network/network.js";
import { Roads } from "../network/roads.js";
import { FAR, Slots } from "./slots.js";

/** A place is a cell, or one of these: in the dock before the trip, and in the dock after it. */
export const DOCKED = -1;
export const GONE = -2;

/** A network as the planners search it, cell by cell. */
export class RoadMap {
  readonly size: number;
  /** From each cell, the cells that a robot can be on a step later. The last is the cell itself. */
  readonly moves: readonly (readonly number[])[];
  /** For a ring's cell, the ring's other cells. */
  readonly ringMates: readonly (readonly number[] | undefined)[];
  readonly slots: Slots;

  constructor(readonly network: Network) {
    const roads = new Roads(network);
    this.size = network.cells.length;
    this.moves = network.cells.map((_, cell) => [...roads.next(cell), cell]);
    const mates = new Array<number[] | undefined>(this.size).fill(undefined);
    for (const ring of network.rings) for (const cell of ring) mates[cell] = ring.filter((it) => it !== cell);
    this.ringMates = mates;
    this.slots = new Slots(network);
  }
}

/** One robot's own view of the map. */
export class Traveller {
  private readonly distance: Int32Array;
  private readonly fromDock: readonly number[];

  /** @param index Its place in the list of jobs. */
  constructor(
    private readonly map: RoadMap,
    readonly job: Job,
    readonly index: number,
    scratch: Int32Array = new Int32Array(map.slots.count),
  ) {
    this.distance = map.slots.distancesTo(job.to, scratch);
    this.fromDock = [job.from, DOCKED];
    if (this.stepsLeft(job.from) < FAR) return;
    const [from, to] = [job.from, job.to].map((cell) => placeName(map.network, cell));
    throw new InputError(`robot ${job.id}: no road leads from ${from} to ${to}`);
  }

  /** Steps from a place to the goal, with the roads empty. */
  stepsLeft(place: number): number {
    if (place < 0) return place === GONE ? 0 : this.stepsLeft(this.job.from) + 1;
    const { slotAhead, movesToSlot } = this.map.slots;
    const { to } = this.job;
    const along = movesToSlot[place] - movesToSlot[to];
    if (along >= 0 && slotAhead[place] === slotAhead[to]) return along;
    return movesToSlot[place] + this.distance[slotAhead[place]];
  }

  /** The places that it can be in a step later. */
  moves(place: number): readonly number[] {
    if (place === GONE || place === this.job.to) return LEAVE;
    return place === DOCKED ? this.fromDock : this.map.moves[place];
  }
}

const LEAVE = [GONE];
