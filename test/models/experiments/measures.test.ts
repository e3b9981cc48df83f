import { expect, test } from "vitest";
import { sparcas } from "../../../kernel/index.js";
import { auctioneer } from "../../../models/simulation/adapter.js";
import { Bench } from "../../../models/experiments/bench.js";
import { DEFAULT, EXPERIMENTS, FULL, keyOf, tasksOf } from "../../../models/experiments/design.js";
import { firstCome } from "../../../models/experiments/first-come.js";
import { excess, jointWidening, margin } from "../../../models/math/statistics.js";
import { CLASS_WEIGHTS, grid, randomJobs, simulate } from "../../../models/index.js";
import { setUp } from "../../../models/simulation/setup.js";
import { run } from "../../../models/simulation/simulate.js";
import { checkTrace } from "../../../properties/index.js";

const judge = (header, steps) => checkTrace([header, ...steps]);
const measure = (task, check = judge) =>
  new Bench(16, DEFAULT, check).measure({ experiment: "baselines", width: 16, robots: 8, seed: 1, ...task });

test("margins are Student's", () => {
  // Each list has a standard error of 1.
  const spread = (n) => Array.from({ length: n }, (_, i) => (i === 0 ? n : 0));
  const quantiles = { 2: 12.706, 5: 2.776, 6: 2.571, 20: 2.093, 101: 1.984 };
  for (const [n, t] of Object.entries(quantiles)) expect(margin(spread(Number(n)))).toBeCloseTo(t, 2);
  expect(margin([3])).toBeNaN();
});

test("pairing removes what the pairs have in common", () =>
  expect(
    excess([
      [3, 2],
      [30, 20],
      [300, 200],
    ]),
  ).toEqual({ value: 0.5, margin: 0 }));

test("the full size is the paper's, and no run is planned twice", () => {
  const tasks = EXPERIMENTS.flatMap((name) => tasksOf(name, FULL));
  const points = new Set(tasks.map((task) => keyOf({ ...task, seed: 0 })));
  expect([new Set(tasks.map(keyOf)).size, tasks.length, FULL.timeout]).toEqual([
    20 * points.size,
    20 * points.size,
    1200,
  ]);
  const widths = (name) => [...new Set(tasksOf(name, DEFAULT).map(({ width }) => width))];
  expect(["scalability", "baselines", "arrivals"].map(widths)).toEqual([
    [100, 198, 401, 499],
    [100],
    [100, 198],
  ]);
});

test("first come, first served lets the earlier robot go, whatever the bids", () => {
  const decide = firstCome(auctioneer(sparcas));
  const early = { id: 1, move: "enter", slot: 1, bid: 1 };
  const late = { id: 2, move: "circle", slot: 0, bid: 99 };
  decide({ slots: 4, bidders: [{ ...early, barred: true }] });
  expect(decide({ slots: 4, bidders: [late, early] })).toEqual({ go: [false, true], pay: [0, 0] });
  // Once it has left, it is the later one at the next ring.
  decide({ slots: 4, bidders: [{ ...early, move: "leave" }] });
  expect(decide({ slots: 4, bidders: [late, early] }).go).toEqual([true, false]);
});

test("first come sees every robot leave every ring, and no weight changes its run", () => {
  const network = grid(23);
  const jobs = randomJobs(network, { robots: 80 });
  const site = setUp({ network });
  const arrivals = (some) => {
    const [queue, inside] = [firstCome(site.decide), new Set()];
    const decide = (auction) => {
      const outcome = queue(auction);
      auction.bidders.forEach(({ id, move }, i) =>
        move === "leave" && outcome.go[i] ? inside.delete(id) : inside.add(id),
      );
      return outcome;
    };
    const { trips, summary } = run({ ...site, decide }, { jobs: some });
    expect([inside.size, summary.paid, summary.arrived]).toEqual([0, 0, 80]);
    return trips.map(({ arrivedAt }) => arrivedAt);
  };
  expect(arrivals(jobs.map((job) => ({ ...job, weight: job.id })))).toEqual(arrivals(jobs));
  expect(simulate({ network, jobs }).trips.map(({ arrivedAt }) => arrivedAt)).not.toEqual(arrivals(jobs));
});

test("a row holds the simulator's own figures", () => {
  const network = grid(16);
  const { summary, trips } = simulate({ network, jobs: randomJobs(network, { robots: 40 }) });
  const { makespan, meanTravel, meanShortest, meanValue, meanPayment, neverPaid } = summary;
  const row = measure({ method: "sparcas", robots: 40 });
  expect(row).toMatchObject({
    outcome: "done",
    makespan,
    meanTravel,
    meanShortest,
    meanValue,
    meanPayment,
    neverPaid,
  });
  const lost = trips.reduce(
    (sum, { job, arrivedAt, shortest }) => sum + job.weight * (arrivedAt - shortest),
    0,
  );
  expect(row.weightedWait).toBeCloseTo(lost / 40);
  const premium = trips.filter(({ job }) => job.weight === CLASS_WEIGHTS.premium);
  expect(row.premiumPayment).toBeCloseTo(premium.reduce((sum, { paid }) => sum + paid, 0) / premium.length);
  for (const time of ["wallMs", "routesMs", "auctionsMs", "longestRouteMs", "miniSlotMs"])
    expect(row[time]).toBeGreaterThan(0);
});

test("only `paper` has steps at which a robot loses", () => {
  const losses = (method) => measure({ experiment: "payments", method, robots: 40 }).losingSteps;
  expect(losses("paper")).toBeGreaterThan(0);
  expect(losses("sparcas")).toBe(0);
});

test("a robot alone takes its shortest trip under every method, from its own start", () => {
  for (const method of ["paper", "sparcas", "first-come", "m-star", "inflated-m-star", "prioritized"]) {
    const { meanTravel, meanShortest } = measure({ method, robots: 2, experiment: "arrivals", seed: 2 });
    expect(meanTravel, method).toBe(meanShortest);
  }
});

test("a run that locks counts the steps that it did not make", () => {
  const row = measure({ experiment: "congestion", method: "paper", robots: 300 });
  expect(row).toMatchObject({ outcome: "gridlock", throughput: row.arrived / 1000 });
  expect(row.makespan).toBeLessThan(1000);
});

test.each(["sparcas", "m-star", "prioritized"])("a faulty trace of %s is rejected", (method) =>
  expect(measure({ method }, (header, steps) => judge(header, steps.toSpliced(3, 1))).outcome).toBe(
    "rejected",
  ),
);

test("joint intervals widen as the tables of Student's t say", () => {
  expect(jointWidening(1, 30)).toBe(1);
  expect(jointWidening(5, 10)).toBeCloseTo(3.25 / 2.262, 2);
  expect(jointWidening(25, 61)).toBeCloseTo(3.232 / 2.0, 2);
});
