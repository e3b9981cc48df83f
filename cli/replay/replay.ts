// A recording, unpacked and indexed. The page draws from this, and it needs no browser.
import type { HeldAuction } from "../../models/simulation/auction-record.js";
import { NumberReader, splitRecording } from "./numbers.js";
import { readAuction, readTrip } from "./recording.js";
import type { Facts, RecordedRobot, RecordedTrip, Stoppage } from "./recording.js";

export const OFF_ROAD = -1;

/** Where a trip's robot is after step `t`. */
export const cellAt = ({ first, cells }: RecordedTrip, t: number): number =>
  t >= first && t - first < cells.length ? cells[t - first] : OFF_ROAD;

/** The state after one step. */
export interface Moment {
  readonly t: number;
  /** The trips that are on the road after the step, or were before it. */
  readonly trips: readonly RecordedTrip[];
  /** A robot on its goal's cell counts as arrived instead, unless it will set out again. */
  readonly onRoad: number;
  /** How many robots wait to set out, by their dock's cell. */
  readonly docked: ReadonlyMap<number, number>;
  readonly arrived: number;
  /** By robot: those that missed this step. */
  readonly broken: ReadonlyMap<number, Stoppage>;
  readonly lifted: readonly Stoppage[];
  /** The rings at which money changed hands. */
  readonly paidAt: readonly number[];
}

/** Steps that robots stood, over the whole run, by cell. A robot's own breakdown is not waiting. */
export interface Waits {
  readonly road: Float64Array;
  readonly dock: Float64Array;
}

export class Replay {
  readonly facts: Facts;
  readonly trips: RecordedTrip[] = [];
  readonly robots: ReadonlyMap<number, RecordedRobot>;
  private readonly numbers: Uint8Array;
  /** Step t's auctions run from `offsets[t]` to `offsets[t + 1]`. */
  private readonly offsets: number[] = [];
  /** The auctions in which somebody paid, or one robot moved while another stood that was not barred. */
  private readonly contests: { t: number; ring: number }[] = [];

  constructor(bytes: Uint8Array) {
    const { facts, numbers } = splitRecording(bytes);
    this.facts = facts as Facts;
    this.robots = new Map(this.facts.robots.map((robot) => [robot.id, robot]));
    this.numbers = numbers;
    const reader = new NumberReader(this.numbers);
    while (this.trips.length < this.facts.trips) this.trips.push(readTrip(reader));
    while (!reader.isDone) {
      const { offset } = reader;
      const { t, ring, auction, outcome } = readAuction(reader, () => undefined);
      while (this.offsets.length <= t) this.offsets.push(offset);
      const hasLoser =
        outcome.go.includes(true) && auction.bidders.some(({ barred }, i) => !barred && !outcome.go[i]);
      if (hasLoser || outcome.pay.some((amount) => amount !== 0)) this.contests.push({ t, ring });
    }
    while (this.offsets.length <= this.facts.steps + 1) this.offsets.push(reader.offset);
  }

  auctionsAt(t: number): HeldAuction[] {
    const reader = new NumberReader(this.numbers, this.offsets[t]);
    const held: HeldAuction[] = [];
    while (reader.offset < this.offsets[t + 1])
      held.push(readAuction(reader, (id) => this.robots.get(id)?.owner));
    return held;
  }

  /** The nearest contested auction after step `t`, or before it; at one ring, or at any. */
  contest(t: number, direction: 1 | -1, ring?: number): { t: number; ring: number } | undefined {
    const fits = (it: { t: number; ring: number }): boolean =>
      direction * (it.t - t) > 0 && it.ring === (ring ?? it.ring);
    return direction > 0 ? this.contests.find(fits) : this.contests.findLast(fits);
  }

  moment(t: number): Moment {
    const trips: RecordedTrip[] = [];
    const docked = new Map<number, number>();
    let [onRoad, arrived] = [0, 0];
    for (const trip of this.trips) {
      const { from, start, first, cells } = trip;
      const last = first + cells.length - 1;
      if (t >= start && t < first) docked.set(from, (docked.get(from) ?? 0) + 1);
      if (t >= first && t <= last + 1) trips.push(trip);
      const isHome = trip.arrived && t >= last;
      if (isHome) arrived++;
      if (t >= first && t <= last && (!isHome || this.facts.isContinuous)) onRoad++;
    }
    const begun = this.facts.stoppages.filter(({ first }) => first <= t);
    const broken = new Map(begun.filter(({ last }) => t <= last).map((it) => [it.robot, it]));
    const lifted = begun.filter(({ lift, last }) => lift && last <= t);
    const paid = this.auctionsAt(t).filter(({ outcome }) => outcome.pay.some((amount) => amount !== 0));
    return { t, trips, onRoad, docked, arrived, broken, lifted, paidAt: paid.map(({ ring }) => ring) };
  }

  waits(): Waits {
    const { network, stoppages, steps } = this.facts;
    const [road, dock] = [0, 1].map(() => new Float64Array(network.cells.length));
    for (const { from, start, first, cells } of this.trips) {
      dock[from] += Math.max(0, first - 1 - start);
      for (let i = 1; i < cells.length; i++) if (cells[i] === cells[i - 1]) road[cells[i]]++;
    }
    // A robot that is lifted off is on no cell after its last step, so that one was not counted.
    for (const { cell, first, last, lift } of stoppages)
      road[cell] -= Math.min(steps, lift ? last - 1 : last) - first + 1;
    return { road, dock };
  }

  /** In a gridlock, the step after which none of the waiting robots moved again. */
  lockedAt(): number | undefined {
    const { waiting, steps } = this.facts;
    if (!waiting) return undefined;
    const ids = new Set(waiting.map(({ robot }) => robot));
    let latest = ids.size > 0 ? 0 : steps;
    for (const trip of this.trips) {
      const cell = cellAt(trip, steps);
      if (cell === OFF_ROAD || !ids.has(trip.robot)) continue;
      let since = steps;
      while (cellAt(trip, since - 1) === cell) since--;
      latest = Math.max(latest, since);
    }
    return latest;
  }
}
