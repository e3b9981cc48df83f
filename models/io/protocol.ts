// The lines that `sparcas decide` reads and writes: auctions, contests, and questions to the guard, the rebates and the passing order.
import * as Schema from "effect/Schema";
import { checkAuction } from "../../kernel/auction.js";
import { mayDepart } from "../../kernel/guard.js";
import { auctionRule, decide, decideContest, guardEntry, NO_LANE, tradeRule } from "../../kernel/index.js";
import { bookRevenue, integers, openBooks, shareRevenue, startStep } from "../../kernel/index.js";
import type { Auction, Draw, LaneState, Mechanism, Outcome, Settlement } from "../../kernel/index.js";
import { checkValues } from "../../kernel/inputs.js";
import { decoder, parseJson } from "./decode.js";
import { asInputError, InputError, requireWhole } from "./input-error.js";
import { answerMove, answerOrder, MoveLine, OrderLine } from "./order-lines.js";

export const MAX_COUNT = 1_000_000_000;
export const MAX_MONEY = 10 ** 15;

const Values = Schema.optionalKey(Schema.Record(Schema.String, Schema.Number));
const AuctionLine = Schema.Struct({
  slots: Schema.Number,
  bidders: Schema.Array(
    Schema.Struct({
      id: Schema.Number,
      move: Schema.Literals(["enter", "circle", "leave"]),
      slot: Schema.Number,
      bid: Schema.Number,
      barred: Schema.optionalKey(Schema.Boolean),
      exit: Schema.optionalKey(Schema.Number),
      owner: Schema.optionalKey(Schema.String),
      inputs: Values,
    }),
  ),
  room: Schema.optionalKey(Schema.Array(Schema.Number)),
  inputs: Values,
});
const GuardLine = Schema.Struct({
  type: Schema.Literal("guard"),
  lanes: Schema.Array(
    Schema.Struct({ free: Schema.Number, head: Schema.Boolean, next: Schema.optionalKey(Schema.Number) }),
  ),
  from: Schema.Number,
});
const DepartLine = Schema.Struct({
  type: Schema.Literal("depart"),
  free: Schema.Number,
  taken: Schema.Number,
  clear: Schema.Boolean,
});
/** One step's money. A `rebate` line follows the rule of version 1 ledgers, and a `share` line the rule in force. */
const RevenueLine = Schema.Struct({
  type: Schema.Literals(["rebate", "share"]),
  fleet: Schema.Number,
  held: Schema.Number,
  rings: Schema.Array(Schema.Struct({ revenue: Schema.Number, excluded: Schema.Number })),
});
const ContestLine = Schema.Struct({
  type: Schema.Literal("contest"),
  rule: Schema.Literals(["auction", "trade"]),
  price: Schema.optionalKey(Schema.Number),
  robots: Schema.Array(Schema.Struct({ weight: Schema.Number, owner: Schema.optionalKey(Schema.String) })),
  options: Schema.Array(Schema.Struct({ saves: Schema.Number, costs: Schema.Array(Schema.Number) })),
});

export type GuardLine = typeof GuardLine.Type;
export type DepartLine = typeof DepartLine.Type;
export type RevenueLine = typeof RevenueLine.Type;
export type ContestLine = typeof ContestLine.Type;
export type Line = Auction | GuardLine | DepartLine | RevenueLine | ContestLine | OrderLine | MoveLine;

interface RebateReply {
  readonly everyone: number;
  readonly forgone: readonly number[];
  readonly held: number;
}

export interface ShareReply extends RebateReply {
  readonly remainders: readonly number[];
}

export type Reply =
  | Outcome
  | { readonly barred: boolean; readonly room: number }
  | { readonly go: boolean | readonly boolean[] }
  | { readonly accepted: boolean }
  | RebateReply
  | ShareReply
  | Settlement
  | { readonly error: string };

// Unknown keys are refused: a misspelt `barred` must not let a robot move.
const readType = decoder(
  Schema.Struct({
    type: Schema.optionalKey(
      Schema.Literals(["guard", "depart", "rebate", "share", "contest", "order", "move"]),
    ),
  }),
  "ignore",
);
const readers = {
  auction: decoder(AuctionLine, "error"),
  guard: decoder(GuardLine, "error"),
  depart: decoder(DepartLine, "error"),
  revenue: decoder(RevenueLine, "error"),
  contest: decoder(ContestLine, "error"),
  order: decoder(OrderLine, "error"),
  move: decoder(MoveLine, "error"),
};

function answerGuard({ lanes, from }: GuardLine): Reply {
  lanes.forEach(({ free, head, next }, l) => {
    requireWhole(`lanes[${l}].free`, free, 0, MAX_COUNT);
    if (next === undefined) return;
    requireWhole(`lanes[${l}].next`, next, 0, lanes.length - 1);
    if (!head) throw new InputError(`lanes[${l}].next: a lane with no head has no next lane`);
  });
  const to = lanes[from]?.next;
  if (to === undefined)
    throw new InputError(`from: expected the index of a lane whose head has a next lane, got ${from}`);
  const laneAt = (l: number): LaneState => ({
    free: lanes[l].free,
    hasHead: lanes[l].head,
    next: lanes[l].next ?? NO_LANE,
  });
  return guardEntry(laneAt, from, to);
}

function answerDepart({ free, taken, clear }: DepartLine): Reply {
  requireWhole("free", free, 0, MAX_COUNT);
  requireWhole("taken", taken, 0, free);
  return { go: mayDepart(integers, free - taken, clear) };
}

function checkRevenue({ fleet, held, rings }: RevenueLine): void {
  requireWhole("fleet", fleet, 0, MAX_COUNT);
  requireWhole("held", held, 0, MAX_MONEY);
  let total = held;
  rings.forEach(({ revenue, excluded }, r) => {
    requireWhole(`rings[${r}].revenue`, revenue, 0, MAX_MONEY - total);
    requireWhole(`rings[${r}].excluded`, excluded, 0, fleet);
    total += revenue;
  });
}

function answerRebate(line: RevenueLine): RebateReply {
  checkRevenue(line);
  let books = openBooks(integers, line.fleet, line.held);
  const forgone = line.rings.map(({ revenue, excluded }) => {
    books = shareRevenue(integers, books, revenue, excluded);
    return books.forgone;
  });
  return { everyone: books.everyone, forgone, held: books.held };
}

function answerShare(line: RevenueLine): ShareReply {
  checkRevenue(line);
  let books = startStep(integers, line.fleet, line.held);
  const booked = line.rings.map(({ revenue, excluded }) => {
    const next = bookRevenue(integers, books, revenue, excluded);
    books = next;
    return next;
  });
  return {
    everyone: books.everyone,
    forgone: booked.map(({ forgone }) => forgone),
    remainders: booked.map(({ remainder }) => remainder),
    held: books.held,
  };
}

function answerContest(line: ContestLine): Settlement {
  if (line.rule === "trade" && line.price === undefined)
    throw new InputError("price: missing key, which the rule trade needs");
  return asInputError(() => decideContest(line, line.rule === "trade" ? tradeRule : auctionRule));
}

/** The answer to one line. Bad input is answered with an error; a fault of the mechanism is thrown. */
export function answer(text: string, mechanism: Mechanism, draw?: Draw): Reply {
  let auction: Auction;
  try {
    const value = parseJson(text);
    const { type } = readType(value);
    if (type === "guard") return answerGuard(readers.guard(value));
    if (type === "depart") return answerDepart(readers.depart(value));
    if (type === "rebate") return answerRebate(readers.revenue(value));
    if (type === "share") return answerShare(readers.revenue(value));
    if (type === "contest") return answerContest(readers.contest(value));
    if (type === "order") return answerOrder(readers.order(value));
    if (type === "move") return answerMove(readers.move(value));
    auction = readers.auction(value);
    asInputError(() => checkAuction(auction));
    asInputError(() => checkValues(mechanism.inputs ?? {}, auction));
  } catch (error) {
    if (error instanceof InputError) return { error: error.message };
    throw error;
  }
  return mechanism.inputs ? asInputError(() => decide(auction, mechanism, draw)) : decide(auction, mechanism);
}
