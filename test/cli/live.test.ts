import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { execute, ROOT, scratch, sparcas } from "../support/command.js";
import { PAGES, read } from "../support/transcripts.js";
import { expectSimulated, groupOf, launch } from "../support/processes.js";

test("live gives the simulator's summary and trace, and leaves nothing behind", async () => {
  const cwd = scratch();
  const words =
    "--grid 10 --lane-length 2 --robots 10 --seed 4 --metering off --arrivals 5 --breakdown 3@2+3:lift";
  const env = { ...process.env, TMPDIR: cwd };
  const live = launch(`live ${words} --processes 2 --json --trace live.jsonl`, { cwd, env });
  expect((await expectSimulated(await live.ended, words, cwd)).paid).toBeGreaterThan(0);
  expect(groupOf(live)).toEqual([]);
  expect(readdirSync(cwd).sort()).toEqual(["live.jsonl", "simulated.jsonl"]);
});

test.concurrent.each([
  ["live --grid 16 --drop 1", "Expected a share from 0 to below 1"],
  ["live --grid 16 --site a/#", "--site: expected"],
  ["live --grid 16 --ledger old", "a ledger is never written over"],
  ["live --grid 16 --breakdown 99@1+1", "there is no robot 99"],
  [
    "robot --broker mqtt://127.0.0.1:1 --grid 16 --id 1 --from x2y8 --to nowhere",
    '--to: there is no dock "nowhere"',
  ],
  ["robot --broker mqtt://127.0.0.1:1 --grid 16 --robots 1 --lift", "--lift needs the robot's state"],
  ["robot --broker mqtt://127.0.0.1:1 --grid 9 --robots 1 --state .", "an unfinished trip with another job"],
])("%s is refused", async (words, message) => {
  const { code, stderr } = await sparcas(words, {
    cwd: scratch({ old: "", "robot-1.jsonl": read("test/fixtures/robot-state-v1.jsonl") }),
  });
  expect([code, stderr.split("\n").length]).toEqual([2, 2]);
  expect(stderr).toContain(message);
});

test("the kernel, the models, the verifier and the declarations of commands load no middleware", async () => {
  const hook =
    'import{writeSync}from"node:fs";export function load(url,c,next){writeSync(1,url+"\\n");return next(url,c)}';
  const loadedBy = async (...modules) => {
    const script = `const m = await import("node:module"); m.register(${JSON.stringify(`data:text/javascript,${hook}`)});
      for (const name of ${JSON.stringify(modules)}) await import(name);
      console.log(Object.keys(m.createRequire(${JSON.stringify(ROOT)}).cache).join("\\n"));`;
    const { stdout, code } = await execute(process.execPath, ["--input-type=module", "-e", script]);
    expect(code).toBe(0);
    return stdout
      .split("\n")
      .filter((url) => /node_modules\/(mqtt|aedes|vda-5050-lib|rosnodejs)\/|dist\/fleet\//.test(url));
  };
  expect(
    await loadedBy(
      "sparcas",
      "sparcas/models",
      "sparcas/properties",
      "#dist/cli/verify/verify.js",
      "#dist/cli/program.js",
    ),
  ).toEqual([]);
  expect((await loadedBy("#dist/fleet/mqtt/link.js")).join()).toContain("node_modules/mqtt/");
});

test("every flag of the live commands is in the manual", async () => {
  const { program } = await import("../../dist/cli/program.js");
  const flagsOf = (name) =>
    program()
      .commands.find((it) => it.name() === name)
      .options.map(({ long }) => long);
  const manual = PAGES.map(read).join();
  const flags = ["live", "robot", "clock", "accountant", "broker", "audit", "statement"].flatMap(flagsOf);
  expect(flags.filter((flag) => !manual.includes(flag))).toEqual([]);
});
