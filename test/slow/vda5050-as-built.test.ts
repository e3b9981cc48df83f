import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { hall, VEHICLES } from "../fleet/vda5050/as-built/hall.js";
import { surviveKillsAsBuilt } from "../fleet/vda5050/as-built/site.js";
import { aedes } from "../fleet/vda5050/site.js";
import { scratch, sparcas } from "../support/command.js";
import { BLOCKS, read, runTranscript } from "../support/transcripts.js";

test("on aedes, owners' jobs are each done once through lost messages, a silence and kills", async () =>
  surviveKillsAsBuilt(await aedes()));

test("live --as-built kills its manager, silences a vehicle, and ends with a sound trace and ledger", async () => {
  const [cwd, TMPDIR] = [scratch({ "hall.json": hall(), "v.csv": VEHICLES }), scratch()];
  const faults = "--drop 0.2 --kill-manager 5 --breakdown 2@50+100";
  const { code, stdout, stderr } = await sparcas(
    `live --vda5050 --as-built hall.json --vehicles v.csv --job-count 20 --speed 80 ${faults} --html run.html --json`,
    { cwd, env: { ...process.env, TMPDIR } },
  );
  expect([code, stderr], stderr).toEqual([
    0,
    expect.stringMatching(/SIGKILL[^]*^trace check +passed[^]*^audit +clean/m),
  ]);
  expect(JSON.parse(stdout)).toMatchObject({
    format: "sparcas-summary",
    gridlock: false,
    arrived: 20,
    dropped: 0,
    open: 0,
  });
  expect([readdirSync(cwd), readdirSync(TMPDIR)]).toEqual([["hall.json", "run.html", "v.csv"], []]);
});

test("live --as-built runs a user's rule through a kill, and its ledger needs that rule's file", async () => {
  const cwd = scratch({
    "hall.json": hall(),
    "v.csv": VEHICLES,
    "rule.ts": read("test/fixtures/rules/subsidy.ts"),
  });
  const run = (words) => sparcas(`${words} --json`, { cwd });
  const live = await run(
    "live --vda5050 --as-built hall.json --vehicles v.csv --job-count 20 --speed 80 --kill-manager 5 --traffic rule.ts --price 70000 --ledger l",
  );
  expect(live.code, live.stderr).toBe(0);
  const { rule, paid, rebated, held, owners } = JSON.parse(live.stdout);
  expect([rule, held < 0]).toEqual(["subsidy", true]);
  expect(await run("audit l")).toMatchObject({ code: 2, stderr: expect.stringContaining("with --traffic") });
  const audit = JSON.parse((await run("audit l --traffic rule.ts")).stdout);
  expect(audit).toMatchObject({ ok: true, paid, rebated, held, traffic: [{ rule, price: 70_000 }] });
  const statement = JSON.parse((await run("statement l --traffic rule.ts")).stdout);
  expect(statement.owners.map(({ net }) => net)).toEqual(owners.map((it) => it.rebated - it.paid));
});

test("the manual's demonstration prints what it shows", () =>
  runTranscript(
    BLOCKS.find(({ page, info }) => page === "docs/guides/run-a-site.md" && info === "console slow").text,
  ));
