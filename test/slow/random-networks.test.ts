import fc from "fast-check";
import { expect, test } from "vitest";
import { paper } from "../../kernel/index.js";
import { scenarios } from "../../properties/index.js";
import { checkedRun } from "../support/checked-run.js";

test("every robot gets home on random networks, at up to six robots a cell", () =>
  fc.assert(
    fc.property(
      scenarios(),
      (scenario) => void expect(checkedRun(scenario).summary.arrived).toBe(scenario.jobs.length),
    ),
    { numRuns: 120 },
  ));

test("and so do the others when robots join late, break down and are lifted off", () => {
  let lifts = 0;
  fc.assert(
    fc.property(scenarios({ comings: true }), (scenario) => {
      const { arrived, lifted } = checkedRun(scenario).summary;
      expect(arrived + lifted).toBe(scenario.jobs.length);
      lifts += lifted;
    }),
    { numRuns: 60 },
  );
  expect(lifts).toBeGreaterThan(100);
});

test("the same runs are crowded enough to lock paper", () => {
  const locked = fc
    .sample(scenarios(), 40)
    .filter((scenario) => checkedRun({ ...scenario, mechanism: paper }).summary.gridlock);
  expect(locked.length).toBeGreaterThan(5);
});
