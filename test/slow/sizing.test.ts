// The sizing against calculations by hand.
import { expect, test } from "vitest";
import { parseFloor } from "../../models/index.js";
import { cheapestShipments } from "../../models/math/transportation.js";
import { estimatesOf } from "../../models/sizing/estimates.js";
import { measureFleet } from "../../models/sizing/run.js";
import { sizeFleets } from "../../models/sizing/sizing.js";
import { HALLS, LOOP } from "../models/sizing/sites.js";

function siteOf(layout, rows, options = {}, hours = 2) {
  const { floor, parseDemand } = parseFloor(layout, "site", options);
  const demand = parseDemand(`from,to,per_hour,pick_seconds,drop_seconds,owner\n${rows}`);
  return { floor, demand, steps: 3600 * hours, warmUp: 600 };
}

const runOn = (sites) => async (task) => measureFleet(sites[task.site], task);

const size = (sites, plan = {}, run = runOn(sites)) =>
  sizeFleets(
    { sites, rules: ["auction"], seeds: [1, 2], workers: 1, ...plan },
    sites.map((_, i) => `site ${i}`),
    run,
  );

// A round is 50 s loaded, 50 s empty and 20 s at the stations, so one vehicle does 30 an hour.
test("on a loop, 45 transports an hour are the work of one and a half vehicles", async () => {
  const [{ bound, vehicles, fleets }] = await size([siteOf(LOOP, "a,b,45,10,10")], { fleets: [1, 2] });
  expect(bound).toEqual({ vehicles: 2, work: 1.5, driving: 0.625, handling: 0.25, empty: 0.625 });
  expect(vehicles).toBe(2);
  const [one, two] = fleets;
  expect(one.keepsUp).toBe(false);
  expect(one.donePerHour).toBeCloseTo(30, 0);
  expect(one.load).toBeCloseTo(1.5, 1);
  expect(one.loaded).toBeCloseTo(70 / 120, 1);
  // Driving on to a bay counts as idle, and is part of the way back.
  expect(two.load).toBeGreaterThan(0.6);
  expect(two.load).toBeLessThan(0.8);
});

test("whatever the seed draws, a vehicle that does 30 an hour fails at 31 and passes at 26", async () => {
  for (const seed of [1, 2, 3, 4]) {
    const sizings = await size(
      [31, 26].map((rate) => siteOf(LOOP, `a,b,${rate},10,10`, {}, 3)),
      { fleets: [1], seeds: [seed] },
    );
    expect(sizings.map(({ vehicles }) => vehicles)).toEqual([null, 1]);
  }
});

// On the manager's floor the corridor is one edge, which one vehicle holds for 40 s. A transport needs it there and back.
// With 3 s to clear one end and 3 s to enter the other, passes follow each other by 46 s, for 39.1 transports an hour.
test("a corridor that passes 39 transports an hour limits a site that asks for 60", async () => {
  const [{ vehicles, bound, limit, stretches, fleets }] = await size([
    siteOf(HALLS, "store,press,60", { ownNodes: true }),
  ]);
  expect(bound.work).toBeCloseTo((60 * 2 * 46) / 3600);
  expect(vehicles).toBeNull();
  expect(fleets[0].vehicles).toBe(2);
  expect(limit).toMatchObject({ stretch: "(0, 0) to (40, 0)", isTraffic: true });
  expect(stretches[0].passesPerHour).toBeCloseTo(120);
  expect(stretches[0].busy).toBeCloseTo(60 / 45);
  expect(limit.donePerHour).toBeGreaterThan(0.95 * 39.1);
  for (const { donePerHour } of fleets) expect(donePerHour).toBeLessThan(39.5);
});

test("a large fleet cannot hide that the corridor is just too slow", async () => {
  const [{ fleets }] = await size([siteOf(HALLS, "store,press,40", { ownNodes: true }, 1)], {
    fleets: [6],
    seeds: [2],
  });
  expect(fleets[0].load).toBeLessThan(0.95);
  expect(fleets[0]).toMatchObject({ keepsUp: false, why: expect.stringContaining("in a rush") });
});

test("each owner needs its own vehicles, and is compared with first-come", async () => {
  const sites = [siteOf(LOOP, "a,b,40,10,10,Acme\nb,a,5,10,10,Bolt", {}, 1)];
  const [{ bound, vehicles, fleets, gains }] = await size(sites, {
    fleets: [1, 2, 3],
    rules: ["auction", "trade"],
  });
  expect([bound.vehicles, vehicles]).toEqual([3, 3]);
  expect(fleets[0].why).toContain("Bolt has no vehicle");
  expect(fleets[2].why).toContain("the vehicles of Acme");
  expect(gains.map((it) => `${it.vehicles} ${it.traffic} ${it.owner}`)).toEqual([
    "3 auction Acme",
    "3 auction Bolt",
    "3 trade Acme",
    "3 trade Bolt",
  ]);
  const cost = (traffic, seed) => measureFleet(sites[0], { vehicles: 3, traffic, seed }).owners[0].cost;
  const saved = [1, 2].map((seed) => cost("first-come", seed) - cost("trade", seed));
  expect(gains[2].cost.value).toBeCloseTo((saved[0] + saved[1]) / 2);
});

test("layouts are compared on the same requests, however many threads there are", async () => {
  const sites = [siteOf(LOOP, "a,b,20", {}, 1), siteOf(LOOP, "a,b,20", {}, 1)];
  const sizings = await size(sites);
  expect(sizings[1].changes.map((it) => it.meanLeadSeconds)).toEqual(Array(2).fill({ value: 0, margin: 0 }));
  expect(await size(sites, { workers: 12 })).toEqual(sizings);
});

test("a run with no passing order fails its fleet, and the search goes on", async () => {
  const sites = [siteOf(LOOP, "a,b,20", {}, 1)];
  const run = async (task) =>
    task.vehicles === 1 && task.seed === 2 ? { problem: "no order" } : runOn(sites)(task);
  const [{ vehicles, fleets }] = await size(sites, {}, run);
  expect(vehicles).toBe(2);
  expect(fleets[0]).toMatchObject({ keepsUp: false, failedRuns: 1, why: "no order" });
});

test("flows that return each other's vehicles need no empty travel", () => {
  const { floor, demand } = siteOf(LOOP, "a,b,36\nb,a,36");
  expect(estimatesOf(floor, demand).bound).toMatchObject({ vehicles: 1, work: 1, empty: 0 });
});

test("the bound takes a load the way that it may go, and a flow with no such way is refused at once", () => {
  const { floor, demand, ...rest } = siteOf(LOOP, "a,b,36", { ownNodes: true });
  const edges = floor.edges.map((edge) => (edge.from === 4 ? { ...edge, closedToLoaded: [0] } : edge));
  expect(estimatesOf({ ...floor, edges }, demand).bound).toMatchObject({ driving: 0.5, empty: 0.5 });
  const back = [{ ...demand[0], from: demand[0].to, to: demand[0].from }];
  expect(
    measureFleet({ ...rest, floor: { ...floor, edges }, demand: back }, { vehicles: 1, traffic: "auction" }),
  ).toEqual({
    problem: "no edges that a loaded vehicle may use lead from b to a",
    isRefused: true,
  });
});

test("the cheapest shipments give up a near one that would force a far one", () => {
  const costs = [
    [0, 0, 1, 2],
    [0, 0, 2, 100],
  ];
  expect(cheapestShipments([1, 1, -1, -1], (from, to) => costs[from][to])).toMatchObject([
    { from: 0, to: 3, amount: 1 },
    { from: 1, to: 2, amount: 1 },
  ]);
});
