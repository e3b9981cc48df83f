import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BAY, FUNNEL, LINE, nav, runOn, SWAP } from "../models/as-built/simulation/runs.js";
import { ROOT, scratch, sparcas } from "../support/command.js";

const cwd = scratch({
  "bay.json": BAY,
  "line.json": LINE,
  "funnel.json": FUNNEL,
  "late.csv": "from,to,start\na,near,0\nb,far,30",
  "swap.csv": SWAP,
  "commas.json": nav({ "Hall 1, west": [0, 0], "a@b": [5, 0] }, ["Hall 1, west-a@b"]),
});
const simulate = (args, ...more) => sparcas(["simulate", ...args.split(" "), ...more], { cwd });

test("a run writes a version 2 trace, and names with commas can be closed", async () => {
  const { code, stdout } = await simulate(
    "commas.json --as-built --json --trace t.jsonl --close",
    "Hall 1, west,a@b@1+10",
  );
  expect([code, JSON.parse(stdout)]).toMatchObject([
    0,
    { robots: 1, arrived: 1, makespan: 15, longestDelay: 10 },
  ]);
  const [header, first] = readFileSync(join(cwd, "t.jsonl"), "utf8").trim().split("\n").map(JSON.parse);
  expect([header, first]).toMatchObject([
    { format: "sparcas-trace", version: 2 },
    { t: 0, at: { 1: header.robots[0].from } },
  ]);
});

test("a deadlock exits with 1", async () =>
  expect(await simulate("bay.json --as-built --jobs swap.csv --traffic none")).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/deadlock[^]*1 +j +robot 2/),
  }));

test("jobs that cannot be done exit with 2, and leave no trace", async () => {
  const { code, stderr } = await simulate("line.json --as-built --jobs swap.csv --trace no.jsonl");
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: robot 1 .*passing bay.*\n$/)]);
  expect(existsSync(join(cwd, "no.jsonl"))).toBe(false);
});

test("jobs for which no order is found exit with 3", async () =>
  expect(await simulate("funnel.json --as-built --jobs late.csv")).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(
      /error: no passing order was found that takes robot 2 to far past robot 1;/,
    ),
  }));

test.each([
  ["bay.json --late 0.1", "--late goes with --as-built"],
  ["bay.json --as-built --mechanism paper", "--mechanism does not go with --as-built"],
  ["bay.json --as-built --close west@1+5", "Expected FROM,TO@STEP+STEPS"],
])("%s is bad usage", async (args, message) =>
  expect(await simulate(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) }),
);

const FOLDER = join(ROOT, "../shared/layouts");
const samples = existsSync(FOLDER) ? readdirSync(FOLDER, { recursive: true }) : [];
if (samples.length === 0) console.warn(`skipping the public layouts, as there is no folder ${FOLDER}`);
/** These have no way back anywhere, so only given jobs can run. */
const ONE_WAY = { "lif/fzi-4x4.json": "N_0_2,N_3_3", "lif/jjtc-quirks-legacy.lif.json": "q1,q2" };

describe.skipIf(samples.length === 0)("public layouts as built", () => {
  test.each(samples.filter((path) => /\.(json|yaml|xml|map)$/.test(path)))(
    "every robot does its job on %s",
    (path) => {
      const jobs = ONE_WAY[path] && `from,to\n${ONE_WAY[path]}`;
      const { summary } = runOn(readFileSync(join(FOLDER, path), "utf8"), jobs, { late: 0.2 });
      expect(summary.arrived).toBe(summary.robots);
    },
  );
});
