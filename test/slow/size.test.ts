import { expect, test } from "vitest";
import { LOOP } from "../models/sizing/sites.js";
import { scratch, sparcas } from "../support/command.js";

const cwd = scratch({
  "loop.json": LOOP,
  "matrix.csv": ";a;b\na;-;45\n",
  "owners.csv": "from,to,per_hour,owner\na,b,9,Acme\nb,a,9,Bolt",
});

test("size gives the smallest fleet as JSON", async () => {
  const { code, stdout, stderr } = await sparcas(
    "size loop.json --as-built --demand matrix.csv --pick-time 10s --drop-time 10s --robots 1-2,40 --duration 1h --seeds 2 --workers 1 --json",
    { cwd },
  );
  expect(code, stderr).toBe(0);
  expect(stderr).toContain("so no larger fleet is tried");
  const fleets = [
    { vehicles: 1, traffic: "auction", keepsUp: false, demandPerHour: 45 },
    { vehicles: 2, keepsUp: true },
  ];
  expect(JSON.parse(stdout)).toMatchObject({
    format: "sparcas-sizing",
    version: 1,
    layouts: [{ layout: "loop.json", floor: "simulator", vehicles: 2, bound: { work: 1.5 }, fleets }],
  });
});

test("simulate runs a demand for a shift, and compares its owners", async () => {
  const { stdout } = await sparcas(
    "simulate loop.json --as-built --demand owners.csv --robots 2 --warm-up 1h --baseline first-come --json",
    { cwd },
  );
  expect(JSON.parse(stdout)).toMatchObject({
    makespan: 8 * 3600,
    transports: { seconds: 7 * 3600 },
    baseline: { owners: [{ owner: "Acme" }, { owner: "Bolt" }] },
  });
});

test.each([
  ["size loop.json --demand matrix.csv --robots 3-1", "rising ranges"],
  ["size loop.json --demand matrix.csv --duration 1h --warm-up 1h", "--warm-up: expected less than"],
  ["simulate loop.json --as-built --warm-up 1h", "--warm-up goes with --demand"],
])("%s is refused", async (args, message) =>
  expect(await sparcas(args, { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining(message) }),
);
