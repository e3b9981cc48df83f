import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { explainOrder } from "../../../../cli/replay/built/explain.js";
import { BuiltRecorder } from "../../../../cli/replay/built/recorder.js";
import { BuiltReplay } from "../../../../cli/replay/built/replay.js";
import { settleOffers } from "../../../../fleet/accounting/single-offers.js";
import { auctionRule, tradeRule } from "../../../../kernel/index.js";
import { contestOf, resultsOf, settleChains } from "../../../../models/as-built/order/auction.js";
import { seeded } from "../../../../models/math/random.js";

/** Robot 1 is the newcomer. `robots` has each one's weight and owner by id, and an offer is [yielder, saves, costs, after]. */
function biddingOf(robots, offers, price = 5) {
  const [weight, owner] = robots[1];
  const priced = offers.map(([yielder, saves, costs, after]) => {
    const [its, owner] = robots[yielder];
    return { yielder, owner, weight: its, after, saves, costs, bid: weight * saves, counterBid: its * costs };
  });
  return { robot: 1, owner, weight, price, offers: priced };
}

/** With no rule, it is an auction of single offers. */
const settled = (bidding, rule) =>
  rule
    ? { ...bidding, rule: rule.name, ...settleChains(bidding, rule) }
    : { ...bidding, ...settleOffers(bidding) };
const explained = (rule, ...contest) => explainOrder(settled(biddingOf(...contest), rule), String);

const CHAINS = [
  [2, 4, 1],
  [3, 3, 2, 0],
  [2, 1, 9, 1],
  [3, 2, 1],
];

test("an auction's options are whole chains, and each payment has its reason", () => {
  const { options, outcome, payments, notes } = explained(auctionRule, { 1: [10], 2: [2], 3: [6] }, CHAINS);
  expect(options.map(({ saves, bid, cost }) => [saves, bid, cost])).toEqual([
    [4, 40, 2],
    [7, 70, 14],
    [8, 80, 32],
    [2, 20, 6],
  ]);
  expect(options[2].losses.map(({ robot, steps }) => [robot, steps])).toEqual([
    [2, 10],
    [3, 2],
  ]);
  expect(outcome).toBe(
    "Option 2 is taken: robots 2 and 3 yield, and robot 1 saves 7 steps. Its gain of 56 is the greatest of any option.",
  );
  expect(payments).toEqual([
    "Robot 1 pays the site 14, which is what its bids cost the others. Without its bids nobody would yield. With them the others lose 14.",
    "Robot 2 pays the site 10, which is what its bids cost the others. Without its bids option 3 would be taken, and the others would gain 68 (80 − 12). With them they gain 58 (70 − 12), and 68 − 58 = 10.",
  ]);
  expect(notes[1]).toContain("If every owner took part, the money stays with the site.");
});

test("ties, and an owner with two robots, are named as such", () => {
  const [first, second] = [2, 3].map((yielder) => [yielder, 1, 1]);
  expect(explained(auctionRule, { 1: [5], 2: [5] }, [first]).outcome).toContain(
    "a tie leaves the order as it is",
  );
  expect(explained(auctionRule, { 1: [5], 2: [1], 3: [1] }, [first, second]).outcome).toContain(
    "the first is taken",
  );
  expect(explained(auctionRule, { 1: [5, "a"], 2: [3, "a"] }, [first]).payments[0]).toContain("Nobody pays");
  expect(explained(auctionRule, { 1: [5], 2: [9, "a"], 3: [9, "a"] }, [first, second]).payments).toEqual([
    "The owner of robots 2 and 3 pays the site 5, which is what its bids cost the others. Without its bids option 1 would be taken, and the others would gain 5. With them they gain 0, and 5 − 0 = 5.",
  ]);
});

test("under trade, the price, the closed options and the yielders' receipts are given", () => {
  const dear = explained(tradeRule, { 1: [10], 2: [5], 3: [6] }, CHAINS);
  expect(dear.question).toContain("The site's price is 5 a step.");
  expect(dear.options.map(({ cost, closed }) => cost ?? closed)).toEqual([
    5,
    ...Array(3).fill("Closed: the weight of robot 3 is above the price."),
  ]);
  expect(dear.outcome).toContain("Its gain of 35 is the greatest of any open option.");
  expect(dear.payments).toEqual(["Robot 1 pays 5 to robot 2, which is 1 step at the price of 5."]);
  expect(dear.notes.join()).not.toContain("site");
  expect(explained(tradeRule, { 1: [10], 2: [1, "b"], 3: [1, "b"] }, CHAINS).options[3].closed).toContain(
    "robot 3 is not asked",
  );
  expect(explained(tradeRule, { 1: [10, "a"], 2: [1], 3: [6, "a"] }, CHAINS).payments[1]).toBe(
    "Robot 3 is not paid, since robot 1 has the same owner.",
  );
  expect(explained(tradeRule, { 1: [10], 2: [6], 3: [6] }, CHAINS).outcome).toBe(
    "Nobody yields. Every option is closed.",
  );
});

test("under a user's rule there are only facts, whichever way the money goes", () => {
  const rule = {
    name: "mine",
    score: (money, contest, { saves }) => Number(saves === 7),
    charge: (money, contest, taken, payer) => (payer[0] ? 7 : payer[1] ? -9 : 0),
    compensate: () => [1, 4, -3, 0, 0],
  };
  const { options, outcome, payments, notes } = explained(rule, { 1: [10], 2: [2], 3: [6] }, CHAINS);
  expect(options.filter(({ cost, closed }) => cost ?? closed)).toEqual([]);
  expect(outcome).toBe("Option 2 is taken: robots 2 and 3 yield, and robot 1 saves 7 steps.");
  expect(payments).toEqual([
    "Robot 1 pays 4 to robot 2.",
    "Robot 3 pays 3 to robot 1.",
    "Robot 1 pays the site 7.",
    "Robot 2 gets 9 from the site.",
  ]);
  expect(notes).toEqual([expect.stringContaining("does not say why")]);
});

test.each([
  ["auction", auctionRule],
  ["trade", tradeRule],
  ["single offers", undefined],
])("%s: the gains and reasons on the page lead to the kernel's choices", (_, rule) => {
  const random = seeded(1);
  let paid = 0;
  for (let k = 0; k < 300; k++) {
    const robots = Array.from({ length: 6 }, () => [random(6), [undefined, "a", "b"][random(3)]]);
    const offers = Array.from({ length: 1 + random(rule ? 8 : 4) }, (_, i) =>
      rule
        ? [2 + random(4), 1 + random(3), random(3), i > 0 && random(2) ? i - 1 : undefined]
        : [2 + i, 1 + random(3), random(3)],
    );
    const auction = settled(biddingOf(robots, offers, 3), rule);
    const { options, payments } = explainOrder(auction, String);
    expect(options.map(({ saves }) => saves)).toEqual(contestOf(auction).options.map(({ saves }) => saves));
    const gains = options.map(({ bid, cost = Infinity }) => bid - cost);
    expect(auction.chosen).toBe(Math.max(...gains) > 0 ? gains.indexOf(Math.max(...gains)) : null);

    const payers = resultsOf(auction).filter(({ pay }) => pay > 0);
    paid += payers.length;
    (rule === tradeRule ? [] : payers).forEach(({ robot, owner }, i) => {
      const isOwn = (id) => id === robot || (owner !== undefined && robots[id][1] === owner);
      const silent = robots.map((it, id) => (isOwn(id) ? [0, it[1]] : it));
      const { chosen } = settled(biddingOf(silent, offers), rule);
      expect(payments[i]).toContain(
        chosen === null ? "bids nobody would" : `bids option ${chosen + 1} would`,
      );
    });
  }
  expect(paid).toBeGreaterThan(30);
});

test("a stored trace's auctions of single offers are explained, with no word on where the money went", () => {
  const [header, ...steps] = readFileSync("test/fixtures/trace-v2.jsonl", "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const recorder = new BuiltRecorder(header);
  for (const step of steps) recorder.step(step);
  const { facts, contestNoun } = BuiltReplay.unpack(recorder.finish("a run"));
  const [first, , refused] = facts.auctions.map(({ auction }) => explainOrder(auction, String, true));
  expect(contestNoun).toBe("auction");
  expect(first.question).toContain("Robot 5 could also go ahead of others");
  expect(first.outcome).toContain("Option 2 is taken: robot 2 yields");
  expect(refused.outcome).toContain("Nobody yields.");
  expect(refused.payments).toEqual([expect.stringContaining("Robot 2 pays the site")]);
  expect(refused.notes.join()).not.toContain("stays");
});
