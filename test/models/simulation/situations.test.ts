// What users of fleet managers report, and what breakdowns do.
import { describe, expect, test } from "vitest";
import { grid, randomJobs } from "../../../models/index.js";
import { fromSketch } from "../../../models/network/sketch.js";
import { cellAt, checkedRun } from "../../support/checked-run.js";

const network = grid(16);
const at = (x, y) => cellAt(network, x, y);
const run = (jobs, more = {}) =>
  checkedRun({ network, metering: false, jobs: jobs.map((job, i) => ({ id: i + 1, ...job })), ...more });

test("two robots that meet head on pass each other without waiting", () => {
  const { trips, steps } = run([
    { from: at(2, 8), to: at(13, 8) },
    { from: at(13, 7), to: at(2, 7) },
  ]);
  expect(steps[5].at).toEqual({ 1: at(7, 8), 2: at(8, 7) });
  expect(trips.map(({ arrivedAt }) => arrivedAt)).toEqual([12, 12]);
});

test("head on at a dead end, they swap ends of the road", () => {
  const lanes = [
    { from: [0, 0], to: [1, 0], length: 2 },
    { from: [1, 2], to: [0, 1], length: 2 },
  ];
  const road = fromSketch({ rings: [3, 3], lanes });
  const [a, b] = road.lanes.map(({ cells }) => cells[1]);
  expect(
    run(
      [
        { from: a, to: b },
        { from: b, to: a },
      ],
      { network: road },
    ).summary.arrived,
  ).toBe(2);
});

test("many robots share one goal", () => {
  const { trips } = run(randomJobs(network, { robots: 60 }).map((job) => ({ ...job, to: at(4, 8) })));
  expect(new Set(trips.map(({ arrivedAt }) => arrivedAt)).size).toBe(60);
  expect(trips.some(({ arrivedAt }) => arrivedAt === null)).toBe(false);
});

test("a finished robot leaves the lane to the one behind", () => {
  const { trips, steps } = run([
    { from: at(4, 8), to: at(5, 8) },
    { from: at(2, 8), to: at(6, 8) },
  ]);
  expect(steps[2].at).toEqual({ 2: at(4, 8) });
  expect(trips[1]).toMatchObject({ arrivedAt: 5, roadWait: 0 });
});

test.each([
  ["along its lane", at(2, 8), at(3, 8), 1],
  ["out of a ring", at(6, 8), at(9, 8), 3],
])("a robot does not start up on a cell that another is about to enter %s", (_, from, cell, start) => {
  const { trips } = run([
    { from, to: at(13, 8) },
    { from: cell, to: at(13, 8), start },
  ]);
  expect(trips.map(({ roadWait, dockWait }) => [roadWait, dockWait])).toEqual([
    [0, 0],
    [0, 2],
  ]);
});

test.each([
  [1, 2],
  [2, 1],
])("equal bids at a junction: the higher of ids %i and %i goes and pays the bid", (first, second) => {
  const { trips } = run([
    { id: first, from: at(7, 6), to: at(7, 10), weight: 50 },
    { id: second, from: at(5, 8), to: at(7, 11), weight: 50 },
  ]);
  expect(trips.map(({ paid }) => paid)).toEqual([0, 50]);
  expect(trips[1].roadWait).toBe(0);
  expect(trips[0].roadWait).toBeGreaterThan(0);
});

describe.each([
  ["on a lane", 2, at(4, 8)],
  ["at a ring's door", 4, at(6, 8)],
  ["in a ring", 5, at(7, 8)],
])("a robot that breaks down %s", (_, step, cell) => {
  const others = randomJobs(network, { robots: 60 }).map((job) => ({ ...job, id: job.id + 1, start: 4 }));
  const jobs = [{ id: 1, from: at(4, 8), to: at(10, 8), weight: 1e6 }, ...others];

  test.each([false, true])("stays put, pays nothing, and traffic recovers (lifted: %s)", (lift) => {
    const { summary, steps, trips } = run(jobs, { breakdowns: [{ robot: 1, at: step, steps: 700, lift }] });
    expect(new Set(steps.slice(step - 2, step + 698).map((line) => line.at[1]))).toEqual(new Set([cell]));
    expect(steps[step + (lift ? 698 : 720)].at[1]).not.toBe(cell);
    expect(summary).toMatchObject({
      arrived: lift ? 60 : 61,
      lifted: lift ? 1 : 0,
      breakdowns: 1,
      gridlock: false,
    });
    expect(summary.longestRoadWait).toBeGreaterThanOrEqual(700);
    expect(trips.filter(({ longestStand }) => longestStand > 600).length).toBeGreaterThan(1);
    if (lift) expect(trips[0].paid).toBe(0);
  });
});

test("a long breakdown does not close the docks elsewhere", () => {
  const jobs = [
    { from: at(4, 8), to: at(10, 8) },
    { from: at(2, 8), to: at(10, 8) },
    { from: at(9, 1), to: at(12, 1), start: 600 },
  ];
  expect(run(jobs, { breakdowns: [{ robot: 1, at: 2, steps: 900 }] }).trips[2].dockWait).toBe(0);
});
