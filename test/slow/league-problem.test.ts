import { expect, test } from "vitest";
import { scratch, sparcas } from "../support/command.js";

const PROBLEM = {
  mapFile: "m.map",
  agentFile: "a.agents",
  taskFile: "t.tasks",
  teamSize: 2,
  numTasksReveal: 1.5,
};
const folder = (keys = {}) =>
  scratch({
    "p.json": JSON.stringify({ ...PROBLEM, ...keys }),
    "m.map": `type octile\nheight 3\nwidth 5\nmap\n${".....\n".repeat(3)}`,
    "a.agents": "# version for LoRR 2024\n3\n0\n14\n7\n",
    "t.tasks": "# version for LoRR 2024\n3\n4,10\n2,12\n5,9\n",
  });

test("simulate runs a problem, says what differs, and writes a trace that passes", async () => {
  const at = folder();
  const run = await sparcas([
    "simulate",
    `${at}/p.json`,
    "--as-built",
    "--json",
    "--trace",
    `${at}/run.jsonl`,
  ]);
  expect(JSON.parse(run.stdout)).toMatchObject({ robots: 2, arrived: 6, tasksDone: 3 });
  expect(run.stderr).toContain("turning is not modelled");
  expect((await sparcas(["check", `${at}/run.jsonl`])).code).toBe(0);
  const longer = await sparcas("simulate p.json --as-built --robots 3 --steps 100", { cwd: at });
  expect(longer.stdout).toMatch(/3 robots did[^]*\n\d\d tasks of the problem done/);
});

test.for([
  ["--trace t.tasks", {}, "it is an input of this run"],
  ["--jobs t.tasks", {}, "--jobs does not go with a problem"],
  ["--steps 5", { taskFile: "none.tasks" }, "p.json: cannot read none.tasks"],
  ["--steps 5", { taskAssignmentStrategy: "best" }, "p.json: taskAssignmentStrategy: expected roundrobin or"],
])("%s with %j is refused", async ([flags, keys, message]) => {
  const { code, stderr } = await sparcas(`simulate p.json --as-built ${flags}`, { cwd: folder(keys) });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
