import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { lock } from "../../../fleet/storage/lock.js";
import { scratch } from "../../support/command.js";

const { pid: DEAD } = spawnSync(process.execPath, ["-e", ""]);
const STALE = `${DEAD} 1`;

test.each([
  ["whose process has ended", { "file.lock": STALE }],
  ["whose id has gone to a later process", { "file.lock": `${process.pid} 1` }],
  ["that a power cut left empty", { "file.lock": "" }],
  ["whose remover was killed in turn", { "file.lock": STALE, "file.lock.lock": STALE }],
])("a lock %s is taken over", (_, files) => {
  const folder = scratch(files);
  const release = lock(join(folder, "file"));
  expect(readdirSync(folder)).toEqual(["file.lock"]);
  expect(Number.parseInt(readFileSync(join(folder, "file.lock"), "utf8"))).toBe(process.pid);
  expect(() => lock(join(folder, "file"))).toThrow(`in use by process ${process.pid}`);
  release();
  expect(readdirSync(folder)).toEqual([]);
});

// A starter asks whether the holder lives between reading a lock and removing it. The other one comes just then.
test.each([1, 2])("of two starters that meet at look %i at a stale lock, one gets it", (look) => {
  const folder = scratch({ "file.lock": STALE });
  const results = [];
  const start = () => {
    try {
      lock(join(folder, "file"));
      results.push("taken");
    } catch (error) {
      results.push(error.message.replace(/.* is /, ""));
    }
  };
  const kill = process.kill.bind(process);
  let looks = 0;
  const spy = vi.spyOn(process, "kill").mockImplementation((pid, signal) => {
    if (pid === DEAD && ++looks === look) start();
    return kill(pid, signal);
  });
  onTestFinished(() => spy.mockRestore());
  start();
  expect(results.sort()).toEqual([`in use by process ${process.pid}`, "taken"]);
  expect(readdirSync(folder)).toEqual(["file.lock"]);
});

test("a link to nowhere under the lock's name is refused", () => {
  const path = join(scratch(), "file");
  symlinkSync("nowhere", `${path}.lock`);
  expect(() => lock(path)).toThrow("is in the way");
});
