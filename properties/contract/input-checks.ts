// The proofs speak of valid auctions, so `decide` must take those and no others, and hand them on unchanged.
import { isDeepStrictEqual } from "node:util";
import { decideIn } from "../../kernel/decide.js";
import { decide, integers, sparcas, type Auction, type Bidder, type Mechanism } from "../../kernel/index.js";
import type { Obligation } from "../proof/prover.js";
import { crowd } from "./fixed-auctions.js";
import { HIGHEST_BID, SIZES } from "./limits.js";
import { indicesOf } from "./lists.js";

/** It moves nobody, so that a check costs no auction. */
const idle: Mechanism = {
  name: "idle",
  plan: () => null,
  allocate: (money, { bids }) => bids.map(() => money.truth(false)),
  pay: (money) => money.zero,
};

function isRefused(auction: Auction): boolean {
  try {
    decide(auction, idle);
    return false;
  } catch (error) {
    if (error instanceof RangeError) return true;
    throw error;
  }
}

/** Only whole numbers from 0 to `most` are taken in the place that `put` fills. */
const takesOnly = (most: number, put: (value: number) => Auction): boolean =>
  [0, most].every((value) => !isRefused(put(value))) &&
  [-1, 0.5, most + 1].every((value) => isRefused(put(value)));

function checksEachBidder(slots: number): boolean {
  const auction = crowd(slots, 2 * slots - 1, 6);
  const bidders = auction.bidders.map((bidder) => ({ ...bidder, id: bidder.id + 1 }));
  return bidders.every((bidder, i) => {
    const changed = (change: Partial<Bidder>): Auction => ({
      ...auction,
      bidders: bidders.with(i, { ...bidder, ...change }),
    });
    const other = bidders[(i + 1) % bidders.length];
    return (
      takesOnly(HIGHEST_BID, (bid) => changed({ bid })) &&
      takesOnly(Number.MAX_SAFE_INTEGER, (id) => changed({ id })) &&
      takesOnly(slots - 1, (exit) => changed({ exit })) &&
      isRefused(changed({ move: "fly" as Bidder["move"] })) &&
      isRefused(changed({ id: other.id })) &&
      isRefused(changed({ slot: other.slot, move: other.move === "leave" ? "circle" : other.move })) &&
      isRefused({ ...auction, bidders: [...bidders, { ...bidder, id: 0 }] })
    );
  });
}

function checksRing(slots: number): boolean {
  const room = indicesOf(slots);
  const inside = room.map((slot): Bidder => ({
    id: slot,
    move: slot % 2 ? "circle" : "leave",
    slot,
    bid: 0,
  }));
  const entrants = room.map((slot): Bidder => ({ id: slots + slot, move: "enter", slot, bid: 0 }));
  return (
    takesOnly(slots - 1, (slot) => ({ slots, bidders: [{ ...inside[0], slot }] })) &&
    room.every((exit) =>
      takesOnly(Number.MAX_SAFE_INTEGER, (it) => ({ slots, bidders: [], room: room.with(exit, it) })),
    ) &&
    [room.slice(1), [...room, 0]].every((wrong) => isRefused({ slots, bidders: [], room: wrong })) &&
    [inside, [...entrants, ...inside]].every((bidders) => isRefused({ slots, bidders }))
  );
}

const isDecidedAsProved = (auction: Auction): boolean =>
  isDeepStrictEqual(decide(auction), decideIn(integers, sparcas, auction));

export const inputChecks: readonly Obligation[] = [
  [
    "decide takes rings of 3 to 12 slots only",
    () => [2, 3.5, 13].every((slots) => isRefused({ slots, bidders: [] })),
  ],
  ...SIZES.map((slots): Obligation => [
    `on ${slots} slots, decide takes exactly the valid auctions`,
    () => checksRing(slots) && checksEachBidder(slots) && isDecidedAsProved(crowd(slots, 2 * slots - 1, 0)),
  ]),
];
