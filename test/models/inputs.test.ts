import fc from "fast-check";
import { describe, expect, test } from "vitest";
import karma from "../../examples/mechanisms/karma.js";
import lottery from "../../examples/mechanisms/lottery.js";
import reservePrice from "../../examples/mechanisms/reserve-price.js";
import { fleetRules } from "../../fleet/robots/run-robot.js";
import { decide, largestSets, mapBidders, sparcas } from "../../kernel/index.js";
import { grid, randomJobs, simulate } from "../../models/index.js";
import { answer } from "../../models/io/protocol.js";
import { seeded } from "../../models/math/random.js";
import { withConstantInputs } from "../../models/simulation/inputs.js";
import { recordedOnce, screened } from "../../models/user-mechanism/purity-check.js";
import { vectors } from "../../properties/conform/conform.js";
import { claims, holds, trials } from "../../properties/index.js";

/** Two robots want slot 1. */
const pair = (first = {}, second = {}) => ({
  slots: 3,
  bidders: [
    { id: 1, move: "circle", slot: 0, bid: 7, ...first },
    { id: 2, move: "enter", slot: 1, bid: 7, ...second },
  ],
});
const reversed = (auction) => ({ ...auction, bidders: auction.bidders.toReversed() });
const coin = (value) => ({ inputs: { coin: value } });
const network = grid(9);
const jobs = randomJobs(network, { robots: 20 });

describe("decide", () => {
  test("the higher coin wins a tie, and of equal coins the earlier position", () => {
    expect(decide(pair(coin(3), coin(4)), lottery).go).toEqual([false, true]);
    expect(decide(reversed(pair(coin(3), coin(4))), lottery).go).toEqual([true, false]);
    expect(decide(pair(coin(4), coin(4)), lottery).go).toEqual([true, false]);
    expect(decide(reversed(pair(coin(4), coin(4))), lottery).go).toEqual([false, true]);
  });

  test("draws go by position, and give each robot about half of the ties", () => {
    const [draw, again] = [seeded(5), seeded(5)];
    const wins = Array.from({ length: 200 }, () => decide(pair(), lottery, draw).go[0]);
    expect(wins.map(() => decide(reversed(pair()), lottery, again).go[1])).toEqual(wins);
    expect(Math.abs(wins.filter(Boolean).length - 100)).toBeLessThan(25);
    expect(() => decide(pair(), lottery)).toThrow("the input coin is random");
  });

  test("a value in the auction overrides the constant", () => {
    const alone = { slots: 3, bidders: pair().bidders.slice(1) };
    expect(decide(alone, reservePrice)).toEqual({ go: [true], pay: [5] });
    expect(decide({ ...alone, inputs: { reserve: 8 } }, reservePrice)).toEqual({ go: [false], pay: [0] });
  });

  test("next follows the order of the list", () =>
    expect(decide(reversed(pair({ inputs: { karma: 3 } }, { inputs: { karma: 10 } })), karma)).toEqual({
      go: [true, false],
      pay: [3, 0],
      next: [{ karma: 7 }, { karma: 6 }],
    }));

  test.each([
    [pair(coin(1000)), lottery, "bidders[0].inputs.coin: expected a whole number from 0 to 999, got 1000"],
    [pair(coin(1)), sparcas, "bidders[0].inputs.coin: the mechanism declares no such input"],
    [{ ...pair(), ...coin(1) }, lottery, "inputs.coin: it belongs in the inputs of each bidder"],
    [pair({ inputs: { reserve: 1 } }), reservePrice, "it belongs in the inputs of the auction"],
  ])("a line with a bad value is refused: %#", (line, mechanism, error) =>
    expect(answer(JSON.stringify(line), mechanism, seeded(1)).error).toContain(error),
  );
});

test.each([
  [[], "inputs: expected an object"],
  [{ "a b": {} }, "a name is a letter"],
  [{ a: 5 }, "inputs.a: expected an object with of, min, max and value"],
  [{ a: { of: "robot", min: 0, max: 1, value: 0 } }, 'inputs.a.of: expected "auction" or "bidder"'],
  [{ a: { of: "bidder", min: 2, max: 1, value: 1 } }, "inputs.a.max: expected a whole number from 2"],
  [{ a: { of: "bidder", min: 0, max: 1, value: 2 } }, 'inputs.a.value: expected "random" or'],
  [{ a: { of: "bidder", min: 0, max: 1, default: 0 } }, 'inputs.a: unknown key "default"'],
])("a bad declaration is refused: %j", (inputs, error) => {
  const mechanism = { ...sparcas, inputs };
  expect(() => screened(mechanism)).toThrow(error);
  expect(() => decide(pair(), mechanism)).toThrow(error);
  expect(() => simulate({ network, jobs, mechanism })).toThrow(error);
});

describe("simulate", () => {
  function watched(mechanism, seed = 1) {
    const [held, drawn] = [[], []];
    const watchers = { onAuction: (it) => held.push(it), onJob: (_, job) => drawn.push(job) };
    return {
      ...simulate({ network, jobs, mechanism, seed, steps: 30, metering: false, ...watchers }),
      held,
      drawn,
    };
  }

  test("a seed fixes the coins, each auction replays, and the coins disturb no job", () => {
    const [first, second, other] = [1, 1, 2].map((seed) => watched(lottery, seed));
    expect(JSON.stringify(second)).toBe(JSON.stringify(first));
    expect(other.held[0].auction).not.toEqual(first.held[0].auction);
    for (const { auction, outcome } of first.held) expect(decide(auction, lottery)).toEqual(outcome);
    const { drawn } = watched(sparcas);
    expect(drawn.length).toBeGreaterThan(5);
    expect(watched({ ...sparcas, inputs: lottery.inputs }).drawn).toEqual(drawn);
  });

  test("a robot's karma is what next gave it at its last auction, also on an earlier trip", () => {
    const balances = new Map();
    for (const { auction, outcome } of watched(screened({ ...karma, plan: largestSets })).held)
      auction.bidders.forEach(({ id, inputs }, i) => {
        expect(inputs.karma).toBe(balances.get(id) ?? 200_000);
        balances.set(id, outcome.next[i].karma);
      });
    expect(new Set(balances.values()).size).toBeGreaterThan(3);
  });

  test.each([
    [
      (money, { inputs }) => ({ karma: inputs.karma.map(() => money.whole(-1)) }),
      /robot \d+ the value -1 for karma/,
    ],
    [(_, { bids }) => ({ kharma: bids }), /kharma.* no input of the bidders/],
    [(_, { bids }) => ({ karma: [...bids, ...bids] }), /a number for each bidder/],
    [(_, { bids }) => bids, /an object with a list for each input/],
  ])("a bad next is an error: %#", (next, error) => {
    for (const mechanism of [{ ...karma, next }, screened({ ...karma, next })])
      expect(() => watched(mechanism)).toThrow(error);
  });
});

test("where only bids are shared, constants work and the rest is refused", () => {
  expect(decide(pair(), withConstantInputs(reservePrice))).toEqual(decide(pair(), reservePrice));
  expect(fleetRules({ network, mechanism: reservePrice }).decide(pair()).pay).toEqual([0, 7]);
  expect(() => fleetRules({ network, mechanism: lottery })).toThrow("its input coin is random");
  expect(() => vectors({ mechanism: karma })).toThrow("it has next");
});

test("holds tries the whole range, whether or not the trials know the mechanism", () => {
  const efficient = claims.find(({ name }) => name === "efficient");
  const free = { ...reservePrice, inputs: { reserve: { of: "auction", min: 0, max: 9, value: 0 } } };
  for (const options of [[3], { slots: [3], mechanism: free }]) {
    const property = fc.property(trials(efficient, options), (trial) => holds(efficient, free, trial));
    expect(fc.check(property, { seed: 1, endOnFailure: true }).failed).toBe(true);
  }
});

describe("a map over the bidders", () => {
  const keyed = (keysOf) => ({
    ...lottery,
    // The examples import the built kernel, whose plan is another function than the source's.
    plan: largestSets,
    allocate: (money, it) => money.bestOf(it.plan, it.bids, keysOf(money, it)),
  });
  const crowd = {
    slots: 6,
    bidders: [0, 1, 2, 3, 4].flatMap((slot) =>
      ["circle", "enter"].map((move, k) => ({
        id: 2 * slot + k,
        move,
        slot,
        bid: 1,
        ...coin((slot * 7 + k) % 5),
      })),
    ),
  };

  test.each([
    ["a plain map", true, (money, { ids }) => ids.map((id) => money.subtract(money.zero, id))],
    ["two lists", true, (money, { ids, inputs }) => mapBidders(money, [inputs.coin, ids], money.subtract)],
    [
      "a list of truth values",
      true,
      (money, { ids }) =>
        ids
          .map((id) => money.atLeast(id, money.whole(4)))
          .map((late) => money.choose(late, money.zero, money.whole(1))),
    ],
    ["its index", false, (money, { ids }) => ids.map((_, i) => money.whole(-i))],
    ["the last index alone", false, (money, { ids }) => ids.map((id, i = 0) => (i === 22 ? money.zero : id))],
    ["its list", false, (_, { ids }) => ids.map((...args) => args[2][0])],
    ["another list", false, (money, { plan, ids }) => ids.map(() => money.bestWorth(plan, ids))],
    [
      "a running sum",
      false,
      (money, { ids }, total = money.zero) => ids.map((id) => (total = money.subtract(total, id))),
    ],
    [
      "an item outside the callback",
      false,
      (_, { ids }, last = undefined) => ids.map((id) => (last = id)).map(() => last),
    ],
    [
      "a count of its calls",
      false,
      (money, { ids }, calls = 0) => {
        const lowest = ids.map((id) => (calls++, money.subtract(money.zero, id)));
        return calls === 10 ? lowest : ids;
      },
    ],
  ])("with %s, one recording for every shape: %s", (_, isOnce, keysOf) => {
    const mechanism = keyed(keysOf);
    expect(recordedOnce(mechanism) !== undefined).toBe(isOnce);
    expect(decide(crowd, screened(mechanism))).toEqual(decide(crowd, mechanism));
  });
});
