import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { scratch } from "../support/command.js";
import { BLOCKS, runTranscript } from "../support/transcripts.js";
import { aedes, expectSimulated, FILES, launch, RUN, surviveKills, until } from "../fleet/vda5050/site.js";

test("on aedes, the run is the simulator's through lost messages and kills", async () =>
  surviveKills(await aedes()));

/** The demonstration, in a process group of its own and with a temporary folder of its own. */
function demonstration(flags) {
  const [cwd, TMPDIR] = [scratch(FILES), scratch()];
  const run = launch(`live --vda5050 ${RUN} ${flags}`, {
    cwd,
    detached: true,
    env: { ...process.env, TMPDIR },
  });
  const expectNothingLeft = () => {
    expect(() => process.kill(-run.pid, 0)).toThrow("ESRCH");
    expect(readdirSync(TMPDIR)).toEqual([]);
  };
  return { ...run, cwd, expectNothingLeft };
}

test("live --vda5050 writes the simulator's summary and trace, and leaves nothing behind", async () => {
  const run = demonstration("--drop 0.2 --vda-version 1.1 --ledger ledger.jsonl --trace run.jsonl --json");
  const result = await run.ended;
  run.expectNothingLeft();
  expect(result.stderr).toMatch(/^vehicles +passed/m);
  await expectSimulated(run.cwd, [result]);
});

test("Ctrl-C ends live --vda5050, and leaves no process and no trace", async () => {
  const run = demonstration("--managers 2 --speed 0.2 --trace run.jsonl");
  await until(() => run.output.stderr.includes("vehicles home"));
  process.kill(-run.pid, "SIGINT");
  expect(await run.ended).toMatchObject({
    code: 130,
    stdout: "",
    stderr: expect.stringContaining("interrupted"),
  });
  run.expectNothingLeft();
  expect(readdirSync(run.cwd)).toEqual(Object.keys(FILES));
});

test("the manual's demonstration prints what it shows", () =>
  runTranscript(
    BLOCKS.find(
      ({ page, info }) => page === "docs/guides/run-the-paved-manager.md" && info === "console slow",
    ).text,
  ));
