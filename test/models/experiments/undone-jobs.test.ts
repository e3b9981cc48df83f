import { expect, test } from "vitest";
import { UndoneJobs } from "../../../models/experiments/undone-jobs.js";
import { parseFloor, simulateAsBuilt } from "../../../models/index.js";
import { read } from "../../support/transcripts.js";

const { floor } = parseFloor(read("examples/site.lif.json"));

test("what a job has lost one step before its end is the delay that the summary counts", () => {
  let undone;
  let lost = 0;
  const { summary } = simulateAsBuilt({
    floor,
    robots: 4,
    owners: ["A", "B", "B", "B"],
    steps: 400,
    dwell: 3,
    onHeader: ({ robots }) => (undone = new UndoneJobs(floor, robots)),
    onStep: (step) => {
      if (step.done.includes(1)) lost += undone.weightedDelay("A");
      undone.step(step);
    },
  });
  const [{ weightedDelay, arrived }] = summary.owners;
  expect(lost).toBeGreaterThan(0);
  expect(lost).toBeCloseTo(weightedDelay * arrived);
});
