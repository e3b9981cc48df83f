import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decide, feasibleSets, MAX_BID, naive, paper, secondPrice, sparcas } from "../../kernel/index.js";
import { shapeOf } from "../../kernel/shape.js";
import { auctions } from "../../properties/index.js";
import { rulesOf } from "../../properties/contract/rules.js";

const bidder = (id, move, slot, bid, more = {}) => ({ id, move, slot, bid, ...more });
const ring = (slots, ...bidders) => ({ slots, bidders });
const contest = ring(4, bidder(1, "circle", 0, 1), bidder(2, "enter", 1, 10), bidder(3, "enter", 0, 2));

describe("worked cases", () => {
  test("the winner pays what the others lose", () =>
    expect(decide(contest)).toEqual({ go: [false, true, false], pay: [0, 3, 0] }));

  test("paper charges the robot that stands still", () =>
    expect(decide(contest, paper)).toEqual({ go: [false, true, false], pay: [2, 3, 0] }));

  test("an empty auction has an empty outcome", () => expect(decide(ring(3))).toEqual({ go: [], pay: [] }));

  test("a zero bid moves when it costs nobody", () =>
    expect(decide(ring(4, bidder(1, "circle", 0, 0), bidder(2, "enter", 0, 0))).go).toEqual([true, true]));

  test("a tie goes to the highest id, not to the most robots", () => {
    const tie = ring(4, bidder(5, "circle", 0, 1), bidder(9, "enter", 1, 2), bidder(6, "enter", 0, 1));
    expect(decide(tie).go).toEqual([false, true, false]);
  });

  test("the last slot stays free", () => {
    const rush = ring(3, bidder(1, "enter", 0, 7), bidder(2, "enter", 1, 5), bidder(3, "enter", 2, 6));
    expect(decide(rush)).toEqual({ go: [true, false, true], pay: [5, 0, 5] });
    expect(decide(rush, naive).go).toEqual([true, true, true]);
  });

  test("room is shared by the entrants with one exit", () => {
    const auction = ring(4, bidder(1, "enter", 0, 4, { exit: 3 }), bidder(2, "enter", 1, 3, { exit: 3 }));
    expect(decide({ ...auction, room: [9, 9, 9, 1] })).toEqual({ go: [true, false], pay: [3, 0] });
    expect(decide({ ...auction, room: [9, 9, 9, 0] }).go).toEqual([false, false]);
    expect(decide(auction).go).toEqual([true, true]);
  });

  test("the largest bids are told apart by one unit, on the largest ring", () => {
    const entrants = Array.from({ length: 12 }, (_, i) =>
      bidder(i, "enter", i, i === 11 ? MAX_BID - 1 : MAX_BID),
    );
    expect(decide(ring(12, ...entrants))).toEqual({
      go: [...Array(11).fill(true), false],
      pay: [...Array(11).fill(MAX_BID - 1), 0],
    });
  });

  test("an owner pays once, on its lowest id, and not for its own robots' losses", () => {
    const owned = contest.bidders.map((it) => (it.id === 3 ? it : { ...it, owner: "a" }));
    expect(decide(ring(4, ...owned)).pay).toEqual([2, 0, 0]);
  });
});

/** VCG by brute force over the claims' own rules. */
function reference(auction, pivot) {
  const { bidders } = auction;
  const worth = (set, robots = bidders) => set.reduce((total, i) => total + robots[i].bid, 0);
  const rank = (set) =>
    set.reduce((total, i) => total + 2 ** bidders.filter(({ id }) => id < bidders[i].id).length, 0);
  const best = (robots) =>
    Math.max(...rulesOf({ ...auction, bidders: robots }).feasible.map((set) => worth(set, robots)));
  const [chosen] = rulesOf(auction).feasible.toSorted((a, b) => worth(b) - worth(a) || rank(b) - rank(a));
  return {
    go: bidders.map((_, i) => chosen.includes(i)),
    pay: bidders.map((_, i) => best(pivot(bidders, i)) - worth(chosen.filter((j) => j !== i))),
  };
}

/** The paper's Algorithm 1, robot by robot, with the second price. */
function algorithmOne({ slots, bidders }) {
  const target = ({ move, slot }) =>
    move === "leave" ? undefined : move === "enter" ? slot : (slot + 1) % slots;
  const isBlocked = (it) =>
    it.barred || bidders.some(({ move, slot }) => move !== "enter" && slot === target(it));
  const rivalOf = (it) =>
    bidders.find(
      (other) => other !== it && !isBlocked(other) && it.move !== "leave" && target(other) === target(it),
    );
  const loses = (it, rival) =>
    rival !== undefined && (rival.bid > it.bid || (rival.bid === it.bid && rival.id > it.id));
  const go = bidders.map((it) => !isBlocked(it) && !loses(it, rivalOf(it)));
  return { go, pay: bidders.map((it, i) => (go[i] ? (rivalOf(it)?.bid ?? 0) : 0)) };
}

describe("against references that share no code with the kernel", () => {
  const single = auctions({ owners: false });

  test.each([
    ["sparcas", sparcas, (bidders, i) => bidders.with(i, { ...bidders[i], bid: 0 })],
    ["paper", paper, (bidders, i) => bidders.toSpliced(i, 1)],
  ])("%s", (_, mechanism, pivot) =>
    fc.assert(
      fc.property(
        single,
        (auction) => void expect(decide(auction, mechanism)).toEqual(reference(auction, pivot)),
      ),
      { numRuns: 400 },
    ),
  );

  test("naive and second-price", () =>
    fc.assert(
      fc.property(single, ({ slots, bidders }) => {
        const expected = algorithmOne({ slots, bidders });
        expect(decide({ slots, bidders }, secondPrice)).toEqual(expected);
        expect(decide({ slots, bidders }, naive)).toEqual({ go: expected.go, pay: bidders.map(() => 0) });
      }),
      { numRuns: 400 },
    ));

  test("feasibleSets", () =>
    fc.assert(
      fc.property(single, (auction) => {
        const text = (sets) => sets.map(String).sort();
        expect(text(feasibleSets(shapeOf(auction)))).toEqual(text(rulesOf(auction).feasible));
      }),
    ));
});

test.each([
  [ring(2), "slots: expected a whole number from 3 to 12, got 2"],
  [ring(4, bidder(1, "enter", 0, -1)), "bidders[0].bid"],
  [ring(4, bidder(1, "enter", 0, 0.5)), "bidders[0].bid"],
  [ring(4, bidder(1, "enter", 0, MAX_BID + 1)), "bidders[0].bid"],
  [ring(4, bidder(1, "enter", 0, NaN)), "got NaN"],
  [ring(4, bidder(2 ** 53, "enter", 0, 1)), "bidders[0].id"],
  [ring(4, bidder(1, "enter", 4, 1)), "bidders[0].slot"],
  [ring(4, bidder(1, "fly", 0, 1)), "bidders[0].move"],
  [ring(4, bidder(1, "enter", 0, 1, { exit: 4 })), "bidders[0].exit"],
  [
    ring(4, bidder(1, "enter", 0, 1), bidder(1, "enter", 1, 1)),
    "bidders[1]: has id 1, and so does bidders[0]",
  ],
  [ring(4, bidder(1, "enter", 0, 1), bidder(2, "enter", 0, 1)), "enters slot 0"],
  [ring(4, bidder(1, "leave", 2, 1), bidder(2, "circle", 2, 1)), "stands on slot 2"],
  [ring(3, ...[0, 1, 2].map((slot) => bidder(slot, "leave", slot, 1))), "the ring is full"],
  [{ ...ring(4), room: [1] }, "room: expected 4 numbers"],
  [{ ...ring(3), room: [1, -1, 1] }, "room[1]"],
])("invalid auction %# is refused", (auction, message) => expect(() => decide(auction)).toThrow(message));
