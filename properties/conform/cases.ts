import fc from "fast-check";
import { largestSets, MAX_BID, type Auction, type Bidder } from "../../kernel/index.js";
import { shapeOf } from "../../kernel/shape.js";
import { addTo } from "../../models/math/lists.js";
import { MAX_COUNT, MAX_MONEY, type GuardLine, type Line } from "../../models/io/protocol.js";
import { seeded, type Random } from "../../models/math/random.js";
import { auctions, bids } from "../auction/arbitraries.js";
import { itemsOf, shapes, type Skeleton } from "../auction/shapes.js";
import { contestLines } from "./contest-cases.js";
import { orderLines } from "./order-cases.js";

export const PARTS = ["auction", "owner", "guard", "rebate", "order", "share", "contest"] as const;

/** A part of the protocol. All but `auction` are optional. */
export type Part = (typeof PARTS)[number];

/** The parts that are tested only when they are required. */
export const ON_REQUEST: readonly Part[] = ["order", "contest"];

/** One line to send. It is text where it cannot be a value, as with broken JSON. */
export interface Case {
  readonly part: Part;
  readonly group: string;
  readonly line: Line | string;
  /** Blank lines that are sent before it, and must get no answer. */
  readonly blank?: string;
}

/** A program may try every subset of the bidders, so large rings get no more than this many. */
const MOST_BIDDERS = 8;

const sample = <T>(arbitrary: fc.Arbitrary<T>, numRuns: number, random: Random): T[] =>
  fc.sample(arbitrary, { numRuns, seed: random(2 ** 31) });

function shuffled<T>(list: readonly T[], random: Random): T[] {
  const left = [...list];
  return list.map(() => left.splice(random(left.length), 1)[0]);
}

/** The shapes of 3 and 4 slots, by family of feasible sets. Barred robots do not count towards a family. */
function families(): Skeleton[][] {
  const found = new Map<string, Skeleton[]>();
  for (const skeleton of itemsOf(shapes([3, 4]), { index: 1, count: 1 })) {
    const shape = shapeOf(skeleton);
    const free = shape.bidders.flatMap(({ barred }, i) => (barred ? [] : [i]));
    const sets = largestSets(shape).map((set) => set.map((i) => free.indexOf(i)));
    const key = `${shape.slots} ${free.length} ${sets.join(";")}`;
    addTo(found, key, skeleton);
  }
  return [...found.values()];
}
let knownFamilies: Skeleton[][] | undefined;

function fill(skeleton: Skeleton, random: Random, bid: () => number, firstId = 0): Auction {
  // Ids on both sides of 10, so that comparing them as text shows.
  const ids = shuffled(
    Array.from({ length: 14 }, (_, i) => firstId + i),
    random,
  );
  return {
    ...skeleton,
    bidders: shuffled(
      skeleton.bidders.map((it, i) => ({ ...it, id: ids[i], bid: bid() })),
      random,
    ),
  };
}

function invalidAuctions(): string[] {
  const robot = (id: number, move: string, slot: number, more = {}): object => ({
    id,
    move,
    slot,
    bid: 1,
    ...more,
  });
  const ring = (...bidders: object[]): string => JSON.stringify({ slots: 3, bidders });
  return [
    ...[-1, 0.5, MAX_BID + 1, "1", null, true].map((bid) => ring(robot(1, "enter", 0, { bid }))),
    ...[{ id: true }, { slot: false }, { barred: 1 }].map((more) => ring(robot(1, "enter", 0, more))),
    ring(robot(1, "circle", 0), robot(2, "leave", 0)),
    ring(robot(1, "enter", 1), robot(2, "enter", 1)),
    ring(robot(1, "circle", 0), robot(2, "circle", 1), robot(3, "leave", 2)),
    ring(robot(1, "enter", 0), robot(1, "enter", 1)),
    ring(robot(1, "enter", 3)),
    ring(robot(1, "enter", -1)),
    ring(robot(1, "reverse", 0)),
    ring({ id: 1, move: "enter", slot: 0 }),
    '{"slots":2,"bidders":[]}',
    '{"slots":4}',
    '{"slots":4,"bidders":[',
    "not JSON",
    "[]",
  ];
}

function auctionCases(random: Random): Case[] {
  const all = (knownFamilies ??= families()).map((family) => family[random(family.length)]);
  const contested = all.filter((skeleton) => largestSets(shapeOf(skeleton)).length > 1);
  const some = (count: number, bid: () => number, firstId?: number): Auction[] =>
    shuffled(contested, random)
      .slice(0, count)
      .map((skeleton) => fill(skeleton, random, bid, firstId));
  const drawn = (count: number, owners: boolean, slots?: number[]): Auction[] =>
    sample(auctions({ owners, slots }), count, random).map((it) => ({
      ...it,
      bidders: it.bidders.slice(0, MOST_BIDDERS),
    }));
  const owned = (bidder: Bidder): Bidder =>
    random(4) === 0 ? bidder : { ...bidder, owner: ["a", "A", "Müller & Söhne"][random(3)] };
  const group = (name: string, lines: (Line | string)[], part: Part = "auction"): Case[] =>
    lines.map((line) => ({ part, group: name, line }));
  const plain = { slots: 3, bidders: [{ id: 1, move: "enter", slot: 0, bid: 1 }] } as const;
  const shaped = group("shapes", [
    plain,
    ...all.map((skeleton) => fill(skeleton, random, () => 1 + random(50))),
  ]);
  return [
    ...shaped,
    ...group("ties", [...some(40, () => 0), ...some(50, () => 7), ...some(60, () => random(3))]),
    ...group("extreme bids and ids", [
      ...some(25, () => MAX_BID - random(3)),
      ...[24, 31, 32].flatMap((bits) => some(10, () => 2 ** bits - 1 + random(3))),
      ...[2 ** 31 - 7, 2 ** 53 - 15].flatMap((firstId) => some(10, () => 1, firstId)),
    ]),
    ...group("random", drawn(150, false)),
    // A valid line after the last invalid one shows that the program reads on.
    ...group("invalid lines", [...invalidAuctions(), plain]),
    // Each comes before a line that has been answered rightly already.
    ...["\n", "\n\n", "\r\n", " \t\n"].map((blank, k) => ({
      ...shaped[300 * (k + 1)],
      group: "blank lines",
      blank,
    })),
    ...group(
      "owners",
      [
        ...some(100, () => random(6)).map((it) => ({ ...it, bidders: it.bidders.map(owned) })),
        ...drawn(30, true),
      ],
      "owner",
    ),
  ];
}

function guardCases(random: Random): Case[] {
  const lanesOf = (count: number): GuardLine => {
    const isTight = random(2) === 0;
    const lanes = Array.from({ length: count }, (_, l) => {
      const free = random(isTight ? 2 : 5);
      if (l > 0 && random(8) === 0) return { free, head: random(2) === 0 };
      return { free, head: true, next: random(count) };
    });
    return { type: "guard", lanes, from: 0 };
  };
  // A long cycle, for a probe that gives up early.
  const cycle = Array.from({ length: 300 }, (_, l) => ({
    free: l === 1 ? 1 : 0,
    head: true,
    next: l === 299 ? 1 : l + 1,
  }));
  const departures = [0, 1, 2, 3, 4].flatMap((free) =>
    [0, 1, 2]
      .filter((taken) => taken <= free)
      .flatMap((taken) => [true, false].map((clear): Line => ({ type: "depart", free, taken, clear }))),
  );
  const lines: (Line | string)[] = [
    ...Array.from({ length: 600 }, (_, i) => lanesOf(1 + (i % 6))),
    ...[0, 299].map((from): Line => ({ type: "guard", lanes: cycle, from })),
    ...departures,
    '{"type":"guard","lanes":[{"free":1,"head":true,"next":1}],"from":0}',
    '{"type":"guard","lanes":[{"free":-1,"head":true,"next":0}],"from":0}',
    '{"type":"guard","lanes":[{"free":1,"head":true}],"from":0}',
    '{"type":"depart","free":1,"taken":2,"clear":true}',
    '{"type":"depart","free":true,"taken":0,"clear":true}',
  ];
  return lines.map((line) => ({ part: "guard", group: "lane guard", line }));
}

function revenueCases(type: "rebate" | "share", random: Random): Case[] {
  const steps = fc.oneof(fc.nat(6), fc.nat(100_000)).chain((fleet) =>
    fc.record({
      type: fc.constant(type),
      fleet: fc.constant(fleet),
      held: bids,
      rings: fc.array(fc.record({ revenue: bids, excluded: fc.nat(fleet) }), { maxLength: 4 }),
    }),
  );
  const lines: (Line | string)[] = [
    { type, fleet: 5, held: 7, rings: [{ revenue: 10, excluded: 2 }] },
    ...sample(steps, 200, random),
    ...[
      { rings: [{ revenue: 1, excluded: 3 }] },
      { held: 0.5 },
      { held: true },
      { rings: [{ revenue: -1, excluded: 1 }] },
    ].map((change) => JSON.stringify({ type, fleet: 2, held: 0, rings: [], ...change })),
  ];
  return lines.map((line) => ({ part: type, group: "rebates", line }));
}

function shareCases(random: Random): Case[] {
  const step = (fleet: number, held: number, revenue: number, excluded: number): Case => ({
    part: "share",
    group: "limits",
    line: { type: "share", fleet, held, rings: [{ revenue, excluded }] },
  });
  return [
    ...revenueCases("share", random),
    ...[0, 2, MAX_COUNT].map((fleet) => step(fleet, 1, MAX_MONEY - 1, fleet)),
    ...[0, 1, MAX_COUNT - 1].map((excluded) => step(MAX_COUNT, 1, MAX_MONEY - 1, excluded)),
    step(MAX_COUNT + 1, 0, 0, 0),
    step(2, 1, MAX_MONEY, 1),
    step(2, MAX_MONEY, 0, 1),
  ];
}

const contestCases = (random: Random): Case[] =>
  Object.entries(contestLines(random)).flatMap(([group, lines]) =>
    lines.map((line): Case => ({ part: "contest", group, line })),
  );

const orderCases = (random: Random): Case[] =>
  orderLines(random).map((line) => ({ part: "order", group: "passing order", line }));

/** The cases of the parts that are wanted, part by part. The first of each part is valid. */
export function cases(seed: number, parts: Partial<Record<Part, boolean>> = {}): Case[] {
  const random = seeded(seed);
  const usual = [...auctionCases(random), ...guardCases(random), ...revenueCases("rebate", random)];
  const wantsShare = parts.share ?? parts.rebate !== false;
  return [
    ...usual.filter(({ part }) => parts[part] !== false),
    ...(parts.order ? orderCases(random) : []),
    // These draw by themselves, so that a seed gives each part the same cases whichever others are wanted.
    ...(wantsShare ? shareCases(seeded(seed)) : []),
    ...(parts.contest ? contestCases(seeded(seed)) : []),
  ];
}

export const textOf = (line: Line | string): string =>
  typeof line === "string" ? line : JSON.stringify(line);
