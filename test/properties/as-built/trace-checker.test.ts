import { expect, test } from "vitest";
import { between, distanceToEdge } from "../../../models/math/geometry.js";
import { seeded } from "../../../models/math/random.js";
import { TraceFloor } from "../../../properties/as-built/trace-floor.js";
import { checkTrace } from "../../../properties/index.js";

// Cells 0 to 3 lie in a line. The edge from 4 to 5 crosses that between 0 and 1, and 6 lies above 0.
const cell = (x, y, next, more) => ({ x, y, next, level: "L1", ...more });
const CELLS = [
  cell(0, 0, [1, 6], { node: "west" }),
  cell(2, 0, [0, 2]),
  cell(4, 0, [1, 3]),
  cell(6, 0, [2]),
  cell(1, -2, [5]),
  cell(1, 2, []),
  cell(0, 0, [0], { level: "L2" }),
  cell(5, 0.4, []),
];

/** Each step lists the cells of robots 1, 2 and so on, and may end with further keys. */
function judged(steps, header = {}, options = {}) {
  const lines = steps.map((step, t) => {
    const more = typeof step.at(-1) === "object" ? step.at(-1) : {};
    const at = Object.fromEntries(step.flatMap((it, i) => (typeof it === "number" ? [[i + 1, it]] : [])));
    return { t, at, ...more };
  });
  const robots = steps[0].flatMap((from, i) =>
    typeof from === "number" ? [{ id: i + 1, from, fleet: i }] : [],
  );
  return checkTrace(
    [{ format: "sparcas-trace", version: 2, cells: CELLS, robots, ...header }, ...lines],
    options,
  );
}
const steps = (text, ...more) =>
  text
    .split(" ")
    .map((cells, t) => [...[...cells].map((it) => (it === "-" ? undefined : +it)), more[t] ?? {}]);

const job = { jobs: [{ robot: 1, to: 1 }] };
const slow = { edges: [{ from: 0, to: 1, steps: 3 }] };
const onWay = { moving: { 1: 1 } };
const curved = { from: 1, to: 2, bends: [{ x: 1.2, y: 2 }] };

test.each([
  ["a convoy with a gap", steps("01 02 13")],
  ["a crossing taken in turn", steps("04 14 15")],
  ["one robot above another", steps("06 16")],
  ["a slow edge", steps("0 0 0 1", {}, onWay, onWay), slow],
  ["a slow edge in a live trace", steps("0 1"), { ...slow, live: true }],
  ["exactly the clearance", steps("27 37"), { clearance: 0.4 }],
  ["a curve beside a straight edge", steps("15 25"), { edges: [curved, { from: 1, to: 2 }] }],
  ["a robot that is lifted off, and added again", steps("01 0- 03", {}, { lifted: [2] }, { added: [2] })],
  ["a run that is cut off during a job", steps("0 0", job), { steps: 1 }],
])("%s passes", (_, lines, header) =>
  expect(judged(lines, header)).toMatchObject({ ok: true, violations: [] }),
);

test.each([
  ["one cell", "collision", "both hold cell 1", steps("02 11")],
  ["a swap", "collision", "head-on along the edge from cell 0 (west) to cell 1", steps("01 10")],
  ["following too closely", "collision", "both hold cell 1", steps("01 12")],
  ["a crossing", "collision", "cross or touch", steps("04 15")],
  ["crossing a slow robot", "collision", "cross or touch", steps("04 04 05", {}, onWay, onWay), slow],
  ["passing too near", "collision", "within 0.4 m, below the clearance of 0.5 m", steps("27 37")],
  ["starting too near", "collision", "within 2 m", steps("01"), { clearance: 2.5 }],
  ["a curve", "collision", "within 0.2", steps("15 25"), { edges: [curved] }],
  [
    "a group",
    "collision",
    "in the group lift",
    steps("03 02"),
    { groups: [{ name: "lift", cells: [0], edges: [[3, 2]] }] },
  ],
  ["a jump", "path", "jumps from cell 0 (west) to cell 2", steps("0 2")],
  ["the wrong way", "path", "jumps from cell 5 to cell 4", steps("5 4")],
  ["setting out on no edge", "path", "jumps", steps("3 3", {}, onWay)],
  ["turning back", "path", "before its end", steps("0 0 0", {}, onWay)],
  ["speeding", "path", "fewer steps", steps("0 0 1", {}, onWay), slow],
  [
    "another fleet's edge",
    "path",
    "its fleet may not use",
    steps("0 1"),
    { edges: [{ from: 0, to: 1, fleets: [1] }] },
  ],
  ["a closed edge", "path", "closed", steps("0 1", {}, { closed: [[0, 1]] })],
  ["a broken robot that moves", "path", "broken down", steps("0 1", {}, { broken: [1] })],
  ["a missing robot", "path", "robot 2 is missing", steps("03 0-")],
  ["a stranger", "path", "robot 2 appears", steps("0- 03")],
  ["another start", "path", "starts on cell 1", steps("1"), { robots: [{ id: 1, from: 0 }] }],
  ["no such cell", "path", "the header lacks", steps("0 9")],
  ["a job that ends elsewhere", "jobs", "not on its goal", steps("0 0", job, { done: [1] })],
  ["a job that ends twice", "jobs", "has none", steps("0 1 1", job, { done: [1] }, { done: [1] })],
  ["a skipped step", "steps", "step 2 follows step 0", steps("0 0", {}, { t: 2 })],
  ["an early end", "steps", "not at step 5", steps("0 1"), { steps: 5 }],
  [
    "a deadlock",
    "deadlock",
    "robots 2, 3 wait for each other",
    steps("012", { waits: { 1: 2, 2: 3, 3: 2 } }),
  ],
])("%s fails", (_, rule, words, lines, header) =>
  expect(judged(lines, header)).toMatchObject({
    ok: false,
    violations: [{ rule, message: expect.stringContaining(words) }],
  }),
);

test("jobs are counted, and one that is left fails a run that was not cut off", () => {
  expect(judged(steps("0 1", job, { done: [1] }))).toMatchObject({ ok: true, steps: 1, jobs: 1, arrived: 1 });
  expect(judged(steps("0 1", job))).toMatchObject({ ok: false, unfinished: [1], violations: [] });
});

test("a clearance that is asked for overrides the header's", () => {
  expect(judged(steps("27 37"), { clearance: 0.1 }, { clearance: 0.41 }).ok).toBe(false);
});

test.each([
  [{ version: 3 }, "version: expected 1 or 2"],
  [{ groups: [{ name: "g", cells: [8], edges: [] }] }, "groups: the header names cell 8"],
  [{ clearance: -1 }, "clearance"],
  [{ cells: [cell(null, 0, [])] }, "cells[0].x"],
])("a header with %j is refused", (header, words) => expect(() => judged(steps("0"), header)).toThrow(words));

test("the gap between two edges is that of their nearest points, also when they are parallel or points", () => {
  const random = seeded(1);
  for (let k = 0; k < 1000; k++) {
    const [a, b, c, d] = Array.from({ length: 4 }, () => ({ x: random(4) / 10, y: random(4) / 10 }));
    const gap = new TraceFloor({ cells: [a, b, c, d] }).gap({ from: 0, to: 1 }, { from: 2, to: 3 });
    const nearest = Math.min(
      ...Array.from({ length: 201 }, (_, i) => distanceToEdge(between(a, b, i / 200), c, d)),
    );
    expect(nearest - gap).toSatisfy((more) => more > -1e-9 && more < 0.002);
  }
});
