import { expect, test } from "vitest";
import { asBuilt } from "../../../cli/experiment/sections/as-built.js";
import { commandOf, plannedTasks, reportOf } from "../../../cli/experiment/report.js";
import { DEFAULT, keyOf } from "../../../models/experiments/design.js";
import { Runs } from "../../../models/experiments/runs.js";

/** Two seeds of each rule, given as its jobs and its weighted delay. */
const rowsOf = (site, figures) =>
  Object.entries(figures).flatMap(([method, [arrived, delay, outcome = "done"]]) =>
    [1, 2].map((seed) => ({
      experiment: "as-built",
      site,
      floorId: site,
      width: 0,
      robots: 4,
      method,
      seed,
      outcome,
      arrived,
      weightedDelay: delay * 1e6,
      makespan: 12,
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
  [{ auction: [260, 0.6, "rejected"] }, 0, /14 of 16 runs came to their end/],
  [{ "route-lock": [130, 3] }, 1, /`a` .* 2\.60 .* `b` .* 2\.00 /],
  [{ "first-come": [325, 1] }, 2, /`a` .* 1\.04 .* `b` .* 0\.80 /],
  [{ "first-come": [250, 0.8] }, 3, /`a` .* 40% ± 0% below.* `b` .* 25% ± 0% below/],
  [{ "fewest-steps": [270, 0.6 / 0.95] }, 4, /`a` .* 14% ± 0% below.* `b` .* 5% ± 0% below/],
])("with %j on one of two sites, finding %i gives the figure and no judgement", (change, index, figures) => {
  const finding = findings([...rowsOf("a", GOOD), ...rowsOf("b", { ...GOOD, ...change })])[index];
  expect(finding).toMatchObject({ paper: "", ours: expect.stringMatching(figures), verdict: "ours only" });
});

test("the findings give each figure, and say when the auction does worse", () => {
  const [safety, jobs, , , bids] = findings(rowsOf("a", { ...GOOD, "fewest-steps": [270, 0.5] }));
  expect(safety.ours).toMatch(
    /8 of 8 runs came to their end .* locked in 2 of 2 runs, on average at step 12\./,
  );
  expect(jobs.ours).toBe("On `a` with 4 robots, 2.60 ± 0.00 times as many.");
  expect(bids.ours).toBe("On `a` with 4 robots, 20% ± 0% above.");
});

test("no figure counts a row of the auction that version 1 had", () => {
  const { auction, ...others } = GOOD;
  const content = asBuilt(new Runs(rowsOf("a", { ...others, "auction-v1": auction })));
  expect(content.findings.slice(1).map(({ verdict }) => verdict)).toEqual(Array(6).fill("open"));
  expect({ ...content, method: "" }).toEqual({ ...asBuilt(new Runs(rowsOf("a", others))), method: "" });
});

const COSTS = { "first-come": 100, "fewest-steps": 70, auction: 75, trade: 60 };

/** The report on the planned runs of one site, with made-up figures. */
function reportOn(figures, site = {}) {
  const sites = [{ site: "a", floorId: "a", fleets: [6], runs: 2, ...site }];
  const rows = plannedTasks("as-built", DEFAULT, sites).map((task) => {
    const cost = COSTS[task.method];
    const costs = { weightedDelay: cost, cost, costA: cost, costB: cost, undoneA: 0, undoneB: 0 };
    return { ...task, outcome: "done", ...costs, ...figures(task) };
  });
  const records = { rows: new Map(rows.map((row) => [keyOf(row), row])), machines: [] };
  return reportOf(["as-built"], DEFAULT, records, sites);
}

const answers = ({ sections }, words) => sections[0].findings.filter((it) => it.question.includes(words));
const tableOn = ({ sections }, words) => sections[0].tables.find((it) => it.caption.includes(words)).body;

test("the owners' cost counts their money, and the dearest split is named", () => {
  const report = reportOn(({ method, owners }) => ({
    ...(method === "auction" && { weightedDelay: 50 }),
    ...(method === "trade" && owners === "A,A,A,A,A,B" && { cost: 68, costB: 40 }),
  }));
  expect(answers(report, "two owners")).toMatchObject([
    { ours: expect.stringMatching(/0.60 to 0.68.* `a` with 5 \+ 1 robots \(0.68/) },
    { ours: expect.stringMatching(/0.86 to 0.97/) },
  ]);
  const means = (row) => row.slice(1).map((cell) => cell.split(" ±")[0]);
  expect(tableOn(report, "all owners").map(means)).toEqual([
    ["3 + 3", "0.70", "0.50", "0.75", "0.60"],
    ["5 + 1", "0.70", "0.50", "0.75", "0.68"],
    ["2 + 2 + 1 + 1", "0.70", "0.50", "0.75", "0.60"],
  ]);
  expect(means(tableOn(report, "At 5 to 1")[1])).toEqual(["5 + 1", "smaller", "0.70", "0.75", "0.40"]);
});

test.each([
  ["changes nothing", () => ({}), "none", "ours only"],
  ["gains 5%", (noise) => ({ costA: 57 + noise }), "1", "ours only"],
  ["gains only by leaving jobs undone", (noise) => ({ costA: 57 + noise, undoneA: 3 }), "none", "ours only"],
  ["seems to gain, as one of many may by chance", (noise) => ({ costA: 59 + noise }), "none", "ours only"],
  ["varies too much to tell", (noise) => ({ costA: 60 + 9 * noise }), "none", "open"],
])("where doubling %s under trade", (_, figures, gains, verdict) => {
  const report = reportOn(
    ({ method, owners, liar, scale, seed }) =>
      method === "trade" && owners === "A,A,A,A,A,B" && liar === "A" && scale === 2 && figures((-1) ** seed),
    { lyingRuns: 10 },
  );
  expect(answers(report, "multiplying")).toMatchObject([
    { ours: expect.stringContaining("lies, none gains"), verdict: "ours only" },
    { ours: expect.stringContaining(`lies, ${gains} gains`), verdict },
  ]);
});

test("a lie's harm to the rival is shown, and the page's command makes the same runs", () => {
  const report = reportOn(({ liar, scale }) => liar === "B" && scale === 10 && { costA: 90 }, {
    lyingRuns: 2,
  });
  const rows = tableOn(report, "a rival's cost").filter((row) => row[1].includes("smaller"));
  expect(rows.map((row) => row.at(-2))).toEqual(["+20.0% ± 0.0%", "+50.0% ± 0.0%"]);
  expect(answers(report, "multiplying")[0].verdict).toBe("open");
  expect(commandOf(report)).toContain('--site "a --robots 6 --runs 2 --lying-runs 2"');
});
