import { expect, test } from "vitest";
import { FloorGeometry } from "../../../../cli/replay/built/geometry.js";
import { BuiltRecorder } from "../../../../cli/replay/built/recorder.js";
import { NONE } from "../../../../cli/replay/built/recording.js";
import { BuiltReplay } from "../../../../cli/replay/built/replay.js";
import { aboutRobot } from "../../../../cli/replay/built/sentences.js";

const cells = [
  { x: 0, y: 0, level: "L1", node: "west", next: [1, 3] },
  { x: 1, y: 0, level: "L1", next: [0, 2] },
  { x: 1, y: 1, level: "L1", node: "north", next: [] },
  { x: 0, y: 0, level: "L2", node: "above", next: [0] },
];
const header = {
  cells,
  robots: [{ id: 7, from: 0, name: "AGV" }],
  clearance: 0.5,
  edges: [{ from: 1, to: 2, bends: [{ x: 2, y: 0.5 }] }],
};
const moving = { 7: 1 };
const LINES = [
  { at: { 7: 0 }, jobs: [{ robot: 7, to: 2, weight: 200_000 }] },
  { at: { 7: 0 }, moving },
  { at: { 7: 0, 9: 3 }, moving, broken: [7], waits: { 9: 7 }, closed: [[1, 2]] },
  { at: { 7: 1, 9: 3 }, waits: { 9: 7 }, closed: [[1, 2]] },
  { at: { 7: 2 }, done: [7] },
  { at: { 7: 2 } },
];

function recorded() {
  const recorder = new BuiltRecorder(header);
  LINES.forEach((line, t) => recorder.step({ t, ...line }));
  return BuiltReplay.unpack(recorder.finish("a run"));
}

test("a recording gives back each robot's cells, waits and jobs, also of one that joins late", () => {
  const replay = recorded();
  const over = (read) => LINES.map((_, t) => read(t));
  expect(over((t) => replay.read(0, "at", t))).toEqual([0, 0, 0, 1, 2, 2]);
  expect(over((t) => replay.read(1, "at", t))).toEqual([NONE, NONE, 3, 3, NONE, NONE]);
  expect(over((t) => replay.waitsFor(1, t))).toEqual([NONE, NONE, 0, 0, NONE, NONE]);
  expect(over((t) => replay.jobOf(0, t)?.kind)).toEqual([...Array(5).fill("premium"), undefined]);
  expect(over((t) => replay.closedAt(t).length)).toEqual([0, 0, 1, 1, 0, 0]);
  expect([[...replay.lost], replay.wayAhead(0, 1), replay.nameOf(0), replay.nameOf(1)]).toEqual([
    [0, 0, 0, 2],
    [0, 1, 2],
    "AGV",
    "9",
  ]);
});

test("a slow move is spread over its steps, and stops during a breakdown", () => {
  const replay = recorded();
  expect([0.5, 1, 1.5, 2, 2.5, 3].map((time) => replay.progress(0, time).share)).toEqual([
    0.25, 0.5, 0.5, 0.5, 0.75, 1,
  ]);
});

test("north is up unless the file's y points down, a robot follows a curve, and levels lie apart", () => {
  const [floor, flipped] = [1, -1].map((up) => new FloorGeometry({ floor: header, up }));
  expect([floor, flipped].map((it) => it.cells[2].y - it.cells[1].y)).toEqual([-1, 1]);
  expect(floor.pointOf({ from: 1, to: 2, share: 0.5 })).toEqual({ x: 2, y: 0.5 });
  const [{ box: lower }, { box: upper }] = floor.levels;
  expect(lower.right < upper.left || lower.bottom < upper.top).toBe(true);
  expect(floor.lines.map(({ isOneWay, isRide }) => [isOneWay, isRide])).toEqual([
    [false, false],
    [false, true],
    [true, false],
  ]);
});

test("a run that is too long for a page is refused before it starts", () => {
  expect(() => new BuiltRecorder({ ...header, steps: 5_000_000 })).toThrow("--steps of at most 4,999,999");
});

test("a trace with no states says what it can of a wait, and names a place by its level and its neighbour", () => {
  expect(aboutRobot(recorded(), 1, 2)).toMatchObject({
    doing: "It waits for robot AGV.",
    other: "Robot AGV has broken down.",
  });
  expect(aboutRobot(recorded(), 0, 3).details).toEqual([
    "It is at (1, 0) on L1, near west.",
    "Its job (premium) is to reach north on L1.",
  ]);
});

test("in a manager's trace a job is cancelled, resumed, listed again or dropped, and counts once", () => {
  const at = { 7: 0 };
  const jobs = (to) => [{ robot: 7, to, weight: 1 }];
  const lifted = { at: {}, lifted: [7] };
  const lines = [
    { at, jobs: jobs(1) },
    { at, cancelled: [7] },
    { at, jobs: jobs(2) },
    lifted,
    { at, added: [7], resumed: [7] },
    lifted,
    { at, added: [7], jobs: jobs(2) },
    lifted,
    { at: {}, dropped: [7] },
  ];
  const recorder = new BuiltRecorder({ ...header, live: true });
  lines.forEach((line, t) => recorder.step({ t, ...line }));
  const replay = BuiltReplay.unpack(recorder.finish("a run"));
  expect(replay.facts.jobs).toMatchObject([
    { to: 1, ended: 1, undone: "cancelled" },
    { to: 2, ended: 8, undone: "dropped" },
  ]);
  expect(lines.map((_, t) => replay.jobOf(0, t)?.to)).toEqual([1, undefined, 2, 2, 2, 2, 2, 2, undefined]);
});
