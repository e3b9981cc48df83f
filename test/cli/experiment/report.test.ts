// A sentence that states a finding must turn round when the rows do.
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { html, markdown } from "../../../cli/experiment/page.js";
import { drawPlot } from "../../../cli/experiment/sections/plot.js";
import { reportOf } from "../../../cli/experiment/report.js";
import { DEFAULT, EXPERIMENTS, FULL, keyOf, tasksOf } from "../../../models/experiments/design.js";

import { fastest } from "../../../models/experiments/stopwatch.js";

const report = (names, rows, settings = DEFAULT, machines = []) =>
  reportOf(names, settings, { rows: new Map(rows.map((row) => [keyOf(row), row])), machines });

/** The section for made-up rows. */
function section(name, figures, settings = DEFAULT) {
  const rows = tasksOf(name, settings).map((task) => ({ ...task, outcome: "done", ...figures(task) }));
  return report([name], rows, settings).sections[0];
}

const finding = ({ findings }, words) => findings.find(({ question }) => question.includes(words));
const TIMES = {
  wallMs: 10,
  makespan: 100,
  longestRouteMs: 1,
  miniSlotMs: 0.01,
  meanTravel: 70,
  meanShortest: 70,
};

test("who is fastest", () => {
  const race = (figures) =>
    finding(
      section("baselines", (task) => ({ ...TIMES, ...figures(task) })),
      "fastest",
    );
  expect(race(() => ({}))).toMatchObject({ verdict: "agrees", ours: expect.stringContaining("12 of 12") });
  const quick = race(({ method, robots }) => method === "prioritized" && robots < 30 && { wallMs: 1.9 });
  expect(quick).toMatchObject({
    verdict: "disagrees",
    ours: expect.stringContaining("10 of 12"),
    why: expect.any(String),
  });
  const locks = race(
    ({ method, robots, seed }) =>
      method === "paper" && robots === 500 && seed === 1 && { outcome: "gridlock" },
  );
  expect(locks.ours).toContain("11 of 12");
});

test("the paper is judged only on its own workspaces, and a verdict says whom and what it covers", () => {
  const slow = ({ width, method }) => ({
    ...TIMES,
    ...(width === 16 && method === "paper" && { meanTravel: 99 }),
  });
  const close = (grid, figures = slow) =>
    finding(section("baselines", figures, { ...DEFAULT, grid }), "mean trip");
  expect(close([16])).toMatchObject({
    verdict: "open",
    ours: expect.stringContaining("These runs are on 16x16, and the paper's on 100x100"),
  });
  expect(close([16, 100]).verdict).toBe("agrees");
  const capped = ({ method, robots }) => ({
    ...TIMES,
    ...(method === "m-star" && robots > 300 && { outcome: "time-cap" }),
  });
  expect(close(null, capped).ours).toContain(
    "M* finished no run with 400 robots and 500 robots. The verdict is on `paper`",
  );
});

test("a repeat that is made only for its time does not replace the result", () => {
  const results = ["plan", "time-cap", "time-cap"];
  expect([fastest(() => results.shift()).result, results]).toEqual(["plan", []]);
});

test("how far M* scales is open unless it had the paper's time", () => {
  const verdict = (limit, settings, outcome = "time-cap") =>
    finding(
      section(
        "baselines",
        ({ method, robots }) => ({ ...TIMES, ...(method.endsWith("star") && robots > limit && { outcome }) }),
        settings,
      ),
      "How far",
    ).verdict;
  expect([
    verdict(100, DEFAULT),
    verdict(75, DEFAULT),
    verdict(75, FULL),
    verdict(75, FULL, "memory-cap"),
  ]).toEqual(["disagrees", "open", "agrees", "open"]);
});

test("a mean shows its failed runs, and a comparison uses only the trips that both finished", () => {
  const capped = ({ method, seed }) => method === "m-star" && seed > 3;
  const part = section(
    "baselines",
    (task) =>
      capped(task)
        ? { outcome: "time-cap", wallMs: 5000 }
        : { ...TIMES, meanTravel: task.seed > 3 ? 700 : 70 },
    { ...DEFAULT, robots: [10] },
  );
  const cells = part.tables.map(({ head, body }) => body[0][head.indexOf("M*")]);
  expect(cells).toEqual([
    "≥ 2,010 [3 of 5]",
    "3 of 5, 2 time-cap",
    "70.0 (+0.0%) [3 of 5]",
    "100.0 [3 of 5]",
  ]);
  expect(finding(part, "mean trip")).toMatchObject({
    verdict: "agrees",
    ours: expect.stringContaining("3 of 5 runs"),
  });
  expect(part.runs).toMatchObject({ done: 28, "time-cap": 2, missing: 0 });
  expect(drawPlot(part.plots[0])).toContain("a run locked or hit a cap");
  const slow = section("baselines", ({ method }) => ({ ...TIMES, meanTravel: method === "paper" ? 77 : 70 }));
  expect(finding(slow, "mean trip")).toMatchObject({
    verdict: "disagrees",
    ours: expect.stringContaining("+10.0%"),
  });
});

test.each([
  [0.5, "saves 10% or more"],
  [0.97, "saves little"],
  [1, "No saving can be told"],
  [1.2, "does worse"],
])("an auction that leaves %s of the waiting", (share, words) => {
  const figures = ({ method, seed }) => ({
    weightedWait: method === "sparcas" ? 100 * share + (-1) ** seed : 100,
  });
  expect(finding(section("classes", figures), "auction buy").ours).toContain(words);
});

test("the order of the classes", () => {
  const verdict = (economyWait) =>
    finding(
      section("classes", ({ seed }) => ({ economyWait, premiumWait: 2 + (-1) ** seed })),
      "wait",
    ).verdict;
  expect([4, 2.1, 1].map(verdict)).toEqual(["agrees", "open", "disagrees"]);
});

test("the paper's table of payments", () => {
  const values = { 10: 1.9, 20: 2.16, 30: 2.2, 40: 2.33, 50: 2.41, 75: 2.56, 200: 3, 500: 4 };
  const part = (more) =>
    section("payments", ({ robots, seed }) => ({
      meanValue: 1e6 * values[robots] + 1000 * (-1) ** seed,
      neverPaid: 0.95 + 0.01 * (-1) ** seed,
      negativePayoffs: 0,
      negativePayments: 0,
      ...more(robots, seed),
    }));
  const verdicts = (it) =>
    ["worth", "never pay", "more than its value", "negative"].map((words) => finding(it, words).verdict);
  expect(verdicts(part(() => ({})))).toEqual(Array(4).fill("agrees"));
  const off = part(
    (robots, seed) =>
      robots === 75 && { meanValue: 2e6 + seed, neverPaid: 0.5, negativePayoffs: 1, negativePayments: 1 },
  );
  expect(verdicts(off)).toEqual(Array(4).fill("disagrees"));
  expect(finding(off, "worth").ours).toContain("lower with 75 robots");
});

test("congestion names the fleets at which `paper` does better", () => {
  const ours = (throughput) =>
    section("congestion", ({ method, robots }) =>
      method === "sparcas"
        ? { throughput: 1 }
        : robots < 30
          ? { throughput }
          : { throughput: 0, outcome: "gridlock" },
    ).findings[0].ours;
  expect(ours(1.2)).toMatch(
    /locks in 30 of 40 runs, first with 30 robots.*With 10 and 20 robots.* 20.0% more/,
  );
  expect(ours(0.9)).not.toContain("more trips");
});

test("a shard with any one row, done or not, gives a page with no broken figure", () => {
  const settings = { ...DEFAULT, runs: 1, robots: [10], grid: [100] };
  for (const task of EXPERIMENTS.flatMap((name) => tasksOf(name, settings)))
    for (const figures of [
      { outcome: "done", ...TIMES },
      { outcome: "time-cap", wallMs: 5 },
    ]) {
      const one = report([task.experiment], [{ ...task, throughput: 1, ...figures }], settings);
      expect(markdown(one)).not.toMatch(/NaN|undefined|Infinity|∞/);
    }
});

test("a journal's text stays text", () => {
  const page = report(["payments"], [], DEFAULT, ["<script>x</script> | [a](b)"]);
  expect(parseHTML(html(page, new Map())).document.querySelector("script")).toBeNull();
  expect(markdown(page)).toContain("\\<script\\>x\\</script\\> \\| [a\\](b)");
  expect(markdown(page)).toContain("320 not made yet");
});
