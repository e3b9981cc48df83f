// The deployment as real processes on a real broker, with a witness that listens to the vehicles.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";
import { rosterOf } from "../../../fleet/floor/roster.js";
import { Link } from "../../../fleet/mqtt/link.js";
import { grid, parseJobs } from "../../../models/index.js";
import { MAIN, scratch, sparcas } from "../../support/command.js";
import { read } from "../../support/transcripts.js";
import { strictOn } from "./on-broker.js";
import { Witness } from "./witness.js";

export const FILES = Object.fromEntries(
  ["jobs.csv", "vehicles.csv"].map((name) => [name, read(`examples/vda5050/${name}`)]),
);
export const RUN = "--grid 16 --jobs jobs.csv";

/** A command in the background, which does not outlive its test. */
export function launch(words, options) {
  const child = spawn(process.execPath, [MAIN, ...words.split(" ")], {
    stdio: ["ignore", "pipe", "pipe"],
    ...options,
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (data) => (output[stream] += data));
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));
  const kill = (signal = "SIGKILL") => (child.kill(signal), ended);
  onTestFinished(() => kill());
  return { pid: child.pid, output, ended, kill };
}

export async function until(holds, what = () => String(holds)) {
  for (const end = Date.now() + 120_000; !holds(); await sleep(10))
    if (Date.now() > end) throw new Error(`never happened: ${what()}`);
}

/** `sparcas broker`, which can be killed and started again on its port. */
export async function aedes() {
  const serve = async (port) => {
    const broker = launch(`broker --port ${port}`);
    await until(() => broker.output.stdout.includes("\n"));
    return broker;
  };
  let broker = await serve(0);
  const url = broker.output.stdout.trim();
  return { url, kill: () => broker.kill(), start: async () => (broker = await serve(new URL(url).port)) };
}

export function witnessOn(broker) {
  const witness = new Witness();
  const link = new Link({
    broker,
    name: "manager",
    patient: true,
    warn: () => undefined,
    onMessage: (_, text) => witness.see(JSON.parse(text)),
    // It cannot tell which places were given up while it was away.
    onConnect: () => witness.forget(),
  });
  link.listen(["uagv/+/+/+/state"]);
  onTestFinished(() => link.close());
  return link.ready.then(() => witness);
}

/** The trace and the summary are the simulator's to the byte, and the ledger is clean and has the same totals. */
export async function expectSimulated(cwd, summaries, trace = "run.jsonl") {
  const [simulated, audited] = await Promise.all([
    sparcas(`simulate ${RUN} --trace due.jsonl --json`, { cwd }),
    sparcas("audit ledger.jsonl --json", { cwd }),
  ]);
  for (const { code, stdout, stderr } of summaries)
    expect([code, stdout], stderr).toEqual([0, simulated.stdout]);
  const [got, due] = [trace, "due.jsonl"].map((name) => readFileSync(join(cwd, name), "utf8"));
  expect(got).toBe(due);
  const { paid, rebated, held, makespan } = JSON.parse(simulated.stdout);
  expect(paid).toBeGreaterThan(0);
  expect(JSON.parse(audited.stdout)).toMatchObject({
    ok: true,
    paid,
    rebated,
    held,
    steps: makespan,
    unclosed: 0,
  });
}

/** Two managers and the vehicles, of which one is strict, lose a fifth of their messages, and each kind of process is killed in mid-run, the broker too. */
export async function surviveKills(broker) {
  const cwd = scratch(FILES);
  const witness = await witnessOn(broker.url);
  const site = `${RUN} --vehicles vehicles.csv --broker ${broker.url}`;
  const manager = `manager ${site} --drop 0.2 --retry 40 --silence 0.15 --json`;
  const commands = {
    accountant: `accountant --broker ${broker.url} --ledger ledger.jsonl`,
    west: `${manager} --rings 0-3 --journal west.jsonl`,
    east: `${manager} --rings 4-8 --journal east.jsonl --trace run.jsonl`,
    agvs: `agv ${site} --speed 12 --drop 0.2 --positions floor --only 1,2,3,4,5`,
  };
  const running = Object.fromEntries(
    Object.entries(commands).map(([name, words]) => [name, launch(words, { cwd })]),
  );
  const { x, y } = rosterOf({ network: grid(16), jobs: parseJobs(FILES["jobs.csv"], grid(16)) }).vehicles[5]
    .path[0];
  const agv = { manufacturer: "Crate Co", serialNumber: "C-002" };
  strictOn(broker.url, { agv, mapId: "local", position: { x, y }, speed: 8, retains: true }, 0.2);
  const log = () => JSON.stringify(Object.values(running).map(({ output }) => output.stderr));
  const moved = async (cells) => until(() => [...witness.visited.values()].flat().length >= cells, log);
  const restart = async (name) => {
    await running[name].kill();
    running[name] = launch(commands[name], { cwd });
  };

  await moved(6);
  await Promise.all([restart("east"), restart("accountant")]);
  await moved(14);
  await until(() => [...witness.latest.values()].some(({ driving }) => driving), log);
  await restart("agvs");
  await moved(22);
  await Promise.all([broker.kill(), restart("west")]);
  await broker.start();

  const summaries = await Promise.all([running.west.ended, running.east.ended]);
  expect(summaries[1].stderr).toMatch(/going on from step \d+ of east.jsonl/);
  await expectSimulated(cwd, summaries);
  expect(witness.clashes).toEqual([]);
  expect(witness.latest.size).toBe(6);
  for (const { lastNodeId, nodeStates } of witness.latest.values())
    expect([lastNodeId.endsWith(".dock"), nodeStates]).toEqual([true, []]);
  expect(await running.agvs.kill("SIGINT")).toMatchObject({ code: 0 });
}
