// The commands as they run where rosnodejs is not installed, so that none of them can open a port.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findDefinitions } from "../../fleet/ros/installation.js";
import { execute, MAIN, ROOT, scratch } from "../support/command.js";

const cwd = scratch({
  "hide.cjs": `const Module = require("node:module");
    const resolve = Module._resolveFilename;
    Module._resolveFilename = (name, ...rest) => resolve.call(Module, name.replace("rosnodejs", "hidden"), ...rest);`,
  "corner.csv": "from,to\nx3y1,x2y1\nx4y1,x1y2\n",
});
const ROBOT = "robot --broker mqtt://127.0.0.1:1 --grid 14 --lane-length 4 --id 1";

test.concurrent.each([
  ["ros --robots 1", "npm install rosnodejs@3.1"],
  [`${ROBOT} --ros --from x2y1 --to x3y1`, "npm install rosnodejs@3.1"],
  ["ros --jobs corner.csv", "robots 1 and 2 would both end on dock x2y1, which is the same place as x1y2"],
  [`${ROBOT} --ros --jobs corner.csv`, "robots 1 and 2 would both end"],
  [`${ROBOT},2 --ros --robots 2`, "one --id"],
  [`${ROBOT} --speed 1`, "--speed goes with --ros"],
  [`${ROBOT} --ros --odom-origin 1,2`, "Expected X,Y,YAW"],
])("%s says in one line: %s", async (words, cause) => {
  const args = ["--require", "./hide.cjs", MAIN, ...words.split(" ")];
  const { code, stdout, stderr } = await execute(process.execPath, args, { cwd });
  expect(stderr).toContain(cause);
  expect([code, stdout, stderr.split("\n").length]).toEqual([2, "", 2]);
});

test("missing message packages are named as Debian names them", () =>
  expect(() => findDefinitions(cwd)).toThrow(
    "apt install ros-std-msgs ros-geometry-msgs ros-nav-msgs ros-rosgraph-msgs",
  ));

test("one file alone names rosnodejs as a module, so nothing else can load it", () => {
  const sources = ["kernel", "models", "properties", "fleet", "cli"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  const naming = sources.filter(
    (path) => path.endsWith(".ts") && readFileSync(join(ROOT, path), "utf8").includes('"rosnodejs'),
  );
  expect(naming).toEqual(["fleet/ros/installation.ts"]);
});
