// All that connects the simulator to a mechanism.
import { agentsOf, settle } from "../kernel/decide.js";
import { integers, MAX_SLOTS } from "../kernel/index.js";
import type { Auction, Group, Mechanism, Outcome } from "../kernel/index.js";
import { shapeOf } from "../kernel/shape.js";

/** Decides an auction whose bidders are lined up by slot, as `decide` would. */
export type Auctioneer = (auction: Auction) => Outcome;

const MAX_PLANS = 200_000;
const DIGITS = Array.from({ length: MAX_SLOTS }, (_, slot) => 15 ** slot);

/** Equal keys mean equal shapes. It is a number, and so cheap, unless `room` can bind. */
function keyOf(auction: Auction): number | string {
  const { slots, bidders, room } = auction;
  let key = 0;
  let entrants = 0;
  let least = Infinity;
  // One digit of base 15 for each slot: five states of the robot on it, three of the one entering.
  for (const { move, slot, barred, exit } of bidders) {
    const digit = move === "enter" ? (barred ? 10 : 5) : (move === "circle" ? 1 : 3) + (barred ? 1 : 0);
    key += digit * DIGITS[slot];
    if (move !== "enter" || barred || !room || exit === undefined) continue;
    entrants++;
    least = Math.min(least, room[exit]);
  }
  return least >= entrants ? key * 16 + slots : JSON.stringify(shapeOf(auction));
}

/** Runs the kernel's own `settle`, and remembers only what no bid changes: the plan of each shape. */
export function auctioneer(mechanism: Mechanism): Auctioneer {
  const plans = new Map<number | string, { plan: unknown; alone: Group[] }>();
  return (auction) => {
    const { bidders } = auction;
    const key = keyOf(auction);
    let known = plans.get(key);
    if (!known) {
      if (plans.size >= MAX_PLANS) plans.clear();
      known = { plan: mechanism.plan(shapeOf(auction)), alone: bidders.map((_, i) => [i]) };
      plans.set(key, known);
    }
    const bidding = {
      plan: known.plan,
      bids: bidders.map(({ bid }) => bid),
      ids: bidders.map(({ id }) => id),
    };
    const hasOwners = bidders.some(({ owner }) => owner !== undefined);
    return settle(integers, mechanism, bidding, hasOwners ? agentsOf(bidders) : known.alone);
  };
}
