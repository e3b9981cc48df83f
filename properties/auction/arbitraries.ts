import fc from "fast-check";
import { MAX_BID, MAX_SLOTS, type Auction, type Bidder, type Move } from "../../kernel/index.js";
import type { Input, Inputs, Mechanism } from "../../kernel/index.js";
import { withValues } from "../../kernel/inputs.js";
import { SIZES } from "../contract/limits.js";
import { indicesOf } from "../contract/lists.js";
import { linedUp } from "../contract/movement.js";
import type { Takings } from "../report/counterexample.js";
import type { Claim, Trial } from "./scene.js";

/** The ring sizes that every implementation must take. */
const COMMON_SLOTS: readonly number[] = [3, 4, 5, 6, 7, 8];

/** Bids that are all huge and nearly equal, which any rounding gets wrong. */
const closeBids = fc.nat(3).map((less) => MAX_BID - less);

/** Bids: mostly small, so that ties and zeros are common, and otherwise of any size or near the limit. */
export const bids: fc.Arbitrary<number> = fc.oneof(
  { weight: 5, arbitrary: fc.nat(5) },
  { weight: 2, arbitrary: fc.nat(1_000_000) },
  { weight: 1, arbitrary: fc.integer({ min: 0, max: MAX_BID }) },
  { weight: 1, arbitrary: closeBids },
);

const sometimes = <T>(arbitrary: fc.Arbitrary<T>, oneIn: number): fc.Arbitrary<T | undefined> =>
  fc.tuple(fc.nat(oneIn - 1), arbitrary).map(([draw, value]) => (draw === oneIn - 1 ? value : undefined));

const defined = <T extends object>(value: T): T =>
  Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined)) as T;

function auctionsOf(slots: number, owners: boolean, bid: fc.Arbitrary<number>): fc.Arbitrary<Auction> {
  const bidder = fc.record({
    id: fc.oneof(fc.nat(30), fc.maxSafeNat()),
    move: fc.constantFrom<Move>("enter", "circle", "leave", "enter"),
    slot: fc.nat(slots - 1),
    bid,
    barred: sometimes(fc.constant(true), 6),
    exit: fc.option(fc.nat(slots - 1), { nil: undefined }),
    owner: owners ? sometimes(fc.constantFrom("a", "b", "c"), 2) : fc.constant(undefined),
  });
  const fits = (kept: Bidder[], next: Bidder): boolean => {
    const alike = kept.filter(({ move }) => (move === "enter") === (next.move === "enter"));
    const clashes = kept.some(({ id }) => id === next.id) || alike.some(({ slot }) => slot === next.slot);
    return !clashes && (next.move === "enter" || alike.length < slots - 1);
  };
  return fc
    .tuple(
      fc.array(bidder, { minLength: 1, maxLength: 4 * slots, size: "max" }),
      sometimes(fc.array(fc.nat(3), { minLength: slots, maxLength: slots }), 2),
    )
    .map(([drawn, room]) => {
      const bidders: Bidder[] = [];
      for (const next of drawn)
        if (fits(bidders, next))
          bidders.push(defined({ ...next, exit: next.move === "enter" ? next.exit : undefined }));
      return defined({ slots, bidders, room });
    });
}

/** Rings with a robot on nearly every slot but one and at nearly every entrance. One owner may have most of them. */
function crowdedAuctions(slots: number): fc.Arbitrary<Auction> {
  const bidder = fc.record({
    isAbsent: sometimes(fc.constant(true), 12),
    leaves: fc.boolean(),
    bid: bids,
    barred: sometimes(fc.constant(true), 10),
    exit: fc.nat(slots - 1),
    owner: fc.nat(11),
  });
  const each = <T>(arbitrary: fc.Arbitrary<T>, length: number): fc.Arbitrary<T[]> =>
    fc.array(arbitrary, { minLength: length, maxLength: length });
  const ids = fc.shuffledSubarray(indicesOf(2 * slots), { minLength: 2 * slots });
  return fc
    .tuple(each(bidder, 2 * slots), ids, fc.nat(slots - 1), fc.nat(12), sometimes(each(fc.nat(3), slots), 2))
    .map(([drawn, ids, free, owned, room]) => {
      const bidders = drawn.flatMap(({ isAbsent, leaves, bid, barred, exit, owner }, place): Bidder[] => {
        if (place === 2 * free || (isAbsent && place !== 1)) return [];
        const move = place % 2 ? "enter" : leaves ? "leave" : "circle";
        const optional = {
          barred,
          exit: place % 2 ? exit : undefined,
          owner: owner < owned ? "a" : owner % 2 ? "b" : undefined,
        };
        return [{ id: ids[place], move, slot: place >> 1, bid, ...defined(optional) }];
      });
      return defined({ slots, bidders, room });
    });
}

/** Valid auctions with at least one bidder, listed in any order. */
export function auctions(
  options: { slots?: readonly number[]; owners?: boolean } = {},
): fc.Arbitrary<Auction> {
  const { slots = COMMON_SLOTS, owners = true } = options;
  return fc.oneof(
    ...slots.flatMap((size) => [bids, bids, bids, closeBids].map((bid) => auctionsOf(size, owners, bid))),
  );
}

const robots = fc.oneof(fc.nat(5), fc.nat(1_000_000));

export const takings: fc.Arbitrary<Takings> = fc
  .tuple(robots, robots, bids, bids, fc.nat(1_000_000))
  .map(([excluded, outsiders, revenue, held, everyone]) => ({
    books: { fleet: excluded + outsiders, everyone, forgone: 0, held },
    revenue,
    excluded,
  }));

/** Each kind of auction to sample, with its share. Large and crowded rings take long to decide, and get less. */
export const kindsOfAuction = (
  sizes: readonly number[],
): { arbitrary: fc.Arbitrary<Auction>; weight: number }[] =>
  sizes.flatMap((slots) => {
    const weight = COMMON_SLOTS.includes(slots) ? 6 : 1;
    return [
      { arbitrary: auctions({ slots: [slots] }), weight: 3 * weight },
      { arbitrary: crowdedAuctions(slots), weight },
    ];
  });

const perBidder = <T>(arbitrary: fc.Arbitrary<T>): fc.Arbitrary<T[]> =>
  fc.array(arbitrary, { minLength: 2 * MAX_SLOTS, maxLength: 2 * MAX_SLOTS });

/** Values of an input: often near zero, as bids are and so that two are equal, and otherwise at an end or anywhere. */
function valuesOf({ min, max }: Input): fc.Arbitrary<number> {
  const small = Math.min(max, Math.max(min, 0));
  return fc.oneof(
    { weight: 3, arbitrary: fc.integer({ min: Math.max(min, small - 3), max: Math.min(max, small + 3) }) },
    { weight: 2, arbitrary: fc.integer({ min, max }) },
    { weight: 1, arbitrary: fc.constantFrom(min, max) },
  );
}

function withInputs(drawnAuctions: fc.Arbitrary<Auction>, inputs: Inputs): fc.Arbitrary<Auction> {
  const names = Object.keys(inputs);
  return fc
    .tuple(drawnAuctions, fc.tuple(...names.map((name) => perBidder(valuesOf(inputs[name])))))
    .map(([auction, lists]) => withValues(inputs, auction, (_, name, i) => lists[names.indexOf(name)][i]));
}

/** Trials of `claim` on these auctions, with values for a mechanism's inputs. */
export function trialsOn(
  claim: Claim,
  drawnAuctions: fc.Arbitrary<Auction>,
  inputs?: Inputs,
): fc.Arbitrary<Trial> {
  return fc
    .tuple(
      (inputs ? withInputs(drawnAuctions, inputs) : drawnAuctions).map(linedUp),
      fc.nat(),
      perBidder(bids),
      bids,
      perBidder(fc.nat(99)),
      takings,
      fc.nat(),
    )
    .map(([drawn, pick, lies, standing, keys, takings, exit]) => {
      const robot = pick % drawn.bidders.length;
      const alone = defined({ ...drawn.bidders[robot], owner: undefined });
      const isAlone = claim.about === "robot" || claim.about === "exit";
      const auction = isAlone ? { ...drawn, bidders: drawn.bidders.with(robot, alone) } : drawn;
      const order = auction.bidders.map((_, i) => i).sort((i, j) => keys[i] - keys[j]);
      const { owner } = auction.bidders[robot];
      const agent =
        owner === undefined
          ? [robot]
          : [...auction.bidders.keys()].filter((i) => auction.bidders[i].owner === owner);
      const falseExit = exit % auction.slots;
      return { auction, agent, lies: lies.slice(0, agent.length), standing, order, takings, falseExit };
    });
}

/**
 * Everything that `claim` needs to be checked once. By default on every ring size, crowded or not. With a
 * mechanism, a trial has values for its inputs. A list alone stands for `slots`.
 */
export function trials(
  claim: Claim,
  options: readonly number[] | { slots?: readonly number[]; mechanism?: Mechanism } = {},
): fc.Arbitrary<Trial> {
  const { slots = SIZES, mechanism = undefined } = "length" in options ? { slots: options } : options;
  return trialsOn(claim, fc.oneof(...kindsOfAuction(slots)), mechanism?.inputs);
}
