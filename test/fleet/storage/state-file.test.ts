import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ClockState, NEW_CLOCK } from "../../../fleet/robots/clock-state.js";
import { RobotState } from "../../../fleet/robots/robot-state.js";
import { StateFile } from "../../../fleet/storage/state-file.js";
import { scratch } from "../../support/command.js";
import { read } from "../../support/transcripts.js";

test.each([
  ["clock", ClockState],
  ["robot", RobotState],
])("a stored %s state of version 1 opens, and a newer one is refused", (role, schema) => {
  const text = read(`test/fixtures/${role}-state-v1.jsonl`);
  const folder = scratch({ old: text, new: text.replace('"version":1', '"version":2') });
  const open = (name) => new StateFile(join(folder, name), `sparcas-${role}-state`, schema, false).read();
  expect(JSON.parse(text)).toEqual({ format: `sparcas-${role}-state`, version: 1, ...open("old") });
  expect(() => open("new")).toThrow("this release reads version 1");
});

test("a state file gives its last whole line, and does not grow without end", () => {
  const path = join(scratch(), "state");
  const file = new StateFile(path, "sparcas-clock-state", ClockState, true);
  for (let t = 1; t <= 70; t++) file.write({ ...NEW_CLOCK, t });
  expect(readFileSync(path, "utf8").split("\n").length).toBeLessThan(10);
  appendFileSync(path, '{"format":"sparcas-clo');
  expect(file.read().t).toBe(70);
  appendFileSync(path, "\n");
  expect(() => file.read()).toThrow("broken JSON");
});
