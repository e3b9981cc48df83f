import { expect, test } from "vitest";
import { findingsOf, findingsText } from "../../../cli/ros/findings.js";
import { grid, parseJobs, simulate } from "../../../models/index.js";
import { Bases } from "../../../fleet/ros/bases.js";
import { dockedAt, topicsIn } from "../../../fleet/ros/drive.js";
import { odometryOf, readOdometry } from "../../../fleet/ros/messages.js";
import { driven, ORIGIN, REST } from "../../../fleet/ros/pose.js";
import { rosterOf } from "../../../fleet/floor/roster.js";

const close = (values) =>
  Object.fromEntries(Object.entries(values).map(([key, it]) => [key, expect.closeTo(it, 9)]));
const FORWARD = { linear: 1, angular: 0 };

test("a base drives on an arc", () =>
  expect(driven(ORIGIN, { linear: 2, angular: 1 }, Math.PI / 2)).toEqual(
    close({ x: 2, y: 2, yaw: Math.PI / 2 }),
  ));

test("two bases that pass through each other within one tick are seen to meet", () => {
  const bases = new Bases([{ x: 9, y: 9, yaw: 0 }, ORIGIN, { x: 2, y: 0.1, yaw: Math.PI }]);
  bases.velocities.fill(FORWARD, 1);
  bases.advance(2);
  expect(bases.nearest).toEqual({ metres: expect.closeTo(0.1), between: [1, 2], time: 2 });
});

test("bases that never move count too", () =>
  expect(new Bases([ORIGIN, { x: 0.3, y: 0, yaw: 0 }]).nearest.metres).toBe(0.3));

test("odom starts from zero and does not see a slip, which the distance does", () => {
  const bases = new Bases(
    [
      { x: 5, y: 0, yaw: Math.PI / 2 },
      { x: 5, y: 3, yaw: 0 },
    ],
    0.25,
  );
  bases.velocities[0] = FORWARD;
  bases.advance(2);
  expect(bases.reading(0).pose).toEqual({ x: 2, y: 0, yaw: 0 });
  expect(bases.nearest.metres).toBeCloseTo(1.5);
});

test("odom is read with its heading, and refused without a pose", () => {
  const message = (pose) => odometryOf({ stamp: 1.9999999, pose, velocity: REST });
  expect(readOdometry(message({ x: 1, y: 2, yaw: -3 }))).toMatchObject({
    stamp: 2,
    pose: close({ x: 1, y: 2, yaw: -3 }),
  });
  expect(() => readOdometry(message({ ...ORIGIN, x: NaN }))).toThrow("pose.pose.position.x");
  const blank = message(ORIGIN);
  blank.pose.pose.orientation.w = 0;
  expect(() => readOdometry(blank)).toThrow("unit quaternion");
});

test("names resolve as in ROS, and others are refused", () => {
  expect(topicsIn("a/b/", "base/vel", "/odom")).toEqual({
    node: "/a/b/sparcas",
    cmdVel: "/a/b/base/vel",
    odom: "/odom",
  });
  expect(topicsIn("").cmdVel).toBe("/cmd_vel");
  for (const name of ["a b", "7up", "a//b", "<x>", "a".repeat(201)])
    expect(() => topicsIn(name)).toThrow("--namespace");
  expect(() => topicsIn("/", "/")).toThrow("--cmd-vel");
});

const network = grid(14, 4);
const rosterFor = (rows) => rosterOf({ network, jobs: parseJobs(`from,to\n${rows}`, network) });

test("a docked robot stands in the block, facing the road, and two docks at a corner are one spot", () => {
  const { floor, simulation } = rosterFor("x3y1,x4y1");
  expect(dockedAt(floor, simulation.jobs[0].from)).toEqual({ x: 3, y: 2, yaw: -Math.PI / 2 });
  expect(() => rosterFor("x2y1,x4y1\nx1y2,x5y1")).toThrow("would both start");
});

test("the findings fail on other moves, other payments and too little room", () => {
  const roster = rosterFor("x2y7,x5y7\nx5y6,x2y6");
  const steps = [];
  const run = {
    ...simulate({ ...roster.simulation, onStep: (step) => steps.push(step) }),
    steps,
    measured: { computing: 1, elapsed: 2 },
  };
  const poses = [
    { x: 5, y: 7.2 },
    { x: 2, y: 6 },
  ];
  const observed = { nearest: { metres: 0.6, between: [0, 1], time: 3 }, poses, drivingTime: 20 };
  const findings = (change, clearance = 0.5) =>
    findingsOf(roster, { ...run, ...change }, observed, clearance);
  expect(findings()).toMatchObject({
    sameAsSimulator: true,
    keptApart: true,
    endError: expect.closeTo(0.2),
    stepSeconds: 5,
  });
  expect(findings({ steps: steps.with(1, { ...steps[0], t: 2 }) }).sameAsSimulator).toBe(false);
  expect(findings({ trips: run.trips.with(0, { ...run.trips[0], paid: 1 }) }).sameAsSimulator).toBe(false);
  expect(findingsText(findings({}, 0.7))).toContain("failed: the least was 0.600 m, between robots 1 and 2");
});
