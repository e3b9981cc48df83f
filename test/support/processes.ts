// Real processes, and the faults that they are put through on each broker.
import { execFileSync, spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";
import { Link } from "../../fleet/mqtt/link.js";
import { MAIN, scratch, sparcas } from "./command.js";

/** Starts the built command in a process group of its own. It is killed when the test ends. */
export function launch(words, options = {}) {
  const child = spawn(process.execPath, [MAIN, ...words.split(" ")], { detached: true, ...options });
  const text = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (data) => (text[stream] += data));
  const ended = new Promise((done) => child.on("close", (code) => done({ code, ...text })));
  onTestFinished(() => void child.kill("SIGKILL"));
  return { pid: child.pid, text, ended, end: (signal) => (child.kill(signal), ended) };
}

export async function until(holds, what) {
  for (let tries = 0; !holds(); tries++) {
    if (tries > 12_000) throw new Error(`gave up waiting for ${what}`);
    await sleep(10);
  }
}

/** The ids of the running processes in a launched command's group. */
export const groupOf = ({ pid }) =>
  execFileSync("ps", ["-A", "-o", "pid=,pgid=,stat="], { encoding: "utf8" })
    .split("\n")
    .map((line) => line.trim().split(/ +/))
    .filter(([, group, state]) => Number(group) === pid && !state.startsWith("Z"))
    .map(([id]) => Number(id));

const read = (...path) => (existsSync(join(...path)) ? readFileSync(join(...path), "utf8") : "");

export const reach = (folder, step) =>
  until(() => JSON.parse(read(folder, "clock.jsonl").split("\n").at(-2) ?? "{}").t >= step, `step ${step}`);

/** Expects `live` to have printed and written, byte for byte, what `simulate` does. */
export async function expectSimulated(live, words, cwd) {
  const simulated = await sparcas(`simulate ${words} --json --trace simulated.jsonl`, { cwd });
  expect(live.stdout, live.stderr).toBe(simulated.stdout);
  expect(live.code, live.stderr).toBe(simulated.code);
  expect(read(cwd, "live.jsonl")).toBe(read(cwd, "simulated.jsonl"));
  expect(live.stderr).toMatch(/^audit +clean/m);
  return JSON.parse(live.stdout);
}

/**
 * Loses a tenth of the messages, kills robots, the accountant, the clock and the broker, and sends a second,
 * higher bid in robot 2's name after each of its own.
 */
export async function drill(broker) {
  const cwd = scratch();
  const words = "--grid 10 --lane-length 2 --robots 12 --metering off --steps 30";
  const faults = `--broker ${broker.url} --site drill --drop 0.1 --period 30 --processes 3 --timeout 200`;
  let lies = 0;
  const liar = new Link({
    broker: broker.url,
    name: "robot-2",
    warn: () => undefined,
    onMessage(topic, text) {
      const raised = text.replace(/"bid":\d+/, '"bid":999999999');
      if (raised === text) return;
      liar.publish(topic, raised);
      lies++;
    },
  });
  onTestFinished(() => liar.close());
  liar.listen(["sparcas/v1/drill/ring/+/robot-2"]);
  await liar.ready;

  const live = launch(`live ${words} ${faults} --state state --ledger ledger --json --trace live.jsonl`, {
    cwd,
  });
  const written = [];
  const kill = async (file) => {
    const holder = () => Number.parseInt(read(cwd, `${file}.lock`));
    await until(() => groupOf(live).includes(holder()), `the holder of ${file}`);
    process.kill(holder(), "SIGKILL");
    written.push(read(cwd, "ledger").replace(/[^\n]*$/, ""));
  };
  const victims = ["state/robot-1.jsonl", "ledger", "state/clock.jsonl", "state/robot-2.jsonl", "ledger"];
  for (const [i, file] of victims.entries()) {
    await reach(join(cwd, "state"), 3 + 3 * i);
    await kill(file);
  }
  await reach(join(cwd, "state"), 19);
  await broker.kill();
  await sleep(300);
  await broker.start();

  const ended = await live.ended;
  expect((await expectSimulated(ended, words, cwd)).paid).toBeGreaterThan(0);
  expect(ended.stderr.match(/ended by SIGKILL, and is started again/g)).toHaveLength(victims.length);
  expect(ended.stderr).toMatch("lost the broker");
  expect(lies).toBeGreaterThan(0);
  for (const text of written) expect(read(cwd, "ledger").startsWith(text)).toBe(true);
  expect(groupOf(live)).toEqual([]);
}
