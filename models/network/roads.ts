import { MAX_SLOTS, MIN_SLOTS } from "../../kernel/index.js";
import { InputError, requireWhole } from "../io/input-error.js";
import type { Network } from "./network.js";

export const NONE = -1;

/** A network, checked and indexed by cell. An entry that does not apply is `NONE`. */
export class Roads {
  readonly ringOf: Int32Array;
  readonly laneOf: Int32Array;
  /** A ring cell's slot, or a lane cell's distance from the lane's first. */
  readonly placeOf: Int32Array;
  /** The next cell along the lane or round the ring. */
  readonly ahead: Int32Array;
  /** The lane that leaves from a ring cell. */
  readonly laneOut: Int32Array;
  /** The lane cell that leads onto a ring cell. */
  readonly feeder: Int32Array;
  /** By lane: its first cell, and the slot that it leaves from. By ring: its first slot's cell, and its size. */
  readonly firstCell: Int32Array;
  readonly exitSlot: Int32Array;
  readonly firstSlot: Int32Array;
  readonly slots: Int32Array;

  constructor(readonly network: Network) {
    const { cells, rings, lanes, docks } = network;
    const table = (): Int32Array => new Int32Array(cells.length).fill(NONE);
    this.ringOf = table();
    this.laneOf = table();
    this.placeOf = table();
    this.ahead = table();
    this.laneOut = table();
    this.feeder = table();

    rings.forEach((ring, r) => {
      requireWhole(`ring ${r}, number of slots`, ring.length, MIN_SLOTS, MAX_SLOTS);
      this.lay(`ring ${r}`, ring, ring[0]);
      for (const cell of ring) this.ringOf[cell] = r;
    });
    lanes.forEach(({ from, cells: chain, to }, l) => {
      if (chain.length < 2) throw new InputError(`lane ${l}: expected at least 2 cells, got ${chain.length}`);
      for (const end of [from, to])
        if (!(this.ringOf[end] >= 0))
          throw new InputError(`lane ${l}: its end, cell ${end}, is not in a ring`);
      if (this.laneOut[from] !== NONE)
        throw new InputError(`lane ${l}: another lane leaves from cell ${from}`);
      if (this.feeder[to] !== NONE) throw new InputError(`lane ${l}: another lane leads onto cell ${to}`);
      this.lay(`lane ${l}`, chain, to);
      for (const cell of chain) this.laneOf[cell] = l;
      this.laneOut[from] = l;
      this.feeder[to] = chain[chain.length - 1];
    });
    cells.forEach(({ x, y }, cell) => {
      if (this.ahead[cell] === NONE) throw new InputError(`cell ${cell}: it is in no ring and no lane`);
      if (!Number.isFinite(x) || !Number.isFinite(y))
        throw new InputError(`cell ${cell}: x and y must be numbers`);
    });
    docks.forEach(({ cell }, d) => {
      if (!(this.laneOf[cell] >= 0)) throw new InputError(`dock ${d}: cell ${cell} is not on a lane`);
    });
    this.firstCell = new Int32Array(lanes.map((lane) => lane.cells[0]));
    this.exitSlot = new Int32Array(lanes.map(({ from }) => this.placeOf[from]));
    this.firstSlot = new Int32Array(rings.map((ring) => ring[0]));
    this.slots = new Int32Array(rings.map(({ length }) => length));
  }

  private lay(name: string, chain: readonly number[], end: number): void {
    chain.forEach((cell, place) => {
      if (this.ahead[cell] === undefined) throw new InputError(`${name}: there is no cell ${cell}`);
      if (this.ahead[cell] !== NONE) throw new InputError(`${name}: cell ${cell} is used twice`);
      this.ahead[cell] = chain[place + 1] ?? end;
      this.placeOf[cell] = place;
    });
  }

  /** The cells that a robot can drive to from `cell`. */
  next(cell: number): number[] {
    const lane = this.laneOut[cell];
    return lane === NONE ? [this.ahead[cell]] : [this.ahead[cell], this.firstCell[lane]];
  }
}
