import { expect, test } from "vitest";
import { asBuilt } from "../../../cli/experiment/sections/as-built.js";
import { Runs } from "../../../models/experiments/runs.js";

/** Two seeds of each rule, given as its jobs and its weighted delay. */
const rowsOf = (site, figures) =>
  Object.entries(figures).flatMap(([method, [arrived, delay, outcome = "done"]]) =>
    [1, 2].map((seed) => ({
      ...{ experiment: "as-built", site, floorId: site, width: 0, robots: 4, method, seed, outcome },
      ...{ arrived, weightedDelay: delay * 1e6, makespan: 12 },
    })),
  );

const GOOD = {
  auction: [260, 0.6],
  "fewest-steps": [270, 0.7],
  "first-come": [250, 1],
  "route-lock": [100, 3],
  none: [2, 0, "gridlock"],
};
const findings = (rows) => asBuilt(new Runs(rows)).findings;

test.each([
  [{}, []],
  [{ auction: [260, 0.6, "rejected"] }, [0]],
  [{ "route-lock": [105, 3] }, [1]],
  [{ "first-come": [261, 1] }, [2]],
  [{ "first-come": [250, 0.85] }, [3]],
  [{ "fewest-steps": [270, 0.66] }, [4]],
])("with %j on one of two sites, the targets %j are missed", (change, missed) => {
  const verdicts = findings([...rowsOf("a", GOOD), ...rowsOf("b", { ...GOOD, ...change })]).map(
    ({ verdict }) => verdict,
  );
  expect(verdicts.flatMap((verdict, i) => (verdict === "missed" ? i : []))).toEqual(missed);
});

test("the findings give each figure, and say when the auction does worse", () => {
  const [safety, jobs, , , bids] = findings(rowsOf("a", { ...GOOD, "fewest-steps": [270, 0.5] }));
  expect(safety.ours).toMatch(
    /8 of 8 runs came to their end .* locked in 2 of 2 runs, on average at step 12\./,
  );
  expect(jobs.ours).toBe("On `a` with 4 robots, 2.60 ± 0.00 times.");
  expect(bids.ours).toBe("On `a` with 4 robots, 20% ± 0% above, which misses it.");
});
