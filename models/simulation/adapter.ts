// All that connects the simulator to a mechanism.
import { agentsOf, integersFor, settle, withNext } from "../../kernel/decide.js";
import { MAX_SLOTS } from "../../kernel/index.js";
import type { Auction, Group, Mechanism, Outcome } from "../../kernel/index.js";
import { givenInputs } from "../../kernel/inputs.js";
import { shapeOf } from "../../kernel/shape.js";
import { asInputError } from "../io/input-error.js";

/** Decides an auction whose bidders are lined up by slot, as `decide` would. It has the values of any inputs. */
export type Auctioneer = (auction: Auction) => Outcome;

const MAX_PLANS = 200_000;
const DIGITS = Array.from({ length: MAX_SLOTS }, (_, slot) => 15 ** slot);
/** For each number of bidders, each as an agent by itself. */
const ALONE = Array.from({ length: 2 * MAX_SLOTS }, (_, length): Group[] =>
  Array.from({ length }, (_, i) => [i]),
);

/** Says who stands where, wanting what. One digit of base 15 for each slot: five states of the robot on it, three of the one entering. */
function positionsKey({ slots, bidders }: Auction): number {
  let key = 0;
  for (let i = 0; i < bidders.length; i++) {
    const { move, slot, barred } = bidders[i];
    key +=
      DIGITS[slot] * (move === "enter" ? (barred ? 10 : 5) : (move === "circle" ? 1 : 3) + (barred ? 1 : 0));
  }
  return key * 16 + slots;
}

/** With equal positions, equal keys mean equal shapes. It is 0 where `room` cannot bind. */
function limitsKey(auction: Auction): number | string {
  const { slots, bidders, room } = auction;
  if (!room) return 0;
  let key = 0;
  let entrants = 0;
  let least = slots;
  for (let i = 0; i < bidders.length; i++) {
    const { move, barred, exit } = bidders[i];
    if (move !== "enter" || barred) continue;
    const places = exit === undefined ? slots : Math.min(slots, room[exit]);
    key = key * (slots * slots + 1) + (places === slots ? 0 : 1 + places * slots + (exit as number));
    least = Math.min(least, places);
    entrants++;
  }
  return least >= entrants ? 0 : key <= Number.MAX_SAFE_INTEGER ? key : JSON.stringify(shapeOf(auction));
}

/** The plans for one set of positions. */
interface Plans {
  free?: { readonly plan: unknown };
  limited?: Map<number | string, { readonly plan: unknown }>;
}

/** Runs the kernel's own `settle`, and remembers only what no bid changes: the plan of each shape. */
export function auctioneer(mechanism: Mechanism): Auctioneer {
  const known = new Map<number, Plans>();
  const money = integersFor(mechanism);
  const { inputs } = mechanism;
  let count = 0;
  const learn = (
    auction: Auction,
    positions: number,
    limits: number | string,
  ): { readonly plan: unknown } => {
    if (++count % MAX_PLANS === 0) known.clear();
    const entry = { plan: mechanism.plan(shapeOf(auction)) };
    const plans = known.get(positions) ?? { free: undefined, limited: undefined };
    known.set(positions, plans);
    if (limits === 0) plans.free = entry;
    else (plans.limited ??= new Map()).set(limits, entry);
    return entry;
  };
  return (auction) => {
    const { bidders } = auction;
    const positions = positionsKey(auction);
    const limits = limitsKey(auction);
    const plans = known.get(positions);
    const { plan } =
      (limits === 0 ? plans?.free : plans?.limited?.get(limits)) ?? learn(auction, positions, limits);
    const bids = new Array<number>(bidders.length);
    const ids = new Array<number>(bidders.length);
    let hasOwners = false;
    for (let i = 0; i < bidders.length; i++) {
      bids[i] = bidders[i].bid;
      ids[i] = bidders[i].id;
      hasOwners ||= bidders[i].owner !== undefined;
    }
    const agents = hasOwners ? agentsOf(bidders) : ALONE[bidders.length];
    if (!inputs) return settle(money, mechanism, { plan, bids, ids }, agents);
    const bidding = { plan, bids, ids, inputs: givenInputs(inputs, auction) };
    return asInputError(() => withNext(mechanism, bidding, settle(money, mechanism, bidding, agents)));
  };
}
