import type { Path } from "./plan.js";
import type { RoadMap } from "./road-map.js";

export const NOBODY = -1;

/** Who is where at which step, by the paths entered so far. */
export class ReservationTable {
  /** How much it matters to be in each robot's way. One that weighs 0 is not seen. */
  readonly weights: Int32Array;
  /** For each cell, pairs of a step and a robot. */
  private readonly visits: (number[] | undefined)[];

  constructor(
    private readonly map: RoadMap,
    robots: number,
  ) {
    this.weights = new Int32Array(robots).fill(1);
    this.visits = new Array<number[] | undefined>(map.size).fill(undefined);
  }

  add(robot: number, path: Path): void {
    path.forEach((cell, t) => cell >= 0 && (this.visits[cell] ??= []).push(t, robot));
  }

  remove(robot: number, path: Path): void {
    for (const cell of path) {
      const visits = cell >= 0 ? this.visits[cell] : undefined;
      for (let k = 0; visits && k < visits.length;) {
        if (visits[k + 1] === robot) visits.splice(k, 2);
        else k += 2;
      }
    }
  }

  /** The weightiest robot that forbids being in `place` at step `t`, or `NOBODY`. */
  rival(place: number, t: number): number {
    if (place < 0) return NOBODY;
    const mates = this.map.ringMates[place];
    // Two robots on one lane cell in consecutive steps means that the second drove onto it while it was taken.
    if (!mates) return this.visitor(place, t - 1, t + 1);
    let filling = NOBODY;
    for (const mate of mates) {
      const robot = this.visitor(mate, t, t);
      if (robot === NOBODY) return this.visitor(place, t, t);
      filling = this.weightier(filling, robot);
    }
    return this.weightier(this.visitor(place, t, t), filling);
  }

  /** The weight of that robot. */
  toll(place: number, t: number): number {
    return this.weightOf(this.rival(place, t));
  }

  private visitor(cell: number, first: number, last: number): number {
    const visits = this.visits[cell];
    let found = NOBODY;
    for (let k = 0; visits && k < visits.length; k += 2)
      if (visits[k] >= first && visits[k] <= last) found = this.weightier(found, visits[k + 1]);
    return found;
  }

  private weightier(a: number, b: number): number {
    return this.weightOf(b) > this.weightOf(a) ? b : a;
  }

  private weightOf(robot: number): number {
    return robot === NOBODY ? 0 : this.weights[robot];
  }
}
