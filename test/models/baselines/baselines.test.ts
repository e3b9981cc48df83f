import fc from "fast-check";
import { expect, test } from "vitest";
import { mStarInGroups } from "../../../models/baselines/independence.js";
import { Budget, plan, stepsOf } from "../../../models/baselines/plan.js";
import { mStarAtOnce, PLANNERS, planningSteps, replanning } from "../../../models/baselines/planners.js";
import { RoadMap, Traveller } from "../../../models/baselines/road-map.js";
import { ReservationTable } from "../../../models/baselines/reservation-table.js";
import { grid, randomJobs, simulate } from "../../../models/index.js";
import { fromSketch } from "../../../models/network/sketch.js";
import { networks } from "../../../properties/network/scenarios.js";
import { checkedPlan, compareWithJointSearch, NO_CAPS } from "./checked-plan.js";
import { leastSteps } from "./joint-search.js";

const ALL = Object.keys(PLANNERS);

test("M* equals the joint search, and inflated M* keeps to its factor", () =>
  expect(compareWithJointSearch({ robots: 3, cells: 20, numRuns: 50 })).toBeGreaterThan(15));

test("M* leaves a slot of a ring free, though filling it would be quicker", () => {
  const loop = (slot) => ({ from: [0, slot], to: [0, slot], length: 2 });
  const network = fromSketch({ rings: [3], lanes: [0, 1, 2].map(loop) });
  const jobs = network.lanes.map(({ cells }, i) => ({ id: i, from: cells[1], to: cells[0] }));
  for (const name of ALL) expect(stepsOf(checkedPlan(PLANNERS[name], network, jobs))).toBe(3 + 3 + 4);
});

test("no plan of M* is worse than the mechanism's run, so its rules are no stricter", () => {
  const network = grid(23);
  for (let seed = 1; seed <= 10; seed++) {
    const jobs = randomJobs(network, { robots: 14, seed });
    const least = stepsOf(checkedPlan(PLANNERS["m-star"], network, jobs));
    const { trips } = simulate({ network, jobs, metering: false });
    expect(least).toBeLessThanOrEqual(trips.reduce((sum, { arrivedAt }) => sum + arrivedAt, 0));
  }
});

test.each(ALL)("%s passes the trace checker when robots come late", (name) =>
  fc.assert(
    fc.property(networks, fc.nat(), (network, seed) => {
      checkedPlan(PLANNERS[name], network, randomJobs(network, { robots: 5, seed, arrivals: 8 }));
    }),
    { numRuns: 40 },
  ),
);

test("each new plan is the best from where the robots are, though it starts from the old one", () => {
  const network = grid(23);
  const both = (context, robots, earlier) => {
    const least = stepsOf(mStarAtOnce(context, robots));
    const paths = mStarInGroups(context, robots, earlier);
    expect(stepsOf(paths)).toBe(least);
    return paths;
  };
  for (let seed = 1; seed <= 10; seed++)
    checkedPlan(replanning(both, 1), network, randomJobs(network, { robots: 14, seed, arrivals: 12 }));
});

test("a robot that starts on its goal cannot dodge one that drives onto it", () => {
  const network = grid(16);
  const map = new RoadMap(network);
  const [a, b, c] = network.lanes[0].cells;
  const robots = [b, c].map((to, i) => new Traveller(map, { id: i, from: a, to }, i));
  const [before, after] = [new Int32Array(map.size), new Int32Array(map.size)];
  const budget = new Budget({ ...NO_CAPS, seconds: 20 });
  const context = {
    map,
    table: new ReservationTable(map, 2),
    budget,
    inflation: 1.1,
    places: [b, a],
    before,
    after,
  };
  expect(mStarInGroups(context, robots, [[], []])).toEqual([[b], [a, a, b, c]]);
});

test("M* plans at the start, when more than two robots wait, and for the last", () => {
  const steps = (...starts) => planningSteps(starts.map((start) => ({ start })));
  expect(steps(0, 0, 3, 5, 9, 12, 12, 12, 12, 20)).toEqual([0, 9, 12, 20]);
  expect(steps(0, 4)).toEqual([0, 4]);
});

test("under prioritized planning a late robot changes no earlier path", () => {
  const network = grid(16);
  const jobs = randomJobs(network, { robots: 60, seed: 3, arrivals: 16 }).reverse();
  const isEarly = (_, i) => jobs[i].start < 8;
  expect(checkedPlan(PLANNERS.prioritized, network, jobs).filter(isEarly)).toEqual(
    checkedPlan(PLANNERS.prioritized, network, jobs.filter(isEarly)),
  );
});

test.each(ALL)("%s stops at each cap", (name) => {
  const network = grid(16);
  const [map, jobs] = [new RoadMap(network), randomJobs(network, { robots: 300 })];
  expect(plan(PLANNERS[name], map, jobs, { ...NO_CAPS, seconds: 1e-6 })).toBe("time-cap");
  expect(plan(PLANNERS[name], map, jobs, { ...NO_CAPS, megabytes: 0.1 })).toBe("memory-cap");
});

test("the memory cap counts the states of the search", () => {
  const network = grid(16);
  const jobs = randomJobs(network, { robots: 60 });
  expect(plan(PLANNERS["plain-m-star"], new RoadMap(network), jobs, { ...NO_CAPS, megabytes: 1 })).toBe(
    "memory-cap",
  );
});

// Waiting at the last moment is enough on most small networks. Here it is not: only back-propagation finds the other route.
test("M* equals the joint search where a clash is best avoided by an earlier turn", () => {
  const network = grid(10, 2);
  for (const seed of [288, 314, 320, 368, 446, 550]) {
    const jobs = randomJobs(network, { robots: 2, seed });
    const least = leastSteps(network, jobs);
    for (const name of ["m-star", "plain-m-star"])
      expect(stepsOf(checkedPlan(PLANNERS[name], network, jobs)), `${name}, seed ${seed}`).toBe(least);
  }
});
