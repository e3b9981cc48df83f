import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseXml } from "@rgrove/parse-xml";
import { parse } from "csv-parse/sync";
import { beforeAll, expect, test } from "vitest";
import { execute, MAIN, ROOT, scratch, sparcas } from "../support/command.js";

const ALL = "experiment all --runs 3 --robots 4,8 --grid 16 --timeout 300";
const RUNS = 3 * 2 * (1 + 6 + 3 + 5 + 2 + 2);

const text = (...path) => readFileSync(join(...path), "utf8");
const untimed = (out) =>
  parse(text(out, "runs.csv"), { columns: true }).map((row) =>
    Object.entries(row).filter(([key]) => !key.endsWith("Ms")),
  );
/** Every whole row that was ever recorded, repeats included. */
const recorded = (out) =>
  (existsSync(join(out, "journal")) ? readdirSync(join(out, "journal")) : [])
    .filter((name) => name.endsWith(".jsonl"))
    .flatMap((name) => text(out, "journal", name).split("\n").slice(1, -1));

const whole = scratch();
beforeAll(async () => expect((await sparcas(`${ALL} --out ${whole}`)).code).toBe(0));

test("`all` writes every run, plots that open by themselves, and the page", () => {
  expect(untimed(whole)).toHaveLength(RUNS);
  const plots = readdirSync(join(whole, "plots"));
  expect(new Set(plots.map((name) => name.split("-")[0])).size).toBe(6);
  for (const name of plots) {
    expect(parseXml(text(whole, "plots", name)).root.attributes.xmlns).toBe("http://www.w3.org/2000/svg");
    expect(text(whole, "index.html")).toContain(text(whole, "plots", name));
  }
  expect(text(whole, "index.html")).not.toMatch(/NaN|undefined|Infinity/);
});

test("a kill and an interruption lose no row and repeat none", async () => {
  const out = scratch();
  for (const [signal, ending] of [
    ["SIGKILL", [null, "SIGKILL"]],
    ["SIGINT", [3, null]],
    ["SIGHUP", [3, null]],
  ]) {
    const before = recorded(out).length;
    const child = spawn(process.execPath, [MAIN, ...ALL.split(" "), "--out", out, "--workers", "1"], {
      stdio: "ignore",
    });
    const closed = once(child, "close");
    while (recorded(out).length < before + 3 && child.exitCode === null) await sleep(2);
    child.kill(signal);
    expect(await closed).toEqual(ending);
  }
  const kept = recorded(out);
  expect(untimed(out)).toHaveLength(kept.length);
  expect(text(out, "index.html")).toContain("not made yet");
  expect((await sparcas(`${ALL} --out ${out}`)).stderr).toContain(`${kept.length} of ${RUNS} runs are in`);
  expect(recorded(out)).toHaveLength(RUNS);
  expect(recorded(out)).toEqual(expect.arrayContaining(kept));
  expect(untimed(out)).toEqual(untimed(whole));
});

test("shards combine, in one folder or by copying", async () => {
  const [shared, apart] = [scratch(), scratch()];
  const shards = [shared, shared, apart].map((out, i) =>
    sparcas(`${ALL} --out ${out} --shard ${i + 1}/3 --workers 1`),
  );
  expect((await Promise.all(shards)).map(({ code }) => code)).toEqual([0, 0, 0]);
  cpSync(join(apart, "journal"), join(shared, "journal"), { recursive: true });
  expect(JSON.parse((await sparcas(`${ALL} --out ${shared} --json`)).stdout)).toMatchObject({
    rows: RUNS,
    missing: 0,
  });
  expect(recorded(shared)).toHaveLength(RUNS);
  expect(untimed(shared)).toEqual(untimed(whole));
});

test("a capped run is a result, and a rejected one a failure", async () => {
  const out = scratch();
  const command = `experiment baselines --runs 1 --robots 60 --grid 16 --memory 1 --timeout 300 --out ${out}`;
  expect(await sparcas(command)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("stopped at the memory cap"),
  });
  const [file] = readdirSync(join(out, "journal"));
  writeFileSync(join(out, "journal", file), text(out, "journal", file).replace('"done"', '"rejected"'));
  expect(await sparcas(command)).toMatchObject({ code: 1, stdout: expect.stringContaining("1 REJECTED") });
});

test("the script puts a whole report into the manual, and refuses a part of one", async () => {
  const docs = scratch({
    "paper-experiments.md": "a\n\n<!-- report -->\n\nold\n\n<!-- end of report -->\n\nz\n",
  });
  const publish = (out) =>
    execute(process.execPath, [join(ROOT, "scripts/publish-experiments.js"), out, docs]);
  expect((await publish(scratch({ "report.md": "### Payments\n" }))).code).toBe(2);
  expect((await publish(whole)).code).toBe(0);
  expect(text(docs, "paper-experiments.md")).toMatch(
    /^a\n\n<!-- report -->\n\nMade by [^]*### Congestion[^]*report -->\n\nz\n$/,
  );
  expect(readdirSync(join(docs, "plots"))).toEqual(readdirSync(join(whole, "plots")));
});
