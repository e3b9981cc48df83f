import { expect, test } from "vitest";
import { stepsOf } from "../../models/baselines/plan.js";
import { PLANNERS } from "../../models/baselines/planners.js";
import { grid, randomJobs } from "../../models/index.js";
import { checkedPlan, compareWithJointSearch } from "../models/baselines/checked-plan.js";

test.each([
  { robots: 3, cells: 36, numRuns: 120 },
  { robots: 4, cells: 18, numRuns: 40 },
  { robots: 5, cells: 10, numRuns: 20 },
])("M* equals the joint search for $robots robots", (size) =>
  expect(compareWithJointSearch(size)).toBeGreaterThan(size.numRuns / 4),
);

test("groups give the cost of one search over the fleet, where the joint search is out of reach", () => {
  const network = grid(30);
  for (let seed = 1; seed <= 60; seed++) {
    const jobs = randomJobs(network, { robots: 12, seed });
    const cost = (name) => stepsOf(checkedPlan(PLANNERS[name], network, jobs));
    expect(cost("m-star")).toBe(cost("plain-m-star"));
  }
});
