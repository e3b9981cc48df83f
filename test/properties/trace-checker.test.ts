import { expect, test } from "vitest";
import { checkTrace } from "../../properties/index.js";

// A ring of cells 0 to 3, and a lane of cells 4 to 6 that leaves from 2 and leads onto 0.
const cells = [[1], [2], [3, 4], [0], [5], [6], [0]].map((next, x) => ({ x, y: 0, next }));
const header = (robots, more = {}) => ({
  format: "sparcas-trace",
  version: 1,
  cells,
  rings: [[0, 1, 2, 3]],
  robots: robots.map(([from, to, start], i) => ({ id: i + 1, from, to, start })),
  ...more,
});
/** Each step lists the cells of robots 1, 2, ..., with `null` for one that is off the road. */
const steps = (...rows) =>
  rows.map((row, i) => ({
    t: i + 1,
    at: Object.fromEntries(row.flatMap((cell, k) => (cell === null ? [] : [[k + 1, cell]]))),
  }));
const messages = (...lines) =>
  checkTrace(lines)
    .violations.map(({ message }) => message)
    .join("; ");

test("a good trace passes, with one robot following another inside the ring", () => {
  const trace = steps([6, 5], [0, 5], [0, 6], [1, 0], [2, 1], [4, 2], [null, 2], [null, 4]);
  expect(
    checkTrace([
      header([
        [6, 4],
        [5, 4],
      ]),
      ...trace,
    ]),
  ).toEqual({ ok: true, steps: 8, robots: 2, arrived: 2, unfinished: [], violations: [] });
});

test.each([
  [
    "both on cell 5",
    [
      [4, 6],
      [5, 6],
    ],
    steps([4, 5], [5, 5]),
  ],
  [
    "drives onto lane cell 5 while robot 2 is on it",
    [
      [4, 5],
      [5, 6],
    ],
    steps([4, 5], [5, 6]),
  ],
  [
    "drives onto lane cell 4 while robot 1 is on it",
    [
      [4, 5],
      [4, 4],
    ],
    steps([4, null], [5, 4]),
  ],
  ["jumps from cell 4 to cell 6", [[4, 6]], steps([4], [6])],
  ["jumps from cell 5 to cell 4", [[5, 4]], steps([5], [4])],
  ["jumps from cell 4 to cell 99", [[4, 6]], steps([4], [99])],
  ["not on its start", [[4, 6]], steps([5], [6])],
  ["before its start time", [[4, 4, 1]], steps([4])],
  ["vanishes from cell 5", [[4, 6]], steps([4], [5], [])],
  ["back on the road", [[4, 4]], steps([4], [], [4])],
  ["robot 2 is not in the header", [[4, 4]], steps([4, 6])],
  [
    "ring 0 is full",
    [
      [0, 4],
      [1, 4],
      [2, 4],
      [3, 4],
    ],
    steps([0, 1, 2, 3]),
  ],
  [
    "closed chain",
    [
      [0, 4],
      [1, 4],
      [2, 4],
      [3, 4],
    ],
    steps([0, 1, 2, 3], [1, 2, 3, 0]),
  ],
  [
    "step 3 follows step 1",
    [[4, 5]],
    [
      { t: 1, at: { 1: 4 } },
      { t: 3, at: { 1: 5 } },
    ],
  ],
  ["is lifted, but", [[4, 4]], [{ t: 1, at: { 1: 4 }, lifted: [1] }]],
  ["no steps", [[4, 5]], []],
])("a bad trace: %s", (message, robots, lines) => {
  expect(messages(header(robots), ...lines)).toContain(message);
  expect(checkTrace([header(robots), ...lines]).ok).toBe(false);
});

test("robots that never start or never arrive fail it", () =>
  expect(
    checkTrace([
      header([
        [4, 6],
        [5, 6],
      ]),
      ...steps([4]),
    ]),
  ).toMatchObject({ ok: false, unfinished: [1, 2], violations: [] }));

test("a run that is cut off passes only if it has all the steps that its header promises", () => {
  expect(checkTrace([header([[4, 6]], { steps: 2 }), ...steps([4], [5])]).ok).toBe(true);
  expect(messages(header([[4, 6]], { steps: 3 }), ...steps([4], [5]))).toContain("not at step 3");
});

test.each([
  [[], "empty"],
  [[header([])], "robots"],
  [[header([[4, 5]], { version: 2 })], "version"],
  [[header([[4, 50]])], "cell 50"],
  [[header([[4, 5]]), { t: 1, at: { 1: "4" } }], "at"],
])("what is no trace is refused: %#", (lines, message) => expect(() => checkTrace(lines)).toThrow(message));
