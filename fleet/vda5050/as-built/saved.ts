// What a manager must remember through a kill.
import * as Schema from "effect/Schema";
import { ControllerSnapshot } from "../../../models/as-built/control/snapshot.js";
import { OPTIONAL_FIELDS, VARIANTS, VERSIONS } from "../../../models/io/vda5050-choices.js";
import { Join, Leave, Offers } from "../../accounting/entries.js";
import { Whole } from "../../mqtt/wire.js";
import { Factsheet } from "../factsheet.js";

const { Array: List, Boolean: Flag, Finite, Int, Literals, optional, String: Text, Struct } = Schema;

/** A saved value, as the class that owns it holds it. */
export type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** The order that a vehicle was last sent. Its nodes are counted from 0. */
export const SentOrder = Struct({
  orderId: Text,
  /** The last update, and the nodes from which and up to which it releases. */
  update: Whole,
  from: Whole,
  to: Whole,
  /** The node that the vehicle has reached. */
  at: Whole,
  /** Where the vehicle stood, if that was not on the first node. */
  start: optional(Struct({ x: Finite, y: Finite, mapId: Text })),
  /** Whether the first node has its actions, as the vehicle has not come to it under an order. */
  startsActing: Flag,
  /** Whether the operator has seen to the actions that failed. */
  isResumed: optional(Flag),
  /** The update that the vehicle showed when it was told to cancel the order. No further one may follow. */
  cancelledAt: optional(Whole),
  /** The headings on the first and the last node of the update, for a vehicle that needs one on every node. */
  headings: optional(Schema.Tuple([Finite, Finite])),
  /** The other ids under which it goes to a vehicle that may take no new order, and the order that it showed before. */
  alias: optional(Struct({ orderId: Text, orderUpdateId: Whole, after: Text })),
});
export type SentOrder = typeof SentOrder.Type;

/** How far a vehicle is with the actions of the pickup or drop that it has come to. */
export const SavedWork = Struct({
  /** The indices of those that have finished. */
  finished: List(Whole),
  /** The order that has the others, and the order and the load that the vehicle showed before it. */
  sent: optional(Struct({ orderId: Text, after: Text, hadLoad: optional(Flag) })),
});
export type SavedWork = typeof SavedWork.Type;

export const SavedVehicle = Struct({
  id: Whole,
  agv: Struct({
    manufacturer: Text,
    serialNumber: Text,
    owner: optional(Text),
    dialect: optional(
      Struct({
        vdaVersion: optional(Literals(VERSIONS.map((version) => `${version}.0` as const))),
        variant: optional(Literals(VARIANTS)),
        omit: optional(List(Literals(OPTIONAL_FIELDS))),
      }),
    ),
  }),
  /** An index into the layout's own fleets. */
  fleet: Whole,
  /** Whether the operator has taken it off the floor. */
  isOff: Flag,
  /** How many orders it has been given. */
  orders: Whole,
  order: optional(SentOrder),
  /** The edge on which it was found, until it has reached the end. */
  entry: optional(Whole),
  work: optional(SavedWork),
  /** The last that was heard. It holds until the vehicle sends another. */
  factsheet: optional(Factsheet),
});
export type SavedVehicle = typeof SavedVehicle.Type;

const EndedJob = Struct({
  status: Literals(["done", "dropped", "cancelled"]),
  vehicle: optional(Whole),
  paid: Int,
  got: Int,
  loaded: optional(Flag),
  /** It rises with each job of the owner that ends. */
  serial: Whole,
});
export type EndedJob = typeof EndedJob.Type;

const SavedOwner = Struct({
  name: Text,
  /** What the ledger has of its payments. */
  paid: Int,
  /** By id: its last jobs that are over, and a digest of the message of each of those and of each open one. */
  ended: optional(Schema.Record(Text, EndedJob)),
  digests: optional(Schema.Record(Text, Text)),
  /** Before version 3, those jobs: the id, the vehicle, what it paid, whether it was done, and what it got. */
  recent: optional(List(Schema.Tuple([Whole, Schema.NullOr(Whole), Int, Flag, Schema.optionalKey(Int)]))),
  /** The highest id that has been forgotten. */
  forgotten: Int,
});
export type SavedOwner = typeof SavedOwner.Type;

/** An entry that has no receipt yet. Version 1 kept the owners' ids of the bidders' jobs beside it. */
const Unbooked = Struct({
  entry: Schema.Union([Join, Leave, Offers]),
  jobs: optional(List(Schema.NullOr(Whole))),
});
export type Unbooked = typeof Unbooked.Type;

/** The ids of the places, the two ends of each edge in turn, the fleets, and a digest of the jobs file. */
const SavedLayout = Struct({ nodes: List(Text), ends: List(Whole), fleets: List(Text), jobs: Text });
export type SavedLayout = typeof SavedLayout.Type;

/** The vehicles that the operator has paused by name, and those that were sent `startPause` and may not have gone on. */
const SavedPauses = Struct({ isSitePaused: Flag, byOperator: List(Whole), sent: List(Whole) });
export type SavedPauses = typeof SavedPauses.Type;

export const Saved = Struct({
  fingerprint: Text,
  layout: optional(SavedLayout),
  /** Tells this run's orders from those of any other. */
  run: Text,
  hasStarted: Flag,
  controller: ControllerSnapshot,
  vehicles: List(SavedVehicle),
  owners: List(SavedOwner),
  /** By the name of a vehicle that is where the order does not have it, the places and edges that it blocks. */
  obstacles: List(Schema.Tuple([Text, List(Whole)])),
  /** The pairs of nodes between which the operator has closed the edges. */
  closures: optional(List(Schema.Tuple([Whole, Whole]))),
  pauses: optional(SavedPauses),
  /** The vehicles that are to cancel their orders, and the names of those that were removed while they still reported. */
  stops: optional(List(Whole)),
  removals: optional(List(Text)),
  books: Struct({
    t: Whole,
    /** The last step that the ledger must have closed. */
    booked: optional(Whole),
    unbooked: List(Unbooked),
    /** Whether the ledger may have rebates by the rule of version 1 that the controller does not know of. */
    hasOldRebates: optional(Flag),
  }),
  /** `unlisted` has the vehicles that were off the floor with a job when the trace began, and still are. */
  trace: optional(Struct({ path: Text, t: Int, bytes: Whole, unlisted: optional(List(Whole)) })),
});
export type Saved = typeof Saved.Type;
