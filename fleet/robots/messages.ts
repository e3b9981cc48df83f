// The messages among robots, the clock and the recorder. The manual's page on live runs explains each.
import * as Schema from "effect/Schema";
import { MAX_SLOTS } from "../../kernel/index.js";
import { LANES_AHEAD } from "../../models/simulation/metering.js";
import { Bidder } from "../accounting/entries.js";
import { between, Digest, Flag, reader, Step, Whole } from "../mqtt/wire.js";

/** A lane or cell, or -1 for none. */
export const Index = between(-1, 2 ** 31);
export const Round = Schema.Literals([1, 2]);
const kind = Schema.Literal;

export const laneTopic = (lane: number): string => `lane/${lane}`;
export const ringTopic = (ring: number): string => `ring/${ring}`;
export const probeTopic = (ring: number): string => `probe/${ring}`;
const Place = Schema.String.check(Schema.isPattern(/^(lane|ring)\/\d{1,9}$/));

/** Round 1, on the lane that the robot is on or will leave its ring by. `drives`: if the next cell is empty. */
export const At = Schema.Struct({ kind: kind("at"), t: Step, cell: Whole, next: Index, drives: Flag });
/** Round 2, on a ring. `room` is the guard's limit for an entering robot's exit. */
const Bid = Schema.Struct({ kind: kind("bid"), t: Step, bidder: Bidder, room: Schema.optional(Whole) });
/** Round 2, on a lane: a robot may leave a dock there, and this is its dock's turn. */
const Turn = Schema.Struct({ kind: kind("turn"), t: Step, turn: Whole });
const Depart = Schema.Struct({ kind: kind("depart"), t: Step, go: Schema.Boolean });
/** The robot has left the slot that another is to take. */
const Cleared = Schema.Struct({ kind: kind("cleared"), t: Step });
/** `mark` is a lane that the probe has read, by which it notices a cycle that does not hold `asked`. */
const Probe = Schema.Struct({
  kind: kind("probe"),
  t: Step,
  asked: Whole,
  at: Whole,
  hops: Whole,
  mark: Index,
});
const Answer = Schema.Struct({ kind: kind("answer"), t: Step, asked: Whole, closer: Index });

/** What a robot says on the topic of a lane or ring. */
const Note = Schema.Union([At, Bid, Turn, Depart, Cleared, Probe, Answer]);
export type Note = typeof Note.Type;
export type NoteOf<Kind extends Note["kind"]> = Extract<Note, { kind: Kind }>;
export const readNote = reader(Note);

export interface AddressedNote {
  readonly place: string;
  readonly note: Note;
}

/** What a robot reports to the clock in each round. */
export const Report = Schema.Struct({
  /** Tells this stay in the fleet from an earlier one under the same id. */
  life: Whole,
  t: Step,
  round: Round,
  /** The digest of the one note that it will publish. */
  says: Schema.optional(Schema.Struct({ place: Place, digest: Digest })),
  reads: Schema.Array(Place).check(Schema.isMaxLength(2 * LANES_AHEAD)),
  /** Asks to join at step `t` or later. It is the digest of the map and the rules. */
  joins: Schema.optional(Digest),
  leaves: Flag,
  /** It waits in this dock. `trip` is there for a trip after its first. */
  dock: Schema.optional(Schema.Struct({ cell: Whole, trip: Schema.optional(Whole) })),
  overdue: Flag,
  broken: Flag,
});
export type Report = typeof Report.Type;
export const readReport = reader(Report);

/** With more robots than this on each lane that a robot reads, its seal would not fit in a message. */
export const MOST_ON_A_LANE = 350 - MAX_SLOTS;

/** The clock's message that a round is complete. It lists every robot that publishes at each place that this robot reads. */
const Seal = Schema.Struct({
  kind: kind("seal"),
  life: Whole,
  t: Step,
  round: Round,
  voices: Schema.Record(Schema.String, Schema.Array(Schema.Tuple([Whole, Digest]))),
  admitted: Flag,
  /** For the robot that came first to its dock: how many docks have had a front robot for longer. */
  turn: Schema.optional(Whole),
  anyOverdue: Flag,
  anyBroken: Flag,
});
export type Seal = typeof Seal.Type;

const FromClock = Schema.Union([
  Seal,
  /** The robot has left the fleet, or the run is over. */
  Schema.Struct({ kind: kind("end"), life: Whole }),
  Schema.Struct({ kind: kind("refused"), life: Whole, reason: Schema.String.check(Schema.isMaxLength(400)) }),
]);
export type FromClock = typeof FromClock.Type;
export const readFromClock = reader(FromClock);

/** The fields of a `Robot` that change during a trip. */
export const Figures = Schema.Struct({
  cell: Index,
  leg: Whole,
  departedAt: Whole,
  arrivedAt: Whole,
  waited: Whole,
  stood: Whole,
  longestStand: Whole,
  barred: Schema.Boolean,
  lifted: Schema.Boolean,
  value: Schema.Number,
  paid: Schema.Int,
});

/** A robot's report to the recorder of its state after step `t`. `turn` is there if it took the road then. */
export const Status = Schema.Struct({ t: Step, figures: Figures, turn: Schema.optional(Whole) });
export type Status = typeof Status.Type;
export const readStatus = reader(Status);

/** The recorder's next job for a robot that docked at step `t`. */
const Dispatch = Schema.Struct({ t: Step, trip: Whole, to: Whole });
export type Dispatch = typeof Dispatch.Type;
export const readDispatch = reader(Dispatch);

/** The recorder has written down step `t`. The clock sends the last one back once the ledger is closed. */
export const readPass = reader(Schema.Struct({ t: Whole, over: Flag }));

/** A flag as messages carry it: there when true, and left out otherwise. */
export const flag = (value: boolean): true | undefined => value || undefined;
