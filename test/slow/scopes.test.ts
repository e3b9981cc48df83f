import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sparcas } from "../../kernel/index.js";
import { verify } from "../../properties/index.js";
import { scratch, sparcas as command } from "../support/command.js";
import { withSolver } from "../support/solver.js";

test("a time-out leaves the claim undecided", async () => {
  const report = await verify(sparcas, {
    slots: [3],
    claims: ["gridlock-free"],
    lanes: 8,
    timeout: 0.5,
    runs: 1,
    samples: 1,
  });
  expect(report.claims[0]).toMatchObject({
    verdict: "undecided",
    scope: expect.stringContaining("took over"),
  });
});

test("a shard of five slots says that it is partial", async () => {
  const report = await verify(sparcas, {
    slots: [5],
    claims: ["efficient"],
    shard: { index: 2, count: 50_000 },
    samples: 10,
  });
  expect(report.partial).toBe(true);
  expect(report.claims[0]).toMatchObject({
    verdict: "proved",
    scope: expect.stringMatching(/^partial, shard 2\/50000: \d+ of /),
  });
});

test("a fault that needs four slots is missed by the proof for three, whose scope says so, and not by sampling", async () => {
  const faulty = { ...sparcas, plan: (shape) => (shape.slots === 4 ? [[]] : sparcas.plan(shape)) };
  const check = async (slots, samples = 0) =>
    (await verify(faulty, { slots, claims: ["deadlock-free"], samples })).claims[0];
  expect(await check([3], 1)).toMatchObject({
    verdict: "refuted",
    scope: expect.stringMatching(/^4 slots: found by sampling/),
  });
  expect(await check([3])).toMatchObject({
    verdict: "proved",
    scope: "all 2,318 shapes of 3 slots (Z3)",
    covers: { slots: [3] },
  });
  expect(await check([3, 4])).toMatchObject({
    verdict: "refuted",
    counterexample: { auction: { slots: 4 } },
  });
});

test("--smt2 writes one script for each query, which gives the recorded answer again", async () => {
  const folder = scratch();
  const { stdout } = await command([
    "verify",
    "--slots",
    "3",
    "--claim",
    "truthful",
    "--json",
    "--smt2",
    folder,
  ]);
  const names = readdirSync(folder).filter((name) => name.startsWith("truthful"));
  expect(names).toHaveLength(JSON.parse(stdout).claims[0].queries);
  await withSolver({ workers: 1, timeout: 60 }, async (solver) => {
    for (const [path, status] of names.flatMap((name) => [
      [name, "unsat"],
      [join("assumptions", name), "sat"],
    ])) {
      const script = readFileSync(join(folder, path), "utf8");
      expect(script).toContain(`(set-info :status ${status})`);
      expect((await solver.check(script.replace("(check-sat)", ""))).status).toBe(status);
    }
  });
});
