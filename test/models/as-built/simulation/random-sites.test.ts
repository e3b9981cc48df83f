// A share of `npm run soak:as-built`.
import { expect, test } from "vitest";
import { faultOf, randomRun } from "../../../../scripts/random-site.js";

const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);

test("on random sites with late robots, breakdowns and closures, nobody collides and every job is done", () =>
  expect(seeds(30).flatMap((seed) => faultOf(randomRun(seed)) ?? [])).toEqual([]));

test.each([
  [643, "route-lock"],
  [8498, "auction"],
  [8498, "trade"],
])("on the one-way track of site %i under %s, idle robots do not shut each other in", (seed, traffic) =>
  expect(faultOf({ ...randomRun(seed), traffic })).toBeUndefined(),
);

test.each([1563, 1827])(
  "on site %i, vehicles of several sizes rest on their starts, as nothing else fits",
  (seed) => expect(faultOf(randomRun(seed, "jobs", true))).toBeUndefined(),
);

test("robots that start anywhere get their jobs done too", () =>
  expect(seeds(15).flatMap((seed) => faultOf(randomRun(seed, "crowd")) ?? [])).toEqual([]));

test("the same judge finds the deadlocks of traffic with no guard", () => {
  const faults = seeds(10).flatMap((seed) => faultOf({ ...randomRun(seed, "jobs"), traffic: "none" }) ?? []);
  expect(faults.length).toBeGreaterThan(4);
  expect(faults.filter((fault) => !/wait for each other/.test(fault))).toEqual([]);
});
