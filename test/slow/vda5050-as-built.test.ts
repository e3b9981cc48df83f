import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { hall, VEHICLES } from "../fleet/vda5050/as-built/hall.js";
import { surviveKillsAsBuilt } from "../fleet/vda5050/as-built/site.js";
import { aedes } from "../fleet/vda5050/site.js";
import { scratch, sparcas } from "../support/command.js";
import { BLOCKS, runTranscript } from "../support/transcripts.js";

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

test("the manual's demonstration prints what it shows", () =>
  runTranscript(
    BLOCKS.find(({ page, info }) => page === "docs/fleet-manager.md" && info === "console slow").text,
  ));
