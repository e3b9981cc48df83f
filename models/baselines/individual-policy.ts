import type { Traveller } from "./road-map.js";
import type { ReservationTable } from "./reservation-table.js";

/** What a robot does in M* while it is in no collision set: it takes the shortest way with the lowest toll. */
export class IndividualPolicy {
  private readonly tolls = new Map<number, number>();

  constructor(
    readonly robot: Traveller,
    private readonly table: ReservationTable,
    private readonly cells: number,
  ) {}

  /** The steps that a move loses against a shortest way. */
  delay(place: number, next: number): number {
    const left = this.robot.stepsLeft(place);
    return left === 0 ? 0 : this.robot.stepsLeft(next) + 1 - left;
  }

  /** Where it goes from `place` at step `t`. */
  next(place: number, t: number): number {
    const moves = this.robot.moves(place);
    // The last move is to stand, so only a cell with three has a choice of ways.
    if (moves.length < 3 || this.delay(place, moves[1]) > 0) return moves[0];
    if (this.delay(place, moves[0]) > 0) return moves[1];
    const toll = this.tollFrom(moves[0], t + 1);
    return toll === 0 || toll <= this.tollFrom(moves[1], t + 1) ? moves[0] : moves[1];
  }

  /** The toll of being in `place` at step `t`, and of following the policy from there. */
  tollFrom(place: number, t: number): number {
    if (this.robot.stepsLeft(place) === 0) return this.table.toll(place, t);
    const key = t * (this.cells + 1) + place;
    let toll = this.tolls.get(key);
    if (toll === undefined)
      this.tolls.set(key, (toll = this.table.toll(place, t) + this.tollFrom(this.next(place, t), t + 1)));
    return toll;
  }
}
