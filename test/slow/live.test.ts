import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { grid, randomJobs } from "../../models/index.js";
import { freePort } from "../support/mosquitto.js";
import { drill, expectSimulated, groupOf, launch, reach, until } from "../support/processes.js";
import { World } from "../fleet/robots/world.js";
import { ROOT, scratch } from "../support/command.js";
import { BLOCKS, runTranscript } from "../support/transcripts.js";

async function aedes(cwd) {
  const port = await freePort();
  let broker;
  const start = () => {
    broker = launch(`broker --port ${port}`, { cwd });
    return until(() => broker.text.stdout, "the broker");
  };
  await start();
  return { url: `mqtt://127.0.0.1:${port}`, start, kill: () => broker.end("SIGKILL") };
}

test("ten robots, each a process, get home though a fifth of the messages are lost", async () => {
  const cwd = scratch();
  const live = launch("live --grid 16 --robots 10 --drop 0.2 --json --trace live.jsonl", { cwd });
  await until(() => groupOf(live).length === 13, "the robots, the clock and the accountant");
  const ended = await live.ended;
  expect(await expectSimulated(ended, "--grid 16 --robots 10", cwd)).toMatchObject({ arrived: 10 });
  expect(ended.stderr).toMatch(/^trace check +passed/m);
  expect(groupOf(live)).toEqual([]);
});

test("the manual's example runs", () =>
  runTranscript(
    BLOCKS.find(({ page, info }) => page === "docs/guides/run-live-robots.md" && info === "console slow")
      .text,
  ));

test("on aedes, kills and a broker restart change nothing", async () => drill(await aedes()));

test.each([
  ["Ctrl-C as the processes start", "SIGINT", 0, 130],
  ["Ctrl-C under way", "SIGINT", 3, 130],
  ["a kill of live itself", "SIGKILL", 3, null],
])("%s leaves no process and no trace", async (_, signal, step, code) => {
  const cwd = scratch();
  const live = launch("live --grid 16 --robots 2 --steps 9999 --period 50 --state state --trace t", { cwd });
  await until(() => groupOf(live).length === 5, "its children");
  if (step > 0) await reach(join(cwd, "state"), step);
  // A terminal sends Ctrl-C to the whole group.
  process.kill(signal === "SIGINT" ? -live.pid : live.pid, signal);
  expect(await live.ended).toMatchObject({ code, stdout: "" });
  await until(() => groupOf(live).length === 0, "the children to end");
  expect(readdirSync(cwd)).toEqual(["state"]);
});

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
  ["SIGHUP", 129],
])("%s ends the processes in order, and leaves no lock and no temporary folder", async (signal, code) => {
  const [cwd, TMPDIR] = [scratch(), scratch()];
  const words = "live --grid 16 --robots 2 --steps 9999 --period 50 --ledger ledger";
  const live = launch(words, { cwd, env: { ...process.env, TMPDIR } });
  await until(() => groupOf(live).length === 5, "its children");
  await reach(join(TMPDIR, readdirSync(TMPDIR)[0]), 3);
  // Only a terminal's signals go to the whole group.
  process.kill(signal === "SIGTERM" ? live.pid : -live.pid, signal);
  const ended = await live.ended;
  expect(ended).toMatchObject({ code, stdout: "", stderr: expect.stringMatching(/: interrupted\n$/) });
  expect(ended.stderr).not.toMatch(/started again|lost the broker/);
  expect([groupOf(live), readdirSync(cwd), readdirSync(TMPDIR)]).toEqual([[], ["ledger"], []]);
});

test("each role by its own command: robots join late, are killed, are lifted and leave", async () => {
  const cwd = scratch();
  const { url } = await aedes(cwd);
  const role = (words) => launch(`${words} --broker ${url} --retry 50 --json`, { cwd });
  const robot = (words) => role(`robot --grid 16 ${words}`);
  const trips = [
    "--id 1 --from x2y8 --to x13y8 --owner Acme",
    "--id 2 --from x7y3 --to x7y12",
    "--id 3 --from x3y8 --to x2y8",
  ];
  const [clock, accountant] = [role("clock --robots 2 --period 100"), role("accountant --ledger ledger")];
  const first = trips.slice(0, 2).map(robot);
  await reach(join(cwd, "sparcas-state"), 3);
  const [killed, stopped] = await Promise.all([first[0].end("SIGKILL"), first[1].end("SIGINT")]);
  expect([killed.code, stopped.code]).toEqual([null, 3]);

  // A robot that is refused can try again with the right map.
  expect((await role(`robot --grid 23 ${trips[2]}`).ended).stderr).toContain("not that of the fleet");
  const ends = await Promise.all([trips[0], `${trips[1]} --lift`, trips[2]].map((trip) => robot(trip).ended));
  expect(ends.map(({ code, stdout }) => [code, JSON.parse(stdout).robots[0].state]).join(" ")).toBe(
    "0,home 0,lifted 0,home",
  );
  await until(() => readdirSync(join(cwd, "sparcas-state")).length === 2, "the robots' files to go");
  expect(JSON.parse((await clock.end("SIGINT")).stdout).fleet).toBe(0);
  const { ok, accounts } = JSON.parse((await accountant.end("SIGINT")).stdout);
  expect([ok, accounts.map(({ from }) => from > 2)]).toEqual([true, [false, false, true]]);
});

test("live waits for a robot that is started elsewhere, under a user's mechanism", async () => {
  const cwd = scratch();
  const { url } = await aedes(cwd);
  const words = `--grid 9 --robots 12 --metering off --mechanism ${join(ROOT, "examples/mechanisms/reserve-price.ts")}`;
  const there = `--broker ${url} --site both --retry 50`;
  const live = launch(`live ${words} ${there} --remote 2,5 --processes 1 --json --trace live.jsonl`, { cwd });
  const remote = launch(`robot ${words} ${there} --id 2,5`, { cwd });
  await expectSimulated(await live.ended, words, cwd);
  expect(await remote.ended).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^robot 2: home.*\nrobot 5: home/),
  });
});

test("at one density, 200 robots each send and hear as much as 10", () => {
  const perStep = (width, robots) => {
    const network = grid(width);
    const world = new World({ network, jobs: randomJobs(network, { robots }), steps: 25 });
    world.finish();
    return [world.published.length, world.delivered].map((count) => count / robots / 25);
  };
  const [few, many] = [perStep(16, 10), perStep(65, 200)];
  for (const i of [0, 1]) expect(many[i]).toBeLessThan(1.1 * few[i]);
});
