// What is told to the accountant, and what it answers.
import * as Schema from "effect/Schema";
import { MAX_BID, MAX_SLOTS } from "../../kernel/index.js";
import { between, Digest, digestOf, Owner, reader, Step, Whole } from "../mqtt/wire.js";

const Slot = between(0, MAX_SLOTS - 1);
const short = Schema.isMaxLength(2 * MAX_SLOTS);

export const Bidder = Schema.Struct({
  id: Whole,
  move: Schema.Literals(["enter", "circle", "leave"]),
  slot: Slot,
  bid: between(0, MAX_BID),
  barred: Schema.optional(Schema.Boolean),
  exit: Schema.optional(Slot),
  owner: Owner,
});

export const auctionFields = {
  t: Step,
  ring: Whole,
  auction: Schema.Struct({
    slots: Whole,
    bidders: Schema.Array(Bidder).check(short, Schema.isMinLength(1)),
    room: Schema.optional(Schema.Array(Whole).check(short)),
  }),
  outcome: Schema.Struct({
    go: Schema.Array(Schema.Boolean).check(short),
    // A user's mechanism may pay out.
    pay: Schema.Array(between(-2 * MAX_SLOTS * MAX_BID, 2 * MAX_SLOTS * MAX_BID)).check(short),
  }),
};

/** `t` is the first step, and for `leave` the last, at which the robot shares in the rebates. */
export const Join = Schema.Struct({ kind: Schema.Literal("join"), t: Step, id: Whole, owner: Owner });
export const Leave = Schema.Struct({ kind: Schema.Literal("leave"), t: Step, id: Whole });
export const Held = Schema.Struct({ kind: Schema.Literal("auction"), ...auctionFields });

/** Milliseconds since 1970 in UTC, up to the last that ISO 8601 can write. */
export const TimeOfDay = between(0, Date.UTC(10_000, 0) - 1);
const Rate = Schema.optional(between(0, MAX_BID));

const Offer = Schema.Struct({
  yielder: Whole,
  owner: Owner,
  weight: Rate,
  after: Schema.optional(Whole),
  saves: Schema.Int,
  costs: Schema.Int,
  bid: Schema.Int,
  counterBid: Schema.Int,
});

const Payment = Schema.Struct({
  robot: Whole,
  pay: Schema.Int,
  gets: Schema.optional(Schema.Int),
  /** The owner's id of the job that the robot was on. */
  job: Schema.optional(Whole),
  /** For a job of the jobs file or a random one, which of this robot's it was, from 1. */
  jobNumber: Schema.optional(Whole),
});

/** A contest for right of way on a site as built. It has a step to itself. `checkOffers` checks the rest. */
export const Offers = Schema.Struct({
  kind: Schema.Literal("offers"),
  t: Step,
  time: Schema.optional(TimeOfDay),
  robot: Whole,
  owner: Owner,
  rule: Schema.optional(Schema.String.check(Schema.isMinLength(1), Schema.isMaxLength(64))),
  weight: Rate,
  price: Rate,
  offers: Schema.Array(Offer).check(short, Schema.isMinLength(1)),
  chosen: Schema.NullOr(Whole),
  payments: Schema.Array(Payment).check(short),
});
export type Offers = typeof Offers.Type;

/** Every entry up to step `t` has been acknowledged. */
const Close = Schema.Struct({ kind: Schema.Literal("close"), t: Step });

const Entry = Schema.Union([Join, Leave, Held, Offers, Close]);
export type Entry = typeof Entry.Type;
export type Fact = Exclude<Entry, { kind: "close" }>;

export type AuctionFact = Extract<Fact, { kind: "auction" | "offers" }>;

export interface Charge {
  readonly id: number;
  readonly owner?: string;
  readonly pay: number;
  readonly gets: number;
}

/** The bidders of an auction of either kind, with what each pays and gets. A yielder comes once for each offer. */
export function chargesOf(fact: AuctionFact): Charge[] {
  if (fact.kind === "auction")
    return fact.auction.bidders.map(({ id, owner }, i) => ({ id, owner, pay: fact.outcome.pay[i], gets: 0 }));
  const owners = [fact.owner, ...fact.offers.map(({ owner }) => owner)];
  return fact.payments.map(({ robot: id, pay, gets = 0 }, i) => ({ id, owner: owners[i], pay, gets }));
}

export const MAX_ENTRIES = 100;
export const readBooking = reader(
  Schema.Struct({
    entries: Schema.Array(Entry).check(Schema.isMaxLength(MAX_ENTRIES)),
    /** From the manager of a site as built: the last step that it has a receipt for. */
    after: Schema.optional(Whole),
  }),
);

/** A message for the accountant, and the `ref` that its receipt will carry. */
export function booking(entries: readonly Entry[], after?: number): { text: string; ref: string } {
  const text = JSON.stringify({ entries, after });
  return { text, ref: digestOf(text) };
}

/** Without `refused`, every entry of the booking is on disk. `closed` is the last step that is closed. */
const Receipt = Schema.Struct({
  ref: Digest,
  closed: Whole,
  /** The one that the ledger names. */
  mechanism: Schema.String,
  /** In a ledger of a site as built, all that each robot has got, as rebates or for giving way. */
  rebates: Schema.optional(Schema.Array(Schema.Tuple([Whole, Schema.Int]))),
  refused: Schema.optional(Schema.String.check(Schema.isMaxLength(400))),
  /** If the ledger ends before the booking's `after`, the robots that it has in the fleet. */
  members: Schema.optional(Schema.Array(Whole)),
});
export type Receipt = typeof Receipt.Type;
export const readReceipt = reader(Receipt);

/** Why a ledger cannot be that of a run which is booking step `t`, if it cannot. */
export function misfit({ closed, mechanism }: Receipt, own: string, t: number): string | undefined {
  if (mechanism !== own)
    return `the accountant keeps a ledger of the mechanism ${mechanism}, not of ${own}; give it the same --mechanism and a new ledger`;
  if (closed > t)
    return `the accountant's ledger has reached step ${closed}, and this run only step ${t}; a new run needs a new ledger`;
  return undefined;
}

export const lossText = (from: number, to: number): string =>
  `the ledger lacks ${from === to ? `step ${to}` : `steps ${from} to ${to}`}, which the accountant had acknowledged to the manager; it is an older copy, or not the one that the run began with`;

/** JSON with its keys sorted, so that equal values have equal texts. */
export const canonical = (value: unknown): string =>
  JSON.stringify(value, (_, part: unknown) =>
    part && typeof part === "object" && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );
