// `decide` round the mechanism: what it accepts, how it lines the bidders up, what it hands on and gives back.
// What computes is proved on unknowns. What only sorts things into lists is run at every size and length.
import { isDeepStrictEqual } from "node:util";
import { decideIn, settle } from "../../kernel/decide.js";
import { ringOf } from "../../kernel/feasible.js";
import { above, all, feasibleSets, integers, largestSets, sparcas, sum } from "../../kernel/index.js";
import { bookRevenue, decide, openBooks, shareRevenue, startStep } from "../../kernel/index.js";
import type { Arithmetic, Auction, Bidder, Books, Group, Mechanism, Shape } from "../../kernel/index.js";
import { rankOf, shapeOf } from "../../kernel/shape.js";
import type { Obligation } from "../proof/prover.js";
import { sameLists, terms, type Term } from "../proof/terms.js";
import { crowd, loneBidders, sharedExits, VARIANTS } from "./fixed-auctions.js";
import { LENGTHS, MOST_FEASIBLE_SETS, MOST_LARGEST_SETS, SIZES } from "./limits.js";
import { indicesOf } from "./lists.js";
import { layOut, linedUp } from "./movement.js";
import { rulesOf } from "./rules.js";

/** The indices that have each key, by their first. */
function groupsBy<T>(items: readonly T[], keyOf: (item: T, index: number) => unknown): Group[] {
  const keys = items.map(keyOf);
  return [...new Set(keys)].map((key) => indicesOf(keys.length).filter((i) => keys[i] === key));
}

function expectedShape({ slots, bidders, room }: Auction<unknown>): Shape {
  const roomFor = ({ move, exit }: Bidder<unknown>): number =>
    room && move === "enter" && exit !== undefined ? room[exit] : Infinity;
  const isBarred = (bidder: Bidder<unknown>): boolean => !!bidder.barred || roomFor(bidder) === 0;
  const limits = groupsBy(bidders, (it, i) => (isBarred(it) || roomFor(it) === Infinity ? -1 - i : it.exit))
    .map((group) => ({ group, room: roomFor(bidders[group[0]]) }))
    .filter((limit) => limit.room > 0 && limit.room < limit.group.length);
  return {
    slots,
    bidders: bidders.map((it) => ({ move: it.move, slot: it.slot, barred: isBarred(it) })),
    limits,
  };
}

const hasSameText = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The mechanism gets the lined-up shape, bids, ids and owners, and what it answers goes to the right bidders. */
function passesOn(drawn: Auction): boolean {
  const { arithmetic: money, fresh } = terms();
  const bidders = drawn.bidders.map((it) => ({
    ...it,
    id: fresh("Int", "id"),
    bid: fresh("Int", "bid"),
    inputs: undefined,
  }));
  const auction = { slots: drawn.slots, bidders, room: drawn.room };
  const lined = linedUp(auction);
  const [bids, ids] = [lined.bidders.map(({ bid }) => bid), lined.bidders.map(({ id }) => id)];
  const agents = groupsBy(lined.bidders, ({ owner }, i) => owner ?? i);
  const [moves, dues] = [bids.map(() => fresh("Bool", "go")), agents.map(() => fresh("Int", "due"))];
  const expected = { plan: expectedShape(lined), bids, ids };
  let isRight = true;
  const spy = {
    name: "spy",
    plan: (shape: Shape) => shape,
    allocate(_: unknown, bidding: unknown) {
      isRight &&= isDeepStrictEqual(bidding, expected);
      return moves;
    },
    pay(_: unknown, bidding: unknown, go: unknown, payer: Group) {
      isRight &&= isDeepStrictEqual([bidding, go], [expected, moves]);
      return dues[agents.findIndex((agent) => hasSameText(agent, payer))];
    },
  } as Mechanism;
  const { go, pay } = decideIn(money, spy, auction);
  const places = bidders.map((bidder) => lined.bidders.indexOf(bidder));
  const listed = places.map((k) => {
    const agent = agents.findIndex((group) => group.includes(k));
    return listedPayment(money, ids, agents[agent], k, dues[agent]);
  });
  return (
    isRight &&
    sameLists(money, [...go, ...pay], [...places.map((k) => moves[k]), ...listed]) === money.truth(true)
  );
}

/** Each bidder's inputs go with it to its place, and those of the auction are passed on as they are. */
function passesInputsOn(drawn: Auction): boolean {
  const { arithmetic: money, fresh } = terms();
  const any = (): Term => fresh("Int", "input");
  const bidders = drawn.bidders.map((it) => ({
    ...it,
    id: any(),
    bid: any(),
    inputs: { d: any(), b: any() },
  }));
  const auction = { ...drawn, bidders, inputs: { a: any(), c: any() } };
  const lined = linedUp(auction).bidders;
  const [b, d] = ["b", "d"].map((name) => lined.map(({ inputs }) => inputs?.[name]));
  const [shared, own] = (["auction", "bidder"] as const).map((of) => ({ of, min: 0, max: 1, value: 0 }));
  const seen = new Set<unknown>();
  const spy: Mechanism = {
    name: "spy",
    inputs: { a: shared, b: own, c: shared, d: own },
    plan: () => null,
    allocate(_, { inputs }) {
      seen.add(inputs);
      return [];
    },
    pay({ zero }, { inputs }) {
      seen.add(inputs);
      return zero;
    },
  };
  decideIn(money, spy, auction);
  return isDeepStrictEqual([...seen], [{ ...auction.inputs, b, d }]);
}

/** `decide` gives an input the auction's value, else its constant or a draw, and answers in the order of the list. */
function suppliesInputs(drawn: Auction): boolean {
  const range = { min: -5, max: 50 };
  const charging: Mechanism<null, { fee: "auction"; toll: "bidder"; coin: "bidder" }> = {
    name: "charging",
    inputs: {
      fee: { ...range, of: "auction", value: 7 },
      toll: { ...range, of: "bidder", value: 40 },
      coin: { ...range, of: "bidder", value: "random" },
    },
    plan: () => null,
    allocate: (money, { inputs }) => inputs.toll.map((toll) => money.atLeast(toll, money.whole(40))),
    pay: (money, { inputs }, _, [i]) => sum(money, [inputs.fee, inputs.toll[i], inputs.coin[i]]),
  };
  const tolls = drawn.bidders.map((_, i) => (i % 3 ? i - 1 : undefined));
  const bidders = drawn.bidders.map((it, i) => ({
    ...it,
    owner: undefined,
    inputs: tolls[i] === undefined ? undefined : { toll: tolls[i] },
  }));
  return isDeepStrictEqual(
    decide({ ...drawn, bidders }, charging, (bound) => bound - 1),
    {
      go: tolls.map((toll) => toll === undefined),
      pay: tolls.map((toll = 40) => 7 + toll + 50),
    },
  );
}

/** Rule A8: all of an agent's payment is on the bidder whose id none of its others is below. */
const listedPayment = (
  money: Arithmetic<Term, Term>,
  ids: readonly Term[],
  payer: Group,
  i: number,
  due: Term,
): Term =>
  money.choose(
    all(
      money,
      payer.map((j) => money.atLeast(ids[j], ids[i])),
    ),
    due,
    money.zero,
  );

function listsPayment(length: number): Term {
  const { arithmetic: money, fresh, integer } = terms();
  const payer = indicesOf(length);
  const [ids, due] = [payer.map((i) => integer("id", i)), fresh("Int", "due")];
  const charging = { ...sparcas, allocate: () => [], pay: () => due } as Mechanism;
  const { pay } = settle(money, charging, { plan: null, bids: ids, ids }, [payer]);
  return sameLists(
    money,
    pay,
    payer.map((i) => listedPayment(money, ids, payer, i, due)),
  );
}

/** A rank counts the places that are lower, wherever they stand in the list. So no order of the list changes it. */
function ranksByPlace(length: number): Term {
  const { arithmetic: money, integer } = terms();
  const places = indicesOf(length).map((i) => integer("place", i));
  // Among places that differ, "not higher" is "lower". Saying it as the kernel does spares the solver that step.
  const isLower = (j: number, i: number): Term =>
    j < i ? money.atLeast(places[i], places[j]) : above(money, places[i], places[j]);
  const ranks = places.map((_, i) =>
    sum(
      money,
      places.map((_, j) => money.choose(isLower(j, i), money.whole(1), money.zero)),
    ),
  );
  return sameLists(
    money,
    places.map((_, i) => rankOf(money, places, i)),
    ranks,
  );
}

const AMOUNTS = ["fleet", "everyone", "forgone", "held", "revenue", "excluded"];

function sharesRevenue(): Term {
  const { arithmetic: money, integer } = terms();
  const [fleet, everyone, forgone, held, revenue, excluded] = AMOUNTS.map((kind) => integer(kind));
  const shares = (after: Books<Term>, pot: Term, among: Term, before: Term[]): Term => {
    const each = money.divide(pot, among);
    const rest = money.subtract(pot, money.times(each, among));
    const expected = [fleet, money.add(before[0], each), each, money.add(before[1], rest)];
    return sameLists(money, [after.fleet, after.everyone, after.forgone, after.held], expected);
  };
  const booked = shareRevenue(money, { fleet, everyone, forgone, held }, revenue, excluded);
  return money.and(
    shares(openBooks(money, fleet, held), held, fleet, [money.zero, money.zero]),
    shares(booked, revenue, money.subtract(fleet, excluded), [everyone, held]),
  );
}

/** No credit reads `held` or `everyone`, so what an auction leaves in the books changes nobody's later money. */
function booksRevenue(): Term {
  const { arithmetic: money, integer } = terms();
  const { zero } = money;
  const [fleet, everyone, forgone, held, revenue, excluded] = AMOUNTS.map((kind) => integer(kind));
  const amounts = (books: Books<Term>): Term[] => [books.fleet, books.everyone, books.forgone, books.held];
  const outsiders = money.subtract(fleet, excluded);
  const each = money.divide(revenue, outsiders);
  const rest = money.subtract(revenue, money.times(each, outsiders));
  const ifOutsiders = (a: Term, b: Term): Term => money.choose(money.atLeast(excluded, fleet), b, a);
  const booked = bookRevenue(money, { fleet, everyone, forgone, held }, revenue, excluded);
  return all(money, [
    sameLists(money, amounts(startStep(money, fleet, held)), [fleet, zero, zero, held]),
    sameLists(money, amounts(booked), [
      fleet,
      money.add(everyone, each),
      each,
      ifOutsiders(held, money.add(held, rest)),
    ]),
    sameLists(money, [booked.remainder], [ifOutsiders(rest, zero)]),
  ]);
}

const crowds = (slots: number, variants = VARIANTS): Auction[] =>
  indicesOf(2 * slots).flatMap((count) => variants.map((variant) => crowd(slots, count, variant)));

export const wiringChecks: readonly Obligation[] = [
  ["the rebates follow rules R2, R4 and R5", booksRevenue],
  ["the rebates of a version 1 ledger follow rules R1 to R3", sharesRevenue],
  ...LENGTHS.flatMap((length): Obligation[] => [
    [`${length} bidders are lined up by place, in whatever order they come`, () => ranksByPlace(length)],
    [`the payment of an owner of ${length} is listed on its lowest id`, () => listsPayment(length)],
  ]),
  [
    "decide passes on a mechanism's inputs, with every number of bidders",
    () => crowds(12, [1, 2]).every((it) => passesInputsOn(it) && suppliesInputs(it)),
  ],
  ...SIZES.flatMap((slots): Obligation[] => [
    [
      `on ${slots} slots, each bidder is given its position`,
      () => [...loneBidders(slots)].every((it) => hasSameText(shapeOf(it), expectedShape(it))),
    ],
    [
      `on ${slots} slots, each exit's room limits the bidders that want it`,
      () => [...sharedExits(slots)].every((it) => hasSameText(shapeOf(it), expectedShape(it))),
    ],
    [
      `on ${slots} slots, decide passes on every bidder's bid, id and owner`,
      () => crowds(slots).every(passesOn),
    ],
  ]),
];

function isLaidOut(auction: Auction): boolean {
  const shape = expectedShape(linedUp(auction));
  const exitOf = (i: number): number => shape.limits.findIndex(({ group }) => group.includes(i));
  const bidders = shape.bidders.map((it, i) => ({ ...it, id: i, bid: 0, exit: exitOf(i) }));
  const room = shape.limits.map((limit) => limit.room);
  return isDeepStrictEqual(ringOf(shape), layOut(integers, { slots: shape.slots, bidders, room }));
}

function hasRightSets(drawn: Auction): boolean {
  const auction = linedUp(drawn);
  const maskOf = (set: Group): number => set.reduce((mask, i) => mask + 2 ** i, 0);
  const sorted = (masks: number[]): string => Int32Array.from(masks).sort().join();
  const feasible = new Set(rulesOf(auction).feasible.map(maskOf));
  const canGrow = (mask: number): boolean =>
    auction.bidders.some((_, i) => !(mask & (1 << i)) && feasible.has(mask | (1 << i)));
  const shape = expectedShape(auction);
  return (
    sorted(feasibleSets(shape).map(maskOf)) === sorted([...feasible]) &&
    sorted(largestSets(shape).map(maskOf)) === sorted([...feasible].filter((mask) => !canGrow(mask)))
  );
}

/** An entrant at each slot of the largest ring, and with `inside`, a robot that leaves on all slots but one. */
function busiest(inside: boolean): Shape {
  const bidders = indicesOf(24)
    .filter((place) => place % 2 === 1 || (inside && place > 0))
    .map((place) => ({ move: place % 2 ? "enter" : "leave", slot: place >> 1, barred: false }) as const);
  return { slots: 12, bidders, limits: [] };
}

/** For a proof that rests on the kernel's own plan. `listsAll`: that plan is `feasibleSets`. */
export const planChecks = (listsAll: boolean): Obligation[] => [
  ...SIZES.flatMap((slots): Obligation[] => [
    [
      `on ${slots} slots, a shape is laid out by place`,
      () => [...crowds(slots), ...sharedExits(slots)].every(isLaidOut),
    ],
    [
      `on ${slots} slots, the listed sets name the right bidders`,
      () => crowds(slots, [0, 4]).every(hasRightSets),
    ],
  ]),
  [
    "the longest list of sets is whole",
    () =>
      feasibleSets(busiest(listsAll)).length ===
      (listsAll ? MOST_FEASIBLE_SETS - 2 ** 11 : MOST_LARGEST_SETS - 1),
  ],
];
