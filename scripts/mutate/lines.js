// The lines on which a mutant's answers are held against the kernel's.
import fc from "fast-check";
import { MAX_BID } from "../../dist/kernel/index.js";
import { kindsOfAuction } from "../../dist/properties/auction/arbitraries.js";
import { cases, textOf } from "../../dist/properties/conform/cases.js";
import { SIZES } from "../../dist/properties/contract/limits.js";

const range = (length) => Array.from({ length }, (_, i) => i);

/** The most sets to choose from: an entrant at each slot, of which the one at `lowest` should stay out. */
const entrants = (slots, lowest) => ({
  slots,
  bidders: range(slots).map((slot) => ({
    id: slot,
    move: "enter",
    slot,
    bid: slot === lowest ? 1 : MAX_BID - slot,
  })),
});

/** Robots that circle and entrants in turn, with each pair a contest of its own that `wins` decides. */
const contests = (slots, wins, owner) => ({
  slots,
  bidders: range(slots - 1).flatMap((slot) => [
    { id: 2 * slot, move: slot % 2 ? "leave" : "circle", slot, bid: wins & (1 << slot) ? 9 : 1, owner },
    { id: 99 - slot, move: "enter", slot: slot + 1, bid: 5, owner: slot > 0 ? owner : undefined },
  ]),
});

const cycle = (length, from) => ({
  type: "guard",
  lanes: range(length).map((lane) => ({
    free: Number(lane === 1),
    head: true,
    next: lane + 1 < length ? lane + 1 : 1,
  })),
  from,
});

/** Orders that are refused for the last of many robots, of many legs and stays, and of many conflicts. */
function longOrders(length) {
  const edge = (from, to) => ({ id: `${from}-${to}`, from: `${from}`, to: `${to}` });
  const standing = (id, at = id) => ({ id, at: `${at}`, legs: [] });
  const line = { type: "order", edges: range(length).map((k) => edge(k, k + 1)), conflicts: [], robots: [] };
  const shuttle = range(length).map((turn) => ({ edge: turn % 2 ? "1-0" : "0-1", turn }));
  return [
    { ...line, proposal: range(length).map((id) => standing(id, Math.min(id, length - 2))) },
    {
      ...line,
      edges: [edge(0, 1), edge(1, 0), edge(2, 0)],
      robots: [{ ...standing(0), legs: shuttle, released: 0 }],
      proposal: [{ ...standing(2), legs: [{ edge: "2-0", turn: length }] }],
    },
    {
      ...line,
      conflicts: range(length).map((k) => [`${length}`, `${k}`]),
      robots: [{ ...standing(length - 1), released: 0 }],
      proposal: [standing(length)],
    },
  ];
}

const NUMBERS = [-7, -6, -1, 0, 1, 3, 7, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER];

/** Calls of the arithmetic that only a user's mechanism would make, with negative numbers and overflows. */
const calls = ["add", "subtract", "times", "divide"].flatMap((op) =>
  NUMBERS.flatMap((a) => NUMBERS.map((b) => ["checkedIntegers", op, a, b])),
);

export const lines = (seed) => [
  ...calls,
  // Seeds of runs on a passing order. No single line has a robot that reports, is rerouted on its way, or is removed.
  ...range(500).map((run) => 500 * seed + run),
  ...[
    ...cases(seed, { order: true, contest: true }).map(({ line }) => line),
    ...kindsOfAuction(SIZES).flatMap(({ arbitrary }) => fc.sample(arbitrary, { numRuns: 15, seed })),
    ...SIZES.flatMap((slots) => [0, slots >> 1, slots - 1].map((lowest) => entrants(slots, lowest))),
    ...SIZES.flatMap((slots) =>
      [0, 0x555, 0xfff].flatMap((wins) => [undefined, "a"].map((owner) => contests(slots, wins, owner))),
    ),
    ...[13, 2].map((slots) => ({ slots, bidders: [] })),
    ...[0, 4999].map((from) => cycle(5000, from)),
    ...longOrders(5000),
  ].map(textOf),
];
