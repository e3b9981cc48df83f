import fc from "fast-check";
import { expect } from "vitest";
import { mStarInGroups } from "../../../models/baselines/independence.js";
import { plan, stepsOf, traceOf } from "../../../models/baselines/plan.js";
import { mStarAtOnce, PLANNERS, replanning } from "../../../models/baselines/planners.js";
import { RoadMap } from "../../../models/baselines/road-map.js";
import { randomJobs } from "../../../models/index.js";
import { checkTrace } from "../../../properties/index.js";
import { networks } from "../../../properties/network/scenarios.js";
import { leastSteps } from "./joint-search.js";

export const NO_CAPS = { seconds: 500, megabytes: 2000 };

/** Plans, and has the trace checker judge the plan. */
export function checkedPlan(planner, network, jobs) {
  const map = new RoadMap(network);
  const paths = plan(planner, map, jobs, NO_CAPS);
  const { header, steps } = traceOf(map, jobs, paths);
  expect(checkTrace([header, ...steps])).toMatchObject({ ok: true, arrived: jobs.length, violations: [] });
  return paths;
}

/** Holds every planner against the joint search on random networks, and returns how many cases forced a delay. */
export function compareWithJointSearch({ robots, cells, numRuns }) {
  let contested = 0;
  const small = networks.filter((network) => network.cells.length <= cells);
  const property = fc.property(small, fc.nat(), (network, seed) => {
    const jobs = randomJobs(network, { robots, seed });
    const least = leastSteps(network, jobs);
    const cost = (planner) => stepsOf(checkedPlan(planner, network, jobs));
    expect(cost(PLANNERS["m-star"])).toBe(least);
    expect(cost(PLANNERS["plain-m-star"])).toBe(least);
    for (const [planner, factor] of [
      [PLANNERS["inflated-m-star"], 1.1],
      [replanning(mStarInGroups, 1.5), 1.5],
      [replanning(mStarAtOnce, 1.5), 1.5],
      [PLANNERS.prioritized, Infinity],
    ]) {
      const steps = cost(planner);
      expect(steps).toBeGreaterThanOrEqual(least);
      expect(steps).toBeLessThanOrEqual(factor * least);
    }
    if (least > jobs.reduce((sum, job) => sum + leastSteps(network, [job]), 0)) contested++;
  });
  fc.assert(property, { numRuns });
  return contested;
}
