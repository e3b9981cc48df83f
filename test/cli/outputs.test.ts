import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { checkOutputs } from "../../cli/shared/files.js";
import { checkFits } from "../../cli/replay/limits.js";
import { checkRunOutputs, writeRun } from "../../cli/simulate/run-output.js";
import { grid, randomJobs } from "../../models/index.js";
import { execute, MAIN, ROOT, scratch, sparcas } from "../support/command.js";

const read = (...path) => readFileSync(join(...path), "utf8");

describe.concurrent("commands", () => {
  test.for(["SIGINT", "SIGTERM"])("%s during a run leaves no file behind", async (signal, { expect }) => {
    const cwd = scratch();
    const args = "simulate --grid 16 --steps 500000 --trace out/t --itf out/i --html out/h".split(" ");
    const child = spawn(process.execPath, [MAIN, ...args], { cwd });
    const ended = once(child, "close");
    await vi.waitUntil(() => existsSync(join(cwd, "out")), { timeout: 60_000 });
    const pressing = setInterval(() => child.kill(signal), 100);
    expect(await ended.finally(() => clearInterval(pressing))).toEqual([null, signal]);
    expect(readdirSync(join(cwd, "out"))).toEqual([]);
  });

  test("a seed gives the same page, and --itf the same as converting the trace", async ({ expect }) => {
    const cwd = scratch();
    const run = (files) => sparcas(`simulate --grid 16 --steps 40 --breakdown 2@3+5:lift ${files}`, { cwd });
    await Promise.all([run("--html a.html --trace a.jsonl --itf a.itf.json"), run("--html b.html")]);
    expect((await sparcas("check a.jsonl --itf b.itf.json", { cwd })).code).toBe(0);
    expect(read(cwd, "a.html")).toBe(read(cwd, "b.html"));
    expect(read(cwd, "a.itf.json")).toBe(read(cwd, "b.itf.json"));
    expect(readdirSync(cwd)).toHaveLength(5);
  });

  test("a version 1 trace gives the ITF that it always gave", async ({ expect }) => {
    const itf = join(scratch(), "run.itf.json");
    await sparcas(["check", "test/fixtures/trace-v1.jsonl", "--itf", itf]);
    expect(read(itf)).toBe(read(ROOT, "test/fixtures/trace-v1.itf.json"));

    const { vars, states, "#meta": meta } = JSON.parse(read(itf));
    const big = (number) => ({ "#bigint": `${number}` });
    const steps = read(ROOT, "test/fixtures/trace-v1.jsonl")
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => JSON.parse(line));
    expect(Object.keys(meta.varTypes)).toEqual(vars);
    expect(states).toEqual(
      [{ t: 0, at: {} }, ...steps].map(({ t, at, lifted = [] }, index) => ({
        "#meta": { index },
        t: big(t),
        at: { "#map": Object.entries(at).map((pair) => pair.map(big)) },
        lifted: { "#set": lifted.map(big) },
      })),
    );
  });

  test("a trace that cannot be read to its end gives no ITF", async ({ expect }) => {
    const cwd = scratch({
      "t.jsonl": `${read(ROOT, "test/fixtures/trace-v1.jsonl")}{"t":21,"at":{"x":1}}\n`,
    });
    const { code, stderr } = await sparcas("check t.jsonl --itf t.itf.json", { cwd });
    expect([code, stderr]).toEqual([2, `error: t.jsonl, line 22: at: expected robots' ids, got "x"\n`]);
    expect(readdirSync(cwd)).toEqual(["t.jsonl"]);
  });

  test("an output that standard output also goes to is refused", async ({ expect }) => {
    const line = '"$0" "$1" simulate --grid 9 --trace out > out';
    const { stderr } = await execute("sh", ["-c", line, process.execPath, MAIN], { cwd: scratch() });
    expect(stderr).toBe("error: cannot write out: standard output goes there too\n");
  });
});

test("two outputs may not share a path, however it is spelt", () => {
  const cwd = scratch({ old: "" });
  mkdirSync(join(cwd, "real"));
  symlinkSync("real", join(cwd, "link"));
  symlinkSync("old", join(cwd, "alias"));
  const check =
    (...paths) =>
    () =>
      checkOutputs(
        paths.map((path) => `${cwd}/${path}`),
        [],
      );
  for (const pair of ["a a", "a ./a", "a real/../a", "real/new/a link/new/a", "old alias", "a a/b", "a/b a"])
    expect(check(...pair.split(" ")), pair).toThrow("give each output a path of its own");
  expect(check("a", "ab", "real/a")).not.toThrow();
  expect(check("old/below/a")).toThrow("part of the path is not a folder");
  expect(check("new/")).toThrow("it is a folder");
  expect(() => writeRun({ trace: join(cwd, "a"), html: join(cwd, "a") }, grid(9), vi.fn())).toThrow(
    "its own",
  );
});

test("a run that fails writes none of its outputs", () => {
  const cwd = scratch({ html: "kept" });
  const flags = Object.fromEntries(["trace", "itf", "html"].map((name) => [name, join(cwd, name)]));
  const drive = ({ onStep }) => {
    onStep({ t: 1, at: { 1: 20 } });
    throw new Error("lost");
  };
  expect(() => writeRun(flags, grid(9), drive)).toThrow("lost");
  expect([readdirSync(cwd), read(cwd, "html")]).toEqual([["html"], "kept"]);
});

test("a run that is too large for a page is refused before it starts", () => {
  const network = grid(100);
  const run = { network, jobs: randomJobs(network, { robots: 1500 }), steps: 3334 };
  expect(() => checkRunOutputs({ html: "run.html" }, run)).toThrow("--steps of at most 3,333");
  expect(() => checkRunOutputs({ trace: "run.jsonl" }, run)).not.toThrow();
  expect(() => checkFits({ ...run, steps: 3333 })).not.toThrow();
  expect(() => checkFits({ network, jobs: Array(50_001) })).toThrow("50,000 robots, and this run has 50,001");
  expect(() => checkFits({ network: { cells: Array(200_001) }, jobs: [] })).toThrow("200,000 cells");
});
