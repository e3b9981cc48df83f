// The baselines' rules of movement are the trace checker's, and no more. A robot waits in its dock as long as it
// likes, and then stands or drives along any road. No two share a cell, a lane cell is entered only if it was empty
// before the step, and no ring is ever full. The guard, metering, dock queues and fixed routes do not bind them.
import { InputError } from "../input-error.js";
import type { Job } from "../jobs.js";
import { placeName, type Network } from "../network.js";
import { Roads } from "../roads.js";

/** A place is a cell, or one of these: in the dock before the trip, and in the dock after it. */
export const DOCKED = -1;
export const GONE = -2;

const FAR = 2 ** 28;

/** A network as the planners search it, cell by cell. */
export class RoadMap {
  readonly size: number;
  /** From each cell, the cells that a robot can be on a step later. The last is the cell itself. */
  readonly moves: readonly (readonly number[])[];
  /** For a ring's cell, the ring's other cells. */
  readonly ringMates: readonly (readonly number[] | undefined)[];
  /** The one or two cells that lead to cell `c` are at `2c` and `2c + 1`. */
  private readonly behind: Int32Array;
  private readonly queue: Int32Array;

  constructor(readonly network: Network) {
    const roads = new Roads(network);
    this.size = network.cells.length;
    this.moves = network.cells.map((_, cell) => [...roads.next(cell), cell]);
    const mates = new Array<number[] | undefined>(this.size).fill(undefined);
    for (const ring of network.rings) for (const cell of ring) mates[cell] = ring.filter((it) => it !== cell);
    this.ringMates = mates;
    this.behind = new Int32Array(2 * this.size).fill(-1);
    this.moves.forEach((moves, cell) => {
      for (const next of moves.slice(0, -1))
        this.behind[2 * next + (this.behind[2 * next] < 0 ? 0 : 1)] = cell;
    });
    this.queue = new Int32Array(this.size);
  }

  /** Fills `distance` with the moves from each cell to `goal`. */
  distancesTo(goal: number, distance: Int32Array): Int32Array {
    const { behind, queue } = this;
    distance.fill(FAR);
    distance[(queue[0] = goal)] = 0;
    for (let read = 0, write = 1; read < write; read++) {
      const cell = queue[read];
      for (let k = 2 * cell; k < 2 * cell + 2 && behind[k] >= 0; k++)
        if (distance[behind[k]] === FAR) distance[(queue[write++] = behind[k])] = distance[cell] + 1;
    }
    return distance;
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
    scratch: Int32Array = new Int32Array(map.size),
  ) {
    this.distance = map.distancesTo(job.to, scratch);
    this.fromDock = [job.from, DOCKED];
    if (this.distance[job.from] < FAR) return;
    const [from, to] = [job.from, job.to].map((cell) => placeName(map.network, cell));
    throw new InputError(`robot ${job.id}: no road leads from ${from} to ${to}`);
  }

  /** Steps from a place to the goal, with the roads empty. */
  stepsLeft(place: number): number {
    if (place >= 0) return this.distance[place];
    return place === GONE ? 0 : this.distance[this.job.from] + 1;
  }

  /** The places that it can be in a step later. */
  moves(place: number): readonly number[] {
    if (place === GONE || place === this.job.to) return LEAVE;
    return place === DOCKED ? this.fromDock : this.map.moves[place];
  }
}

const LEAVE = [GONE];
