import type { Network } from "../network/network.js";

export const FAR = 2 ** 28;

/** The slots of all rings, in one numbering. Routes branch only at slots, so a table of distances needs no lane cell. */
export class Slots {
  readonly count: number;
  /** For each cell, the slot that it is or that its lane leads onto, and the moves to there. */
  readonly slotAhead: Int32Array;
  readonly movesToSlot: Int32Array;
  /** The slots that lead to slot `s`, round the ring at `2s` and by a lane at `2s + 1`, and the moves from them. */
  private readonly behind: Int32Array;
  private readonly moves: Int32Array;
  /** Dial's queue: for each distance, modulo their number, a list of links that is threaded through `later`. */
  private readonly buckets: Int32Array;
  private readonly later: Int32Array;

  constructor({ cells, rings, lanes }: Network) {
    const slotAhead = (this.slotAhead = new Int32Array(cells.length));
    this.movesToSlot = new Int32Array(cells.length);
    rings.flat().forEach((cell, slot) => (slotAhead[cell] = slot));
    this.count = rings.flat().length;
    this.behind = new Int32Array(2 * this.count).fill(-1);
    this.moves = new Int32Array(2 * this.count).fill(1);
    this.later = new Int32Array(2 * this.count);
    for (const ring of rings)
      ring.forEach((cell, i) => (this.behind[2 * slotAhead[ring[(i + 1) % ring.length]]] = slotAhead[cell]));
    for (const { from, cells: chain, to } of lanes) {
      this.behind[2 * slotAhead[to] + 1] = slotAhead[from];
      this.moves[2 * slotAhead[to] + 1] = chain.length + 1;
      chain.forEach((cell, i) => {
        slotAhead[cell] = slotAhead[to];
        this.movesToSlot[cell] = chain.length - i;
      });
    }
    const longest = this.moves.reduce((a, b) => Math.max(a, b));
    this.buckets = new Int32Array(2 ** Math.ceil(Math.log2(longest + 1))).fill(-1);
  }

  /** Fills `distance` with the moves from each slot to `goal`, which is a lane cell. */
  distancesTo(goal: number, distance: Int32Array): Int32Array {
    const { behind, moves, buckets, later } = this;
    const mask = buckets.length - 1;
    const lane = 2 * this.slotAhead[goal] + 1;
    let now = moves[lane] - this.movesToSlot[goal];
    distance.fill(FAR)[behind[lane]] = now;
    later[(buckets[now & mask] = lane)] = -1;
    for (let queued = 1; queued > 0; now++) {
      for (let link = buckets[now & mask]; link >= 0; link = later[link]) {
        queued--;
        const slot = behind[link];
        if (distance[slot] < now) continue;
        for (let k = 2 * slot; k < 2 * slot + 2 && behind[k] >= 0; k++) {
          const total = now + moves[k];
          if (total >= distance[behind[k]]) continue;
          distance[behind[k]] = total;
          later[k] = buckets[total & mask];
          buckets[total & mask] = k;
          queued++;
        }
      }
      buckets[now & mask] = -1;
    }
    return distance;
  }
}
