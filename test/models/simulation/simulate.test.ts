import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decide, MAX_BID, naive, paper, secondPrice, sparcas } from "../../../kernel/index.js";
import { lineUp } from "../../../kernel/shape.js";
import { auctioneer } from "../../../models/simulation/adapter.js";
import { grid, randomJobs, simulate } from "../../../models/index.js";
import { fromSketch } from "../../../models/network/sketch.js";
import { auctions } from "../../../properties/index.js";
import { cellAt, checkedRun } from "../../support/checked-run.js";

const small = grid(16);
const at = (x, y) => cellAt(small, x, y);
const mean = (numbers) => numbers.reduce((a, b) => a + b) / numbers.length;

test.each([sparcas, paper, secondPrice, naive])(
  "the adapter's cache changes no outcome of $name",
  (mechanism) => {
    const cached = auctioneer(mechanism);
    fc.assert(
      fc.property(auctions({ slots: [3, 3, 3, 4, 7] }), (drawn) => {
        const auction = { ...drawn, bidders: lineUp(drawn.bidders).map((i) => drawn.bidders[i]) };
        expect(cached(auction)).toEqual(decide(auction, mechanism));
      }),
      { numRuns: 1000 },
    );
  },
);

test.each([4, 12])(
  "the cache tells apart auctions of %i slots that differ only in exits and room",
  (slots) => {
    const cached = auctioneer(sparcas);
    const few = (length) => fc.array(fc.nat(3), { minLength: length, maxLength: length });
    const entrants = Math.min(slots, 8);
    fc.assert(
      fc.property(few(entrants), few(slots), (exits, room) => {
        const bidders = exits.map((exit, slot) => ({ id: slot, move: "enter", slot, bid: 1 + slot, exit }));
        expect(cached({ slots, bidders, room })).toEqual(decide({ slots, bidders, room }));
      }),
      { numRuns: slots === 4 ? 3000 : 100 },
    );
  },
);

test("one robot on empty roads, counted by hand", () => {
  // Onto the road, 4 lane cells, 2 ring slots, 1 lane cell.
  const { summary, steps } = checkedRun({
    network: small,
    jobs: [{ id: 1, from: at(2, 8), to: at(9, 8), start: 3, weight: 10 }],
  });
  expect(summary).toMatchObject({
    makespan: 11,
    meanTravel: 8,
    meanShortest: 8,
    meanValue: 20,
    paid: 0,
    neverPaid: 1,
    longestWait: 0,
  });
  expect(steps.slice(2, 4)).toEqual([
    { t: 3, at: {} },
    { t: 4, at: { 1: at(2, 8) } },
  ]);
});

test("a goal behind the start means going round, and a goal at the start means one step", () => {
  const jobs = [
    { id: 1, from: at(4, 8), to: at(3, 8) },
    { id: 2, from: at(7, 3), to: at(7, 3) },
  ];
  expect(checkedRun({ network: small, jobs }).trips.map(({ arrivedAt }) => arrivedAt)).toEqual([18, 1]);
});

test("a robot's value grows with its wait, and the winner pays the loser's", () => {
  // Robot 1 circles onto the slot that robot 2 enters, at step 3. It loses, then follows.
  const jobs = [
    { id: 1, from: at(7, 6), to: at(7, 10), weight: 10 },
    { id: 2, from: at(5, 8), to: at(10, 8), weight: 100 },
    { id: 3, from: at(2, 1), to: at(6, 1) },
  ];
  expect(checkedRun({ network: small, jobs }).trips).toMatchObject([
    { roadWait: 1, value: 10 + 20, paid: 0, rebate: 0 },
    { roadWait: 0, value: 200, paid: 10, rebate: 0 },
    { paid: 0, rebate: 10 },
  ]);
});

test("a seed fixes the run, and the order of the jobs does not matter", () => {
  const jobs = randomJobs(small, { robots: 80, seed: 4, arrivals: 30 });
  expect(jobs.filter(({ start }) => start > 0).length).toBeGreaterThan(30);
  expect(checkedRun({ network: small, jobs: jobs.toReversed() })).toEqual(
    checkedRun({ network: small, jobs }),
  );
  expect(randomJobs(small, { robots: 80, seed: 5 })).not.toEqual(randomJobs(small, { robots: 80, seed: 4 }));
});

test("paper on 100x100 gives the values and payments of the paper's table", () => {
  const network = grid(100);
  const rows = [10, 40, 75].map((robots) => {
    const runs = Array.from({ length: (1500 / robots) | 0 }, (_, seed) =>
      randomJobs(network, { robots, seed }),
    );
    // One long run for each size: the batches start far enough apart never to meet.
    const jobs = runs.flatMap((batch, k) =>
      batch.map((job) => ({ ...job, id: job.id + 100 * k, start: 250 * k })),
    );
    return checkedRun({ network, jobs, mechanism: paper }).summary;
  });
  for (const { meanValue, meanPayment } of rows) {
    expect(meanValue / 1e6).toBeGreaterThan(1.9);
    expect(meanValue / 1e6).toBeLessThan(2.56);
    expect(meanPayment / 1e6).toBeLessThan(0.0135);
  }
  expect(rows[0].meanPayment / 1e6).toBeGreaterThan(0.0004);
  expect(rows[2].meanPayment / 1e6).toBeGreaterThan(0.007);
  expect(Math.abs(mean(rows.map(({ neverPaid }) => neverPaid)) - 0.9512)).toBeLessThan(0.025);
});

describe("gridlock", () => {
  test.each([paper, naive, secondPrice])(
    "$name locks, and the robots named really wait for each other",
    (mechanism) => {
      const jobs = randomJobs(small, { robots: 300 });
      const { summary, steps } = checkedRun(
        { network: small, jobs, mechanism },
        { tolerate: mechanism === paper ? [] : ["full-ring"] },
      );
      expect(summary.gridlock).toBe(true);
      summary.waiting.forEach(({ robot, cell, waitsFor }, i) => {
        const next = summary.waiting[(i + 1) % summary.waiting.length];
        const [here, there] = [small.cells[cell], small.cells[next.cell]];
        expect([steps.at(-1).at[robot], waitsFor]).toEqual([cell, next.robot]);
        expect(Math.abs(here.x - there.x) + Math.abs(here.y - there.y)).toBeLessThanOrEqual(3);
      });
    },
  );

  test("it is reported at once, though a robot is still to come", () => {
    const jobs = [
      ...randomJobs(small, { robots: 300 }),
      { id: 999, from: at(2, 8), to: at(9, 8), start: 900_000 },
    ];
    expect(checkedRun({ network: small, jobs, mechanism: paper }).summary.makespan).toBeLessThan(500);
  });

  test("it is reported in continuous operation while other robots still circulate", () => {
    const network = grid(51);
    const { summary, steps } = checkedRun({
      network,
      jobs: randomJobs(network, { robots: 700 }),
      mechanism: paper,
      steps: 70,
    });
    expect(steps.at(-1).at).not.toEqual(steps.at(-2).at);
    expect(summary.gridlock).toBe(true);
  });

  test("a mechanism that lets nobody in is no hang", () => {
    const mechanism = { ...sparcas, plan: () => [[]] };
    const { summary } = checkedRun({
      network: small,
      jobs: [{ id: 7, from: at(2, 8), to: at(9, 8) }],
      mechanism,
    });
    expect(summary.waiting).toEqual([{ robot: 7, cell: at(6, 8), at: "x6y8", waitsFor: null }]);
  });
});

const oneWay = fromSketch({ rings: [3, 3], lanes: [{ from: [0, 0], to: [1, 0], length: 2 }] });
const trip = { id: 1, from: at(2, 8), to: at(9, 8) };

test.each([
  [{ jobs: [] }, "number of jobs"],
  [{ jobs: [trip, trip] }, "id 1 is used twice"],
  [{ jobs: [{ ...trip, to: 0 }] }, "cell 0 is not on a lane"],
  [{ jobs: [{ ...trip, start: -1 }] }, "start"],
  [{ jobs: [{ ...trip, weight: NaN }] }, "weight"],
  [{ jobs: [trip], steps: 0 }, "steps"],
  [{ jobs: [trip], breakdowns: [{ robot: 2, at: 1, steps: 1 }] }, "no robot 2"],
  [{ network: oneWay, jobs: [{ id: 1, from: 7, to: 6 }] }, "robot 1: no road leads from 0b to 0a"],
  [
    {
      jobs: randomJobs(small, { robots: 99 }),
      mechanism: { ...naive, plan: ({ bidders }) => [[...bidders.keys()]] },
    },
    "the mechanism",
  ],
  [
    { jobs: randomJobs(small, { robots: 99 }).map((job) => ({ ...job, weight: MAX_BID })), steps: 100_000 },
    "2^53",
  ],
])("bad simulation %# is refused", (simulation, message) =>
  expect(() => simulate({ network: small, ...simulation })).toThrow(message),
);
