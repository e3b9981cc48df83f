// What owners pay and get over a run, and what a lie does for them.
import { describe, expect, test } from "vitest";
import { auctionRule } from "../../../../kernel/index.js";
import { chainOf, contestOf, resultsOf } from "../../../../models/as-built/order/auction.js";
import { read } from "../../../support/transcripts.js";
import { nav, runOn } from "./runs.js";

const SITE = read("examples/site.lif.json");
const CORRIDOR = nav({ a1: [0, 0], a2: [0, 4], west: [3, 2], east: [13, 2], b1: [16, 0], b2: [16, 4] }, [
  "a1-west",
  "a2-west",
  "west-east",
  "east-b1",
  "east-b2",
]);
const table = (...rows) => ["id,from,to,start,weight,owner", ...rows].join("\n");
const ownerIn = ({ summary }, name) => summary.owners.find(({ owner }) => owner === name);
const auctionsIn = ({ steps }) => steps.flatMap(({ auctions = [] }) => auctions);

function costOf(run, name, weight) {
  const { meanDelay, arrived, paid, rebated } = ownerIn(run, name);
  return weight * meanDelay * arrived + paid - rebated;
}

const headOn = (weight) => table("1,a1,b1,0,500,Acme", `2,b2,a2,0,${weight},Bolt`);
const inTurn = (weight) => table("1,C,A,0,200,X", "2,store,outbound,0,100,Y", `3,B,F,1,${weight},Z`);

describe.each([{ traffic: "auction" }, { traffic: "trade", price: 600 }])(
  "under %o no lie gains",
  (settings) => {
    test.each([
      ["for the loser in a corridor", CORRIDOR, headOn, "Bolt", 300],
      ["for a newcomer that two robots are in the way of", SITE, inTurn, "Z", 500],
    ])("%s", (_, site, jobs, owner, weight) => {
      const costs = [weight, 0, 150, 399, 499, 501, 2000, 1e12].map((told) =>
        costOf(runOn(site, jobs(told), settings), owner, weight),
      );
      expect(Math.min(...costs)).toBe(costs[0]);
      expect(Math.max(...costs)).toBeGreaterThan(costs[0]);
    });
  },
);

test("between two owners the payment stays with the site", () =>
  expect(runOn(CORRIDOR, headOn(499)).summary).toMatchObject({ paid: 5988, rebated: 0, held: 5988 }));

test("a chain is settled once, though its first offer alone would be refused", () => {
  const [auction, ...others] = auctionsIn(runOn(SITE, inTurn(500)));
  const taken = chainOf(auction.offers, auction.chosen).map((k) => auction.offers[k]);
  expect(others).toEqual([]);
  expect(taken).toHaveLength(2);
  expect(taken[0].bid).toBeLessThan(taken[0].counterBid);
  expect(auction.payments[0].pay).toBe(taken[0].counterBid + taken[1].counterBid);
});

test("a robot pays once for each newcomer that it refuses, and under trade nothing", () => {
  const rivals = ["2,store,press-1,1,0,Rival", "3,inbound,F,2,1238,Rival", "4,A,charger,3,6000,Rival"];
  const jobs = table("1,D,A,0,1000,Victim", ...rivals);
  const charged = auctionsIn(runOn(SITE, jobs)).flatMap(({ robot: newcomer, payments }) =>
    payments.filter(({ robot, pay }) => robot === 1 && pay > 0).map(() => newcomer),
  );
  expect(charged).toEqual([3, 4]);
  expect(ownerIn(runOn(SITE, jobs, { traffic: "trade" }), "Victim").paid).toBe(0);
});

test("a yielder can end worse than under first-come by auction, and not by trade", () => {
  const jobs = table("1,outbound,inbound,0,1000,Victim", "2,press-1,outbound,1,900,Rival");
  const cost = (settings) => costOf(runOn(SITE, jobs, settings), "Victim", 1000);
  expect(cost({ traffic: "first-come" })).toBe(0);
  expect(cost({ traffic: "auction" })).toBe(11_000);
  expect([999, 1000, 1050, 65_000].map((price) => cost({ traffic: "trade", price }))).toEqual([
    0, 0, -550, 0,
  ]);
});

describe("over a shift", () => {
  const shift = { robots: 4, steps: 600, dwell: 3, owners: ["A", "B"] };

  test("trade pays each rival the price for each step, and holds nothing", () => {
    const run = runOn(SITE, undefined, { ...shift, traffic: "trade" });
    const rivals = auctionsIn(run).flatMap((it) => resultsOf(it).filter(({ owner }) => owner !== it.owner));
    expect(rivals.map(({ gets }) => gets)).toEqual(rivals.map(({ lost }) => 65_000 * lost));
    expect(run.summary.paid).toBeGreaterThan(0);
    expect(run.summary).toMatchObject({ held: 0, rebated: run.summary.paid });
  });

  test("a third owner gets the revenue of the auctions that it has no part in, and no other", () => {
    const run = runOn(SITE, undefined, { ...shift, owners: ["A", "B", "B", "C"] });
    const outside = auctionsIn(run)
      .map(resultsOf)
      .filter((results) => results.every(({ owner }) => owner !== "C"));
    const revenue = (auctions) => auctions.flat().reduce((total, { pay }) => total + pay, 0);
    const hasAll = (results) => new Set(results.map(({ owner }) => owner)).size === 3;
    expect(ownerIn(run, "C").rebated).toBe(revenue(outside));
    expect(revenue(outside)).toBeGreaterThan(0);
    expect(run.summary.held).toBe(revenue(auctionsIn(run).map(resultsOf).filter(hasAll)));
  });

  test("an owner that scales its weights tells the scaled ones, and is counted by the true ones", () => {
    const run = runOn(SITE, undefined, { ...shift, weightScales: new Map([["B", 0]]) });
    const told = auctionsIn(run).flatMap((auction) => contestOf(auction).robots);
    expect(new Set(told.flatMap(({ owner, weight }) => (owner === "B" ? weight : [])))).toEqual(new Set([0]));
    expect(ownerIn(run, "B")).toMatchObject({ paid: 0, cost: ownerIn(run, "B").weightedDelay });
    expect(ownerIn(run, "B").cost).toBeGreaterThan(0);
  });

  test("a user's copy of a rule gives the run of that rule", () => {
    const { summary } = runOn(SITE, undefined, { ...shift, rule: { ...auctionRule, name: "mine" } });
    expect(summary).toEqual({ ...runOn(SITE, undefined, shift).summary, mechanism: "mine", rule: "mine" });
  });
});

test.each([
  [{ price: -1 }, "price: expected a whole number from 0"],
  [{ owners: ["A", ""] }, "owners: expected a name for each"],
  [{ traffic: "trade", rule: auctionRule }, "expected traffic or a rule, not both"],
  [{ rule: { ...auctionRule } }, "a built-in rule has that name"],
  [{ weightScales: new Map([["A", NaN]]) }, "weightScales, A: expected a number"],
])("%o is refused", (settings, message) => expect(() => runOn(SITE, undefined, settings)).toThrow(message));
