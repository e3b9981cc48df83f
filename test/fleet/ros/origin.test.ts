import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { robotFile } from "../../../fleet/robots/run-robot.js";
import { keptOrigin } from "../../../fleet/ros/origin.js";
import { placed } from "../../../fleet/ros/pose.js";
import { scratch } from "../../support/command.js";

const dock = { x: 2, y: 3, yaw: 1 };
const first = { x: -4, y: 9, yaw: Math.PI / 2 };

test("the first reading is on the dock, a restart keeps that frame, and a new trip finds its own", () => {
  const folder = scratch();
  const origin = keptOrigin(folder, 7, dock)(first);
  for (const key of ["x", "y", "yaw"]) expect(placed(origin, first)[key]).toBeCloseTo(dock[key], 9);
  expect(keptOrigin(folder, 7, dock)).toBeTypeOf("function");
  writeFileSync(robotFile(folder, 7), "");
  expect(keptOrigin(folder, 7, dock)(first)).toEqual(origin);
  expect(keptOrigin(folder, 7, dock)).toEqual(origin);
});

test("a trip that was begun by the first release keeps its frame, which was zero on the dock", () => {
  const folder = scratch({ "robot-7.jsonl": "" });
  expect(keptOrigin(folder, 7, dock)).toEqual(dock);
});
