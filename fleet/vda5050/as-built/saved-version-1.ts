// Version 1 of the journal, and how it becomes today's state.
import * as Schema from "effect/Schema";
import {
  SavedJob,
  SNAPSHOT_FORMAT,
  type ControllerSnapshot,
} from "../../../models/as-built/control/snapshot.js";
import { CLASSES, type DelayTotals } from "../../../models/as-built/control/summary.js";
import type { SavedRoute } from "../../../models/as-built/order/snapshot.js";
import { InputError } from "../../../models/io/input-error.js";
import { Ledger, type Payer } from "../../../models/simulation/ledger.js";
import { chargesOf } from "../../accounting/entries.js";
import { Whole } from "../../mqtt/wire.js";
import { Saved, SavedVehicle, SentOrder } from "./saved.js";

const { Array: List, Boolean: Flag, Finite, Int, optional, String: Text, Struct, Tuple } = Schema;

const Vehicle = Struct({
  ...SavedVehicle.fields,
  order: optional(Struct({ ...SentOrder.fields, isForgiven: optional(Flag) })),
  hasJoined: Flag,
  taken: Whole,
  value: Finite,
  paid: Int,
  /** As of the last receipt. */
  rebate: Int,
  freeAt: Whole,
  jobs: List(Struct({ ...SavedJob.fields, got: optional(Int) })),
});

const Robot = Struct({
  id: Whole,
  route: Struct({
    moves: List(Struct({ edge: Int, place: Int, start: Int })).check(Schema.isMinLength(1)),
    goal: Int,
  }),
  released: Int,
  held: Flag,
  putBack: Int,
});

/** The jobs, their steps, their steps on an empty floor, their weighted delay and the longest delay. */
const Sums = List(Finite).check(Schema.isMinLength(5));

export const SavedVersion1 = Struct({
  fingerprint: Text,
  run: Text,
  hasStarted: Flag,
  keeper: Struct({ now: Whole, closed: List(Whole), blocked: List(Whole), robots: List(Robot) }),
  vehicles: List(Vehicle),
  owners: Saved.fields.owners,
  obstacles: Saved.fields.obstacles,
  books: Saved.fields.books,
  totals: Struct({ drawn: Whole, dropped: Whole, lifted: Whole }),
  tally: Struct({
    counts: Tuple([Whole, Whole, Whole, Whole]),
    lost: List(Tuple([Whole, Whole])),
    all: Sums,
    named: List(Tuple([Whole, Sums])),
    classes: List(Tuple([Text, Sums])),
    owners: List(Tuple([Text, Sums])),
  }),
  trace: Saved.fields.trace,
});
type Old = typeof SavedVersion1.Type;

/** By vehicle, what it will get when the accountant books the entries that have no receipt. */
function rebatesToCome({ vehicles, books }: Old): Map<number, Payer> {
  const ledger = new Ledger();
  const entries = books.unbooked.map(({ entry }) => entry);
  const payers = new Map(vehicles.map(({ id, agv }) => [id, { id, owner: agv.owner, paid: 0, rebate: 0 }]));
  const payerOf = (id: number): Payer => {
    const payer = payers.get(id);
    if (!payer) throw new InputError(`books: there is no vehicle ${id}`);
    return payer;
  };
  for (const { id, hasJoined } of vehicles) {
    const next = entries.find((entry) => entry.kind !== "offers" && entry.id === id);
    if (next ? next.kind === "leave" : hasJoined) ledger.join(payerOf(id));
  }
  for (const entry of entries) {
    if (entry.kind !== "offers") {
      ledger[entry.kind](payerOf(entry.id));
      continue;
    }
    const charges = chargesOf(entry);
    ledger.open();
    ledger.charge(
      charges.map(({ id }) => payerOf(id)),
      charges.map(({ pay }) => pay),
    );
  }
  ledger.creditAll();
  return payers;
}

const delayTotals = (
  [arrived, travel, shortest, weighted, longest]: readonly number[] = [0, 0, 0, 0, 0],
): DelayTotals => ({
  arrived,
  travel,
  shortest,
  weighted,
  longest,
});

/**
 * Version 1 kept totals for each named vehicle, each owner and the site. What a group has beyond its named vehicles
 * goes to the first of its others, whose own totals no summary shows.
 */
function totalsByVehicle({ vehicles, tally }: Old): DelayTotals[] {
  const named = new Map(tally.named);
  const totals = vehicles.map(({ id }) => delayTotals(named.get(id)));
  const indices = [...vehicles.keys()];
  const complete = (sums: readonly number[], group: number[], owner?: string): void => {
    const holder = group.find((i) => vehicles[i].agv.owner === owner && !named.has(vehicles[i].id));
    if (holder === undefined) return;
    const whole = delayTotals(sums);
    for (const key of ["arrived", "travel", "shortest", "weighted"] as const)
      totals[holder][key] += group.reduce((left, i) => left - totals[i][key], whole[key]);
    totals[holder].longest = whole.longest;
  };
  for (const [owner, sums] of tally.owners)
    complete(
      sums,
      indices.filter((i) => vehicles[i].agv.owner === owner),
      owner,
    );
  complete(tally.all, indices);
  return totals;
}

function routeOf({ route: { moves, goal }, released, putBack }: typeof Robot.Type): SavedRoute {
  const ahead = moves.slice(1);
  return {
    place: moves[0].place,
    edges: ahead.map(({ edge }) => edge),
    turns: ahead.map(({ start }, i) => start - (i === 0 ? 0 : ahead[i - 1].start)),
    released,
    goal: goal < 0 ? undefined : goal,
    putBack,
  };
}

function snapshotOf(old: Old): ControllerSnapshot {
  const { keeper, tally, totals } = old;
  const [auctions, given, paying, longestWait] = tally.counts;
  const [toCome, delays] = [rebatesToCome(old), totalsByVehicle(old)];
  // Its trace had a job only once the vehicle had passed `via`, so such a job begins anew.
  const beginAnew = old.vehicles.filter(({ jobs: [job] }) => job?.begun && job.via !== undefined).length;
  const vehicles = old.vehicles.map(({ id, hasJoined, taken, value, paid, rebate, freeAt, jobs }, i) => {
    const robot = keeper.robots.find((it) => it.id === id);
    const open = jobs.map((job) => ({
      ...job,
      number: job.id === undefined ? taken : undefined,
      got: job.got ?? 0,
      begun: job.via === undefined ? job.begun : undefined,
    }));
    const counted = i === 0 ? { given: given - beginAnew, paying } : { given: 0, paying: 0 };
    return {
      id,
      isInFleet: hasJoined,
      isHeld: robot?.held ?? false,
      open,
      taken,
      drawn: 0,
      lastGoal: jobs.at(-1)?.to ?? robot?.route.moves[0].place ?? 0,
      freeAt,
      totals: { ...counted, value, paid, rebated: rebate + (toCome.get(id)?.rebate ?? 0), ...delays[i] },
      route: robot && routeOf(robot),
    };
  });
  const classes = new Map(tally.classes);
  return {
    format: SNAPSHOT_FORMAT,
    version: 1,
    now: keeper.now,
    closed: keeper.closed,
    blocked: keeper.blocked,
    randomJobs: totals.drawn,
    counts: {
      auctions,
      dropped: totals.dropped,
      lifted: totals.lifted,
      longestWait,
      firstJobAt: given > 0 ? 0 : undefined,
      classes: CLASSES.map((name) => delayTotals(classes.get(name))),
      lost: Object.fromEntries(tally.lost),
    },
    vehicles,
  };
}

export function fromVersion1(old: Old): Saved {
  const { fingerprint, run, hasStarted, owners, obstacles, trace } = old;
  const books = { ...old.books, hasOldRebates: old.books.unbooked.length > 0 || undefined };
  const vehicles = old.vehicles.map(({ id, agv, fleet, isOff, orders, order, entry }) => {
    const { isForgiven: isResumed, ...sent } = order ?? {};
    return { id, agv, fleet, isOff, orders, order: order && { ...(sent as SentOrder), isResumed }, entry };
  });
  return {
    fingerprint,
    run,
    hasStarted,
    controller: snapshotOf(old),
    vehicles,
    owners,
    obstacles,
    books,
    trace,
  };
}
