import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";

import { scratch, sparcas } from "../support/command.js";

describe.concurrent("bad usage gets one line that says what would be accepted", () => {
  test.for([
    ["fly", "expected decide, verify, simulate"],
    ["verify --fast", "--slots"],
    ["verify vcg", "sparcas, paper, second-price, naive"],
    ["verify --claim honest", "truthful"],
    ["verify --slots 2", "from 3 to 6"],
    ["verify --slots three", "such as 3,4"],
    ["verify --shard 0/4", "from 1 to 4"],
    ["verify --slots 3 --shard 1/9999", "only 2318 shapes"],
    ["verify --grid 16 --claim truthful", "gridlock-free"],
    ["simulate", "--grid WIDTH"],
    ["simulate --grid 17", "7k+2 up to 3000, such as 16 or 23"],
    ["simulate --grid 16 --robots 0", "from 1 to 1000000"],
    ["simulate --grid 16 --robots 1.5", "a whole number"],
    ["simulate --grid 16 --robots 5 --jobs j.csv", "cannot be used with"],
    ["simulate --grid 16 --jobs none.csv", "cannot read none.csv: no such file"],
    ["simulate --grid 16 --breakdown soon", "ROBOT@STEP+STEPS"],
    ["simulate --grid 16 --trace test", "it is a folder"],
    ["simulate README.md", "README.md: it is no layout"],
    ["check package.json", "package.json, line 1: broken JSON"],
    ["check", "usage: sparcas check"],
    ["conform", "expected a command"],
    ["conform -- no-such-program", "no such program"],
    ["verify ./none.ts", "cannot read ./none.ts"],
  ])("%s", async ([args, message], { expect }) => {
    const { code, stdout, stderr } = await sparcas(args);
    expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
    expect(stderr).toMatch(/^error: [^\n]+\n$/);
    expect(stderr).toContain(message);
  });
});

test.each(["decide", "verify", "simulate", "conform", "check"])(
  "%s --help has an example",
  async (command) => {
    const { code, stdout } = await sparcas(`${command} --help`);
    expect(code).toBe(0);
    expect(stdout.split("Examples:")[1]).toContain(`sparcas ${command}`);
  },
);

test("a seed gives the same bytes, and the trace passes until a line is spoilt", async () => {
  const cwd = scratch();
  const run = (name) =>
    sparcas(
      `simulate --grid 14 --lane-length 4 --robots 30 --seed 3 --breakdown 2@3+5:lift --json --trace ${name}`,
      { cwd },
    );
  const [first, second] = await Promise.all([run("a.jsonl"), run("deep/b.jsonl")]);
  const trace = readFileSync(join(cwd, "a.jsonl"), "utf8");
  expect(second).toEqual(first);
  expect(readFileSync(join(cwd, "deep/b.jsonl"), "utf8")).toBe(trace);
  expect(JSON.parse(first.stdout)).toMatchObject({ robots: 30, arrived: 29, lifted: 1, gridlock: false });
  expect(await sparcas("check a.jsonl", { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^passed: 29 of 30/),
  });
  writeFileSync(join(cwd, "a.jsonl"), trace.split("\n").toSpliced(9, 1).join("\n"));
  expect(await sparcas("check a.jsonl", { cwd })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("step 10 follows step 8"),
  });
});

test("an output never replaces an input, and a failed run leaves the old file and nothing else", async () => {
  const files = { "jobs.csv": "from,to\nx2y8,x9y8\n", "old.jsonl": "kept" };
  const cwd = scratch(files);
  expect((await sparcas("simulate --grid 16 --jobs jobs.csv --trace ./jobs.csv", { cwd })).stderr).toContain(
    "it is an input",
  );
  expect(
    (await sparcas("simulate --grid 16 --jobs jobs.csv --breakdown 9@1+1 --trace old.jsonl", { cwd })).code,
  ).toBe(2);
  expect(
    Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), "utf8")])),
  ).toEqual(files);
});

test("an owner's name cannot steer the terminal", async () => {
  const cwd = scratch({ "jobs.csv": "from,to,owner\nx2y8,x9y8,\x1b[2Jacme\n" });
  expect((await sparcas("simulate --grid 16 --jobs jobs.csv", { cwd })).stdout).toContain("\\x1b[2Jacme");
});
