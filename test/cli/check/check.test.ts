import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch, sparcas } from "../../support/command.js";

const cells = [
  { x: 0, y: 0, node: "west\nerror: forged", next: [1] },
  { x: 1, y: 0, next: [0] },
  { x: 0, y: 0.8, next: [] },
];
const robots = [
  { id: 1, from: 0 },
  { id: 2, from: 2 },
];
const TRACE = [
  { format: "sparcas-trace", version: 2, cells, robots },
  { t: 0, at: { 1: 0, 2: 2 } },
  { t: 1, at: { 1: 1, 2: 2 }, done: [1] },
]
  .map((line) => `${JSON.stringify(line)}\n`)
  .join("");

test("a trace of version 2 passes, becomes ITF from step 0, and fails at a larger clearance", async () => {
  const cwd = scratch({ "run.jsonl": TRACE });
  expect(await sparcas("check run.jsonl --itf run.json", { cwd })).toMatchObject({
    code: 0,
    stdout: "passed: 2 robots did 1 of 1 job in 1 step, and no rule is broken at a clearance of 0.5 m\n",
  });
  const { states } = JSON.parse(readFileSync(join(cwd, "run.json"), "utf8"));
  expect(states.map(({ t, at }) => [t["#bigint"], at["#map"].length])).toEqual([
    ["0", 2],
    ["1", 2],
  ]);

  const { code, stdout } = await sparcas("check run.jsonl --clearance 1", { cwd });
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /^failed: .*\n( {2}step [01]: robots 1 and 2 .*forged.* within 0.8 m, below the clearance of 1 m\n){2}$/,
  );
});
