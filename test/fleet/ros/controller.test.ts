import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Controller } from "../../../fleet/ros/controller.js";
import { driven, frameOf, ORIGIN, placed, REST } from "../../../fleet/ros/pose.js";
import { tuningFor } from "../../../fleet/ros/steering.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const [A, B] = [
  { x: 0, y: 0 },
  { x: 1, y: 0 },
];

/** A controller on a base with odom at 10 Hz, which obeys `lag` ticks late. */
function rig({ origin = ORIGIN, pose = ORIGIN, lag = 0 } = {}) {
  const it = { pose, time: 100, velocity: REST, command: REST, sent: [], warnings: [], outcome: undefined };
  const queue = Array(lag).fill(REST);
  const controller = new Controller(origin, tuningFor(1), {
    command: (velocity) => it.sent.push((it.command = velocity)),
    now: () => it.time,
    warn: (message) => it.warnings.push(message),
  });
  /** `change` alters each reading, or drops it by returning nothing. */
  const run = async (seconds, change = (reading) => reading) => {
    for (let tick = 0; tick < seconds * 10 && !it.outcome; tick++) {
      queue.push(it.command);
      it.pose = driven(it.pose, (it.velocity = queue.shift()), 0.1);
      it.time += 0.1;
      vi.advanceTimersByTime(100);
      const reading = change({ stamp: it.time, pose: it.pose, velocity: it.velocity });
      if (reading) controller.hear(reading);
      await null;
    }
  };
  const go = (from, to) =>
    controller.go(from, to).then(
      () => (it.outcome = "arrived"),
      (error) => (it.outcome = error),
    );
  return Object.assign(it, { controller, run, go });
}

test("with the origin taken from the first reading, a base whose odom starts at 90 degrees drives to the true cell", async () => {
  const pose = { x: 7, y: -3, yaw: Math.PI / 2 };
  const it = rig({ origin: (first) => frameOf(ORIGIN, first), pose });
  it.go(A, B);
  await it.run(15);
  // The cell is 1 m straight ahead, which in odom's frame is along y.
  expect(it.outcome).toBe("arrived");
  expect(Math.hypot(it.pose.x - 7, it.pose.y + 2)).toBeLessThanOrEqual(0.05);
});

test("from any heading, in any frame and with late commands, it comes to rest on the cell within its speeds", async () => {
  const angle = fc.double({ min: -Math.PI, max: Math.PI, noNaN: true });
  const near = fc.double({ min: -0.035, max: 0.035, noNaN: true });
  const cases = fc.tuple(angle, angle, near, near, fc.integer({ min: 0, max: 3 }));
  await fc.assert(
    fc.asyncProperty(cases, async ([turn, yaw, x, y, lag]) => {
      const origin = { x: 5, y: -2, yaw: turn };
      const it = rig({ origin, pose: { x, y, yaw }, lag });
      it.go(origin, { x: 6, y: -2 });
      let stray = 0;
      await it.run(15, (reading) => {
        stray = Math.max(stray, Math.abs(placed(origin, it.pose).y + 2));
        return reading;
      });
      const end = placed(origin, it.pose);
      expect([it.outcome, it.command, it.velocity]).toEqual(["arrived", REST, REST]);
      expect(Math.hypot(end.x - 6, end.y + 2)).toBeLessThanOrEqual(0.05);
      expect(stray).toBeLessThan(0.08);
      expect(
        it.sent.filter(({ linear, angular }) => linear < 0 || linear > 0.25 || Math.abs(angular) > 1),
      ).toEqual([]);
      vi.clearAllTimers();
    }),
  );
});

test("by default a quarter turn and a cell take about the paper's 6.5 s", async () => {
  const it = rig({ pose: { ...A, yaw: Math.PI / 2 } });
  it.go(A, B);
  await it.run(20);
  expect(Math.abs(it.time - 100 - 6.5)).toBeLessThan(0.5);
});

const THERE = { pose: { ...B, yaw: 0 }, velocity: REST };

test.each([
  ["silent", () => undefined, "it is silent"],
  ["old", ({ stamp }) => ({ ...THERE, stamp: stamp - 0.7 }), "0.7 s behind ROS time"],
  ["from the future", ({ stamp }) => ({ ...THERE, stamp: stamp + 9 }), "9.0 s ahead of ROS time"],
])("odom that is %s stops it unconfirmed, until it is fresh again", async (_, change, why) => {
  const it = rig();
  it.go(A, B);
  await it.run(1);
  expect(it.command.linear).toBe(0.25);
  await it.run(0.7, change);
  expect(it.command).toEqual(REST);
  const { x } = it.pose;
  await it.run(10, change);
  expect([it.outcome, it.pose.x, it.warnings]).toEqual([undefined, x, [expect.stringContaining(why)]]);
  await it.run(10);
  expect([it.outcome, it.warnings[1]]).toEqual(["arrived", "odom is fresh again"]);
});

test.each([
  [0.2, ["it is silent"]],
  [5, ["behind ROS time", "it is silent"]],
])("silence after %d s of old stamps is told as silence", async (seconds, whys) => {
  const it = rig();
  it.go(A, B);
  await it.run(1);
  await it.run(seconds, ({ stamp }) => ({ ...THERE, stamp: stamp - 0.7 }));
  await it.run(10, () => undefined);
  expect(it.warnings).toEqual(whys.map((why) => expect.stringContaining(why)));
});

test("a repeated stamp confirms nothing, even when ROS's clock has stopped with it", async () => {
  const it = rig();
  it.go(A, B);
  await it.run(1);
  const stamp = it.time;
  await it.run(5, () => ({ ...THERE, stamp: (it.time = stamp) }));
  expect([it.outcome, it.command]).toEqual([undefined, REST]);
  expect(it.warnings).toEqual([expect.stringContaining("does not advance")]);
});

test("an order that comes again is confirmed only by new readings, and not while the robot rolls", async () => {
  const it = rig({ pose: THERE.pose });
  await it.run(1);
  expect(it.sent).toEqual([]);
  it.go(A, B);
  await it.run(0.3, () => undefined);
  await it.run(1, (reading) => ({ ...reading, velocity: { linear: 0.1, angular: 0 } }));
  expect(it.outcome).toBeUndefined();
  await it.run(1);
  expect([it.outcome, it.pose]).toEqual(["arrived", THERE.pose]);
});

test("off its course it stops and fails", async () => {
  const it = rig();
  it.go(A, B);
  await it.run(1);
  it.pose = { ...it.pose, y: 0.31 };
  await it.run(1);
  expect(it.outcome.message).toMatch(/0\.3\d m off its move from \(0.00, 0.00\) to \(1.00, 0.00\)/);
  expect(it.command).toEqual(REST);
  await expect(it.controller.go(A, B)).rejects.toBe(it.outcome);
});

test("once halted it sends zero, and neither that order nor a later one moves it", async () => {
  const it = rig();
  it.go(A, B);
  await it.run(1);
  it.sent.length = 0;
  it.controller.halt();
  expect([it.sent, vi.getTimerCount()]).toEqual([[REST], 0]);
  it.go(A, B);
  await it.run(10);
  expect([it.outcome, it.sent]).toEqual([undefined, [REST]]);
});

test.each([
  [{ speed: 0 }, "--speed"],
  [{ turnRate: NaN }, "--turn-rate"],
  [{ tolerance: 0.26 }, "--tolerance"],
  [{ tolerance: 0.2, offCourse: 0.1 }, "--off-course"],
  [{ headingTolerance: 2 }, "--heading-tolerance"],
  [{ odomTimeout: 60 }, "--odom-timeout"],
])("%j is refused", (wishes, flag) => expect(() => tuningFor(1, wishes)).toThrow(`${flag}: expected`));
