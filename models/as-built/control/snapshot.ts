// What a controller must remember, as plain JSON. It holds facts and the kernel's order, and nothing of the searches.
import * as Schema from "effect/Schema";
import { decoder } from "../../io/decode.js";
import { SavedRoute } from "../order/snapshot.js";
import { TRAFFIC_RULES } from "../order/traffic-rule.js";
import { CLASSES } from "./summary.js";
import type { StoredWait, VehicleState } from "./vehicle.js";

export const SNAPSHOT_FORMAT = "sparcas-controller";

const { Array: List, Boolean: Flag, Finite, Int, optional, Struct } = Schema;
const Whole = Int.check(Schema.isGreaterThanOrEqualTo(0));

const Text = Schema.String;
const Actions = optional(List(Schema.Unknown));
const transportFields = {
  owner: optional(Text),
  requestedAt: Whole,
  pick: Whole,
  fromActions: Actions,
  toActions: Actions,
};

const PooledTransport = Struct({
  ...transportFields,
  id: optional(Whole),
  vehicles: optional(List(Whole)),
  from: List(Whole),
  to: List(Whole),
  weight: Finite,
  drop: Whole,
});

export const SavedJob = Struct({
  id: optional(Whole),
  number: optional(Whole),
  via: optional(Whole),
  to: Whole,
  weight: Finite,
  dwell: Whole,
  start: optional(Whole),
  loaded: optional(Flag),
  transport: optional(Struct(transportFields)),
  paid: Int,
  got: Int,
  begun: optional(Struct({ at: Whole, shortest: Whole })),
});

const delayFields = { arrived: Whole, travel: Finite, shortest: Finite, weighted: Finite, longest: Finite };

const SavedWait = Struct({
  waitsFor: Whole,
  cause: Schema.Literals([
    "yielded",
    "not-taken",
    "there-first",
    "planned-first",
    "replanned",
    "fitted-in",
    "gives-way",
    "is-given-way",
    "together",
    "put-off",
    "occupied",
    "unknown",
  ]),
  traffic: optional(Schema.Literals(TRAFFIC_RULES)),
});

const SavedVehicle = Struct({
  id: Whole,
  isInFleet: Flag,
  isHeld: Flag,
  isRemoved: optional(Flag),
  open: List(SavedJob),
  busy: optional(Struct({ loaded: Whole, empty: Whole, waiting: Whole })),
  taken: Whole,
  drawn: Whole,
  lastGoal: Whole,
  freeAt: Whole,
  lastDone: optional(Whole),
  keepsLoad: optional(Flag),
  noOffersUntil: optional(Whole),
  totals: Struct({ given: Whole, paying: Whole, value: Finite, paid: Int, rebated: Int, ...delayFields }),
  /** While it is in the passing order. */
  route: optional(SavedRoute),
  wait: optional(SavedWait),
});

/** All that a controller needs to go on, given the same options. Its size does not grow with the jobs done. */
export const ControllerSnapshot = Struct({
  format: Schema.Literal(SNAPSHOT_FORMAT),
  version: Schema.Literal(1),
  now: Whole,
  closed: List(Whole),
  blocked: List(Whole),
  randomJobs: Whole,
  counts: Struct({
    auctions: Whole,
    dropped: Whole,
    cancelled: optional(Whole),
    lifted: Whole,
    longestWait: Whole,
    firstJobAt: optional(Whole),
    classes: List(Struct(delayFields)).check(
      Schema.isMinLength(CLASSES.length),
      Schema.isMaxLength(CLASSES.length),
    ),
    lost: Schema.Record(Schema.String, Whole),
  }),
  vehicles: List(SavedVehicle),
  /** By a number that rises with each request. */
  pool: optional(Schema.Record(Text, PooledTransport)),
  transports: optional(
    Struct({
      from: optional(Whole),
      owners: List(
        Struct({
          owner: optional(Text),
          requested: Whole,
          done: Whole,
          leadSteps: Whole,
          leads: Schema.Record(Text, Whole),
        }),
      ),
    }),
  ),
});
export type ControllerSnapshot = typeof ControllerSnapshot.Type;

/** @throws InputError that names the key, if a stored value is no snapshot of a known version. */
export const checkedSnapshot = decoder(ControllerSnapshot, "ignore");

type SavedVehicle = typeof SavedVehicle.Type;

/** A copy that later calls do not change. */
export function savedVehicle(vehicle: VehicleState, route?: SavedRoute, wait?: StoredWait): SavedVehicle {
  const { id, isInFleet, isHeld, isRemoved, open, busy, taken, drawn, lastGoal, freeAt, totals } = vehicle;
  return {
    id,
    isInFleet,
    isHeld,
    isRemoved,
    open: [...open],
    busy: { ...busy },
    taken,
    drawn,
    lastGoal,
    freeAt,
    lastDone: vehicle.lastDone,
    keepsLoad: vehicle.keepsLoad,
    noOffersUntil: vehicle.noOffersUntil,
    totals: { ...totals },
    route,
    wait,
  };
}

export function restoreVehicle(
  vehicle: VehicleState,
  { route, wait, open, totals, busy, ...saved }: SavedVehicle,
): void {
  const released = route?.edges.slice(0, route.released) ?? [];
  Object.assign(vehicle, saved, { open: [...open], place: route?.place, released, restoredWait: wait });
  Object.assign(vehicle.totals, totals);
  Object.assign(vehicle.busy, busy);
}
