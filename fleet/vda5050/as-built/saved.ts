// What a manager must remember through a kill.
import * as Schema from "effect/Schema";
import { ControllerSnapshot } from "../../../models/as-built/control/snapshot.js";
import { OPTIONAL_FIELDS, VARIANTS, VERSIONS } from "../../../models/io/vda5050-choices.js";
import { Join, Leave, Offers } from "../../accounting/entries.js";
import { Whole } from "../../mqtt/wire.js";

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
});
export type SavedVehicle = typeof SavedVehicle.Type;

const SavedOwner = Struct({
  name: Text,
  /** What the ledger has of its payments. */
  paid: Int,
  /** Its last jobs that are over: the id, the vehicle, what it paid, whether it was done, and what it got. */
  recent: List(Schema.Tuple([Whole, Schema.NullOr(Whole), Int, Flag, Schema.optionalKey(Int)])),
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

export const Saved = Struct({
  fingerprint: Text,
  /** Tells this run's orders from those of any other. */
  run: Text,
  hasStarted: Flag,
  controller: ControllerSnapshot,
  vehicles: List(SavedVehicle),
  owners: List(SavedOwner),
  /** By the name of a vehicle that is where the order does not have it, the places and edges that it blocks. */
  obstacles: List(Schema.Tuple([Text, List(Whole)])),
  books: Struct({
    t: Whole,
    unbooked: List(Unbooked),
    /** Whether the ledger may have rebates by the rule of version 1 that the controller does not know of. */
    hasOldRebates: optional(Flag),
  }),
  trace: optional(Struct({ path: Text, t: Int, bytes: Whole })),
});
export type Saved = typeof Saved.Type;
