import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";

import { execute, MAIN, scratch, sparcas } from "../support/command.js";
import { faulty } from "../support/faulty-run.js";

const verdicts = ({ parts }) => parts.map(({ verdict }) => verdict);

test("optional parts can be switched off, left out or required", async () => {
  const off = { owner: false, guard: false, rebate: false };
  expect(verdicts(await faulty("no-owners", { parts: off }))).toEqual([
    "passed",
    ...Array(4).fill("switched off"),
  ]);
  expect(verdicts(await faulty("auctions-only"))).toEqual([
    "passed",
    "passed",
    ...Array(3).fill("not implemented"),
  ]);
  expect(await faulty("auctions-only", { parts: { auction: false, guard: true } })).toMatchObject({
    passed: false,
    failure: { rule: "P2" },
  });
});

test("the vectors serve without the runner: Python gives every expected answer", async () => {
  const file = join(scratch(), "vectors.jsonl");
  await sparcas(["conform", "--seed", "5", "--order", "--share", "--contest", "--vectors", file]);
  const [header, ...cases] = readFileSync(file, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(header).toEqual({
    format: "sparcas-vectors",
    version: 1,
    mechanism: "sparcas",
    seed: 5,
    cases: cases.length,
  });
  const { stdout } = await execute("python3", ["examples/decide.py"], {
    input: cases.map(({ input }) => `${input}\n`).join(""),
  });
  const expected = cases.map((it) => ("error" in it.expected ? { error: expect.any(String) } : it.expected));
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toEqual(expected);
});

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
  ["SIGHUP", 129],
])("%s ends the program under test", async (signal, code) => {
  const file = join(scratch(), "pid");
  const runner = spawn(process.execPath, [
    MAIN,
    "conform",
    "--timeout",
    "100",
    "--",
    "sh",
    "-c",
    `echo $$ >${file}.new; mv ${file}.new ${file}; exec sleep 100`,
  ]);
  await vi.waitUntil(() => existsSync(file), 60_000);
  runner.kill(signal);
  expect((await once(runner, "close"))[0]).toBe(code);
  // An orphan may linger as a zombie until it is reaped.
  const state = async () =>
    (await execute("ps", ["-o", "stat=", "-p", readFileSync(file, "utf8").trim()])).stdout;
  await vi.waitFor(async () => expect(await state()).toMatch(/^(Z|$)/), 10_000);
});

test.each([
  ["lenient", "wrong answer", "P3", "wrong answer"],
  ["short-probe", "wrong answer", "G2", "wrong answer"],
  ["lost-remainder", "wrong answer", "R3", "wrong answer"],
  ["true-is-one", "wrong answer", "P3", "wrong answer"],
  ["answers-blank", "wrong answer", "P4", "no blank line came first"],
  ["stops-at-blank", "crash", "P4", "stopped"],
  ["crash", "crash", "P1", "two robots!"],
  ["noise", "noise", "P1", "thinking..."],
  ["twice", "noise", "P1", "beyond its answers"],
  ["buffer", "buffering", "P1", "buffers its output"],
  ["hang", "hang", "P1", "hangs"],
])("%s is reported as %s", async (fault, kind, rule, words) => {
  const { failure } = await faulty(fault, {
    // The program that buffers must have started by then, also on a busy machine.
    timeout: { buffer: 6, hang: 2 }[fault] ?? 30,
    parts: { auction: !/^[GR]/.test(rule) },
  });
  expect(failure).toMatchObject({ kind, rule, message: expect.stringContaining(words) });
});

test.each([
  ["any-turns", "O2"],
  ["no-conflicts", "O3"],
  ["takes-back", "O4"],
  ["one-at-a-time", "O5"],
  ["whoever-asks", "O6"],
])("a passing order with the fault %s breaks %s, shown on a small floor", async (fault, rule) => {
  const parts = { auction: false, owner: false, guard: false, rebate: false, order: true };
  const { failure } = await faulty(fault, { parts });
  expect(failure).toMatchObject({ kind: "wrong answer", rule });
  expect(JSON.parse(failure.input).edges.length).toBeLessThanOrEqual(5);
});

test("the passing order can be tested by itself", async () => {
  const { code, stdout } = await sparcas("conform --no-auction --order --json -- python3 examples/decide.py");
  expect([code, ...verdicts(JSON.parse(stdout))]).toEqual([
    0,
    ...Array(4).fill("switched off"),
    "passed",
    "switched off",
  ]);
});

const only = (part) => ({
  parts: { auction: false, owner: false, guard: false, rebate: false, [part]: true },
});

test.each([
  ["share-among-all", "R2", 1],
  ["remainder-held", "R4", 1],
  ["held-shared", "R5", 0],
])("a share with the fault %s breaks %s, shown with %i rings", async (fault, rule, rings) => {
  const { failure } = await faulty(fault, only("share"));
  expect(failure).toMatchObject({ kind: "wrong answer", rule });
  expect(JSON.parse(failure.input).rings).toHaveLength(rings);
});

test.each([
  ["none-is-minus-one", "P2", 1, 0],
  ["last-of-equals", "O9", 1, 2],
  ["first-price", "O10", 1, 1],
  ["owners-ignored", "O10", 2, 1],
  ["owners-in-any-case", "O10", 2, 1],
  ["no-owner-is-one", "O10", 2, 1],
  ["payments-of-32-bits", "O10", 2, 1],
  ["both-asked", "O12", 3, 2],
  ["below-the-price", "O13", 2, 1],
  ["float-weights", "O10", 2, 1],
  ["rivals-unpaid", "O14", 2, 1],
])("a contest with the fault %s breaks %s, shown with %i robots", async (fault, rule, robots, options) => {
  const { failure } = await faulty(fault, only("contest"));
  expect(failure).toMatchObject({ kind: "wrong answer", rule });
  const line = JSON.parse(failure.input);
  expect([line.robots.length, line.options.length]).toEqual([robots, options]);
});

test.each(["share-as-rebate", "share-crashes", "share-is-noise"])(
  "a program from before share lines passes, unless they are required: %s",
  async (fault) => {
    const parts = { auction: false, owner: false, guard: false, rebate: true, contest: true };
    const result = await faulty(fault, { parts });
    expect([result.passed, ...verdicts(result).slice(3)]).toEqual([
      true,
      "passed",
      "not implemented",
      "passed",
    ]);
    expect((await faulty(fault, only("share"))).passed).toBe(false);
  },
);

test("a wrong share fails though the part is not required", async () => {
  const { failure } = await faulty("held-shared", { parts: { auction: false, owner: false, guard: false } });
  expect(failure.rule).toBe("R5");
});

test("the report says which rebates a new implementation needs, and shows a failed contest", async () => {
  const program = (fault) => ["--", process.execPath, "test/support/faulty.js", fault];
  const old = await sparcas(["conform", ...program("share-as-rebate")]);
  expect(old.stdout).toMatch(
    /rebate +passed .*version 1 ledgers only\n +share +not implemented +a new implementation/,
  );
  const { code, stdout } = await sparcas(["conform", "--no-auction", "--contest", ...program("both-asked")]);
  expect([code, stdout]).toEqual([1, expect.stringContaining("Rule O12: Under trade")]);
});

test.each([
  ["list-order", "A6", 2],
  ["floats", "A7", 2],
  ["zero-stands", "A6", 1],
  ["no-bars", "A1", 1],
  ["no-room", "A4", 1],
  ["no-owners", "A8", 2],
])("%s breaks %s, shown with %i robots", async (fault, rule, robots) => {
  const { passed, failure } = await faulty(fault);
  expect(passed).toBe(false);
  expect(failure).toMatchObject({
    kind: "wrong answer",
    rule: fault === "floats" ? expect.stringMatching(/A[567]/) : rule,
  });
  const { bidders } = JSON.parse(failure.input);
  expect(bidders).toHaveLength(robots);
  expect(Math.max(...bidders.map(({ bid }) => bid))).toBeLessThanOrEqual(fault === "floats" ? 2 ** 32 : 1);
  expect(JSON.parse(failure.got)).not.toEqual(failure.expected);
});
