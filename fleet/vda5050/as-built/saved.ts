// What a manager must remember through a kill. Each line of its journal holds all of it, and the last one counts.
import * as Schema from "effect/Schema";
import { OrderSnapshot } from "../../../models/as-built/order/snapshot.js";
import { OPTIONAL_FIELDS, VARIANTS, VERSIONS } from "../../../models/io/vda5050-choices.js";
import { Join, Leave, Offers } from "../../accounting/entries.js";
import { Whole } from "../../mqtt/wire.js";

export const JOURNAL_FORMAT = "sparcas-as-built-journal";
/** Version 2 added optional keys only. A release that ignored them would book wrong entries. */
export const JOURNAL_VERSION = 2;

const { Array: List, Boolean: Flag, Finite, Int, Literals, optional, String: Text, Struct } = Schema;

/** A saved value, as the class that owns it holds it. */
export type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

const OpenJob = Struct({
  /** The owner's number for it. A job of the jobs file, or a random one, has none. */
  id: optional(Whole),
  /** A place to drive to first. */
  via: optional(Whole),
  to: Whole,
  weight: Finite,
  dwell: Whole,
  start: optional(Whole),
  paid: Int,
  /** What it has been paid for giving way. */
  got: optional(Int),
  /** Once it is begun: the step at which it could set out, and the steps that it would take on an empty floor. */
  begun: optional(Struct({ at: Whole, shortest: Whole })),
});
export type OpenJob = typeof OpenJob.Type;

/** The order that a vehicle was last sent. Its nodes are counted from 0. */
const SentOrder = Struct({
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
  isForgiven: optional(Flag),
});
export type SentOrder = typeof SentOrder.Type;

const SavedVehicle = Struct({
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
  fleet: Whole,
  /** Whether the operator has taken it off the floor, and whether the ledger counts it in the fleet. */
  isOff: Flag,
  hasJoined: Flag,
  /** How many orders it has been given, and how many jobs of the file or random ones. */
  orders: Whole,
  taken: Whole,
  /** What its bids have won, what it has paid, and what the ledger has given back. */
  value: Finite,
  paid: Int,
  rebate: Int,
  /** The step at which its last dwell ends. */
  freeAt: Whole,
  order: optional(SentOrder),
  /** The edge on which it was found, until it has reached the end. */
  entry: optional(Whole),
  jobs: List(OpenJob),
});
export type SavedVehicle = typeof SavedVehicle.Type;

const SavedOwner = Struct({
  name: Text,
  /** What the ledger has of its payments. */
  paid: Int,
  /** Its last jobs that are over: the id, the vehicle, what it paid, whether it was done, and what it got. */
  recent: List(Schema.Tuple([Whole, Whole, Int, Flag, Schema.optionalKey(Int)])),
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

const Totals = Struct({ drawn: Whole, arrived: Whole, dropped: Whole, lifted: Whole });
export type Totals = typeof Totals.Type;

const Sums = List(Finite).check(Schema.isMinLength(5));
const SavedTally = Struct({
  counts: Schema.Tuple([Whole, Whole, Whole, Whole]),
  lost: List(Schema.Tuple([Whole, Whole])),
  all: Sums,
  named: List(Schema.Tuple([Whole, Sums])),
  classes: List(Schema.Tuple([Text, Sums])),
  owners: List(Schema.Tuple([Text, Sums])),
});

export const Saved = Struct({
  fingerprint: Text,
  /** Tells this run's orders from those of any other. */
  run: Text,
  hasStarted: Flag,
  keeper: OrderSnapshot,
  vehicles: List(SavedVehicle),
  owners: List(SavedOwner),
  /** By the name of a vehicle that is where the order does not have it, the places and edges that it blocks. */
  obstacles: List(Schema.Tuple([Text, List(Whole)])),
  books: Struct({ t: Whole, unbooked: List(Unbooked) }),
  totals: Totals,
  tally: SavedTally,
  trace: optional(Struct({ path: Text, t: Int, bytes: Whole })),
});
export type Saved = typeof Saved.Type;
