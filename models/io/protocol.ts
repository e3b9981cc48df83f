// The lines that `sparcas decide` reads and writes: auctions, and questions to the guard, the rebates and the passing order.
import * as Schema from "effect/Schema";
import { checkAuction } from "../../kernel/auction.js";
import { mayDepart } from "../../kernel/guard.js";
import { decide, guardEntry, integers, NO_LANE, openBooks, shareRevenue } from "../../kernel/index.js";
import type { Auction, LaneState, Mechanism, Outcome } from "../../kernel/index.js";
import { decoder, parseJson } from "./decode.js";
import { asInputError, InputError, requireWhole } from "./input-error.js";
import { answerMove, answerOrder, MoveLine, OrderLine } from "./order-lines.js";

const MAX_COUNT = 1_000_000_000;
const MAX_MONEY = 10 ** 15;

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
    }),
  ),
  room: Schema.optionalKey(Schema.Array(Schema.Number)),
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
const RebateLine = Schema.Struct({
  type: Schema.Literal("rebate"),
  fleet: Schema.Number,
  held: Schema.Number,
  rings: Schema.Array(Schema.Struct({ revenue: Schema.Number, excluded: Schema.Number })),
});

export type GuardLine = typeof GuardLine.Type;
export type DepartLine = typeof DepartLine.Type;
export type RebateLine = typeof RebateLine.Type;
export type Line = Auction | GuardLine | DepartLine | RebateLine | OrderLine | MoveLine;

export type Reply =
  | Outcome
  | { readonly barred: boolean; readonly room: number }
  | { readonly go: boolean | readonly boolean[] }
  | { readonly accepted: boolean }
  | { readonly everyone: number; readonly forgone: readonly number[]; readonly held: number }
  | { readonly error: string };

// Unknown keys are refused: a misspelt `barred` must not let a robot move.
const readType = decoder(
  Schema.Struct({
    type: Schema.optionalKey(Schema.Literals(["guard", "depart", "rebate", "order", "move"])),
  }),
  "ignore",
);
const readers = {
  auction: decoder(AuctionLine, "error"),
  guard: decoder(GuardLine, "error"),
  depart: decoder(DepartLine, "error"),
  rebate: decoder(RebateLine, "error"),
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

function answerRebate({ fleet, held, rings }: RebateLine): Reply {
  requireWhole("fleet", fleet, 0, MAX_COUNT);
  requireWhole("held", held, 0, MAX_MONEY);
  let books = openBooks(integers, fleet, held);
  let total = held;
  const forgone = rings.map(({ revenue, excluded }, r) => {
    requireWhole(`rings[${r}].revenue`, revenue, 0, MAX_MONEY - total);
    requireWhole(`rings[${r}].excluded`, excluded, 0, fleet);
    total += revenue;
    books = shareRevenue(integers, books, revenue, excluded);
    return books.forgone;
  });
  return { everyone: books.everyone, forgone, held: books.held };
}

/** The answer to one line. Bad input is answered with an error; a fault of the mechanism is thrown. */
export function answer(text: string, mechanism: Mechanism): Reply {
  let auction: Auction;
  try {
    const value = parseJson(text);
    const { type } = readType(value);
    if (type === "guard") return answerGuard(readers.guard(value));
    if (type === "depart") return answerDepart(readers.depart(value));
    if (type === "rebate") return answerRebate(readers.rebate(value));
    if (type === "order") return answerOrder(readers.order(value));
    if (type === "move") return answerMove(readers.move(value));
    auction = readers.auction(value);
    asInputError(() => checkAuction(auction));
  } catch (error) {
    if (error instanceof InputError) return { error: error.message };
    throw error;
  }
  return decide(auction, mechanism);
}
