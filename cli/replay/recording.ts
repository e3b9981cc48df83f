// What a page holds of a run. It is read only by the script that is in the same page, so it has no version.
import type { Bidder, Move } from "../../kernel/index.js";
import type { Network } from "../../models/network/network.js";
import type { Wait } from "../../models/results/summary.js";
import type { HeldAuction } from "../../models/simulation/auction-record.js";
import type { DockRule } from "../../models/simulation/driving.js";
import type { NumberReader, NumberWriter } from "./numbers.js";

export interface RecordedRobot {
  readonly id: number;
  readonly name?: string;
  /** Its class, or else its weight. */
  readonly kind: string;
  readonly owner?: string;
}

/** A breakdown as it happened: the robot misses the steps from `first` to `last`. */
export interface Stoppage {
  readonly robot: number;
  readonly cell: number;
  readonly first: number;
  readonly last: number;
  /** It is lifted off at step `last`. */
  readonly lift: boolean;
}

/** The part that is stored as JSON. */
export interface Facts {
  /** The layout file's name, if there is one. */
  readonly layout?: string;
  readonly mechanism: string;
  /** A user's module may bear any name, a built-in one too. */
  readonly isBuiltIn: boolean;
  readonly headline: string;
  readonly steps: number;
  readonly isContinuous: boolean;
  readonly network: Network;
  readonly robots: readonly RecordedRobot[];
  readonly stoppages: readonly Stoppage[];
  /** By a dock's cell, the rule that kept its front robot off a clear cell, at each step at which that rule changes. */
  readonly dockHolds: Readonly<
    Record<number, readonly (readonly [since: number, rule: DockRule])[] | undefined>
  >;
  /** In a gridlock, as in the summary. */
  readonly waiting?: readonly Wait[];
  /** How many trips the numbers begin with. The auctions follow, in the order of their steps. */
  readonly trips: number;
}

export interface RecordedTrip {
  /** The robot's id. */
  readonly robot: number;
  readonly from: number;
  readonly to: number;
  readonly start: number;
  /** The step at which it took the road, or one after the run's last if it never did. */
  readonly first: number;
  /** Whether the last of its cells is its goal, reached. */
  readonly arrived: boolean;
  /** Its cell after step `first`, and after each later step that it was on the road. */
  readonly cells: ArrayLike<number>;
}

export function writeTrip(out: NumberWriter, trip: RecordedTrip): void {
  const { robot, from, to, start, first, arrived, cells } = trip;
  out.put(robot, from, to, start, first - start, Number(arrived), cells.length);
  for (let i = 0; i < cells.length; i++) out.put(cells[i] - (i > 0 ? cells[i - 1] : from));
}

const takeSome = (numbers: NumberReader, count: number): number[] => {
  const taken: number[] = [];
  while (taken.length < count) taken.push(numbers.take());
  return taken;
};

export function readTrip(numbers: NumberReader): RecordedTrip {
  const [robot, from, to, start, delay, arrived, length] = takeSome(numbers, 7);
  const cells = takeSome(numbers, length);
  for (let i = 0; i < length; i++) cells[i] += i > 0 ? cells[i - 1] : from;
  return { robot, from, to, start, first: start + delay, arrived: arrived === 1, cells };
}

const MOVES: readonly Move[] = ["enter", "circle", "leave"];

/** Owners are left out, since each robot has one for the whole run. */
export function writeAuction(out: NumberWriter, { t, ring, auction, outcome }: HeldAuction): void {
  const { slots, bidders, room = [] } = auction;
  out.put(t, ring, slots, room.length, ...room, bidders.length);
  bidders.forEach(({ id, move, slot, bid, barred, exit = -1 }, i) => {
    const flags = 4 * MOVES.indexOf(move) + (barred ? 2 : 0) + (outcome.go[i] ? 1 : 0);
    out.put(id, flags, slot, exit, bid, outcome.pay[i]);
  });
}

export function readAuction(numbers: NumberReader, ownerOf: (id: number) => string | undefined): HeldAuction {
  const [t, ring, slots, rooms] = takeSome(numbers, 4);
  const room = rooms > 0 ? takeSome(numbers, rooms) : undefined;
  const bidders: Bidder[] = [];
  const go: boolean[] = [];
  const pay: number[] = [];
  for (let left = numbers.take(); left > 0; left--) {
    const [id, flags, slot, exit, bid, paid] = takeSome(numbers, 6);
    const barred = flags & 2 ? true : undefined;
    const move = MOVES[flags >> 2];
    bidders.push({ id, move, slot, bid, barred, exit: exit < 0 ? undefined : exit, owner: ownerOf(id) });
    go.push((flags & 1) === 1);
    pay.push(paid);
  }
  return { t, ring, auction: { slots, bidders, room }, outcome: { go, pay } };
}
