import { expect, test } from "vitest";
import { sparcas } from "../../../kernel/index.js";
import { auctioneer } from "../../../models/simulation/adapter.js";
import { grid, randomJobs } from "../../../models/index.js";
import { Roads } from "../../../models/network/roads.js";
import { Robot } from "../../../models/simulation/robot.js";
import { Router } from "../../../models/network/router.js";
import { Traffic } from "../../../models/simulation/traffic.js";
import { cellAt, checkedRun } from "../../support/checked-run.js";

test.each([
  [500, 1.06],
  [1500, 1.5],
  [3000, 3],
])("%i robots on 100x100 take at most %f times their shortest trips", (robots, most) => {
  const network = grid(100);
  const { summary } = checkedRun({ network, jobs: randomJobs(network, { robots }) });
  expect(summary.arrived).toBe(robots);
  expect(summary.meanTravel / summary.meanShortest).toBeLessThanOrEqual(most);
});

test("throughput holds up far beyond the best fleet size, and only with metering", () => {
  const network = grid(30);
  const throughput = (robots, metering = true) =>
    checkedRun({ network, jobs: randomJobs(network, { robots }), steps: 450, metering }).summary.throughput;
  const [best, peak] = [50, 200, 800]
    .map((robots) => [robots, throughput(robots)])
    .sort((a, b) => b[1] - a[1])[0];
  expect(throughput(4 * best)).toBeGreaterThan(0.8 * peak);
  expect(throughput(800, false)).toBeLessThan(0.5 * peak);
});

test("in continuous operation each robot sets out again from where it docked", () => {
  const network = grid(16);
  const { trips, summary } = checkedRun({ network, jobs: randomJobs(network, { robots: 5 }), steps: 200 });
  const own = trips.filter(({ job }) => job.id === 3);
  expect(own.length).toBeGreaterThan(5);
  own
    .slice(1)
    .forEach(({ job }, i) => expect([job.from, job.start]).toEqual([own[i].job.to, own[i].arrivedAt + 1]));
  expect(summary).toMatchObject({ robots: 5, makespan: 200, throughput: summary.arrived / 200 });
});

/** The step at which a victim gets home against endless rivals on these trips, or 0 if it has not in 3,000. */
function homecoming(victim, rivals, patience) {
  const network = grid(16);
  const roads = new Roads(network);
  const router = new Router(roads, "straight");
  const traffic = new Traffic(roads, auctioneer(sparcas), { guard: true, metering: false, patience });
  let id = 0;
  const join = ([from, to], weight) => {
    const job = { id: ++id, from: cellAt(network, ...from), to: cellAt(network, ...to), weight };
    const robot = new Robot(job, router.route(job.from, job.to));
    traffic.join(robot);
    return robot;
  };
  let robot;
  while (traffic.time < 3000 && !robot?.arrivedAt) {
    for (const trip of rivals) join(trip, 1000);
    if (traffic.time === 50) robot = join(victim, 0);
    traffic.step();
  }
  return robot.arrivedAt;
}

test.each([
  [
    "at a dock beside a steady stream",
    [
      [11, 8],
      [13, 8],
    ],
    [
      [
        [2, 8],
        [13, 8],
      ],
    ],
  ],
  [
    "at a ring, where it is always outbid",
    [
      [5, 8],
      [10, 8],
    ],
    [
      [
        [7, 3],
        [10, 8],
      ],
      [
        [8, 12],
        [10, 8],
      ],
    ],
  ],
])("a robot would starve %s, and draining saves it", (_, victim, rivals) => {
  expect(homecoming(victim, rivals, Infinity)).toBe(0);
  const step = homecoming(victim, rivals, 500);
  expect(step).toBeGreaterThan(550);
  expect(step).toBeLessThan(1300);
});
