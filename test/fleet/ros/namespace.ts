// rosnodejs listens on every interface, so each test gets a network namespace that has only loopback.
import { execFileSync, spawn } from "node:child_process";
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { MAIN, scratch } from "../../support/command.js";

const IS_ROOT = process.getuid() === 0;

/** Only to catch a hang. */
export async function until(holds, describe = () => String(holds)) {
  for (const deadline = Date.now() + 180_000; !holds(); await sleep(20))
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${describe()}`);
}

function launch(program, args, options) {
  const child = spawn(program, args, options);
  const run = { child, stdout: "", stderr: "", code: undefined };
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (data) => (run[stream] += data));
  child.on("error", (error) => (run.stderr += error));
  run.ended = new Promise((done) =>
    child.on("close", (code, signal) => done(Object.assign(run, { code: code ?? signal }))),
  );
  /** Waits for `holds`, and fails at once if the process ends first. */
  run.until = async (holds) => {
    await until(
      () => holds() || run.code !== undefined,
      () => `${holds}; ${run.stderr}`,
    );
    if (!holds()) throw new Error(`${args.join(" ")} ended with ${run.code}: ${run.stderr}`);
  };
  return run;
}

function namespaceOf(pid) {
  try {
    return readlinkSync(`/proc/${pid}/ns/net`);
  } catch {
    return undefined;
  }
}

/** A namespace with Debian's ROS master in it, unless `master` is false. All in it ends with the test. */
export async function rosNamespace({ onTestFinished }, { master = true, files = {} } = {}) {
  const cwd = scratch(files);
  const TMPDIR = scratch();
  const env = { PATH: `${process.env.PATH}:/usr/sbin:/sbin`, ROS_HOME: scratch(), TMPDIR };
  const holder = launch(
    "unshare",
    [IS_ROOT ? "-n" : "-rn", "sh", "-c", "ip link set lo up && echo up && exec cat"],
    { env },
  );
  await holder.until(() => holder.stdout.includes("up"));
  const { pid } = holder.child;
  const id = namespaceOf(pid);
  const enter = ["-t", `${pid}`, "-n", ...(IS_ROOT ? [] : ["-U", "--preserve-credentials"])];
  const links = JSON.parse(execFileSync("nsenter", [...enter, "ip", "-json", "link", "show", "up"], { env }));
  if (id === namespaceOf("self") || links.some(({ ifname }) => ifname && ifname !== "lo"))
    throw new Error("the namespace has more than loopback");

  const runs = [holder];
  const start = (words, more = {}) => {
    runs.push(launch("nsenter", [...enter, ...words], { cwd, env: { ...env, ...more }, detached: true }));
    return runs.at(-1);
  };
  /** The processes in the namespace that the test did not start itself. */
  const strays = () =>
    readdirSync("/proc")
      .filter((name) => /^\d+$/.test(name) && namespaceOf(name) === id)
      .map(Number)
      .filter((it) => !runs.some(({ child }) => child.pid === it));
  onTestFinished(async () => {
    for (const { child } of runs) child.kill("SIGKILL");
    await Promise.all(runs.map(({ ended }) => ended));
  });

  const LOOPBACK = { ROS_IP: "127.0.0.1", ROS_MASTER_URI: "http://127.0.0.1:11311" };
  // Ports are in hexadecimal there, and 0A is listening.
  const isListening = (port) =>
    new RegExp(`:${port.toString(16).padStart(4, "0")} \\S+ 0A`, "i").test(
      readFileSync(`/proc/${pid}/net/tcp`, "utf8"),
    );
  if (master) await start(["rosmaster", "--core"], LOOPBACK).until(() => isListening(11311));
  return {
    cwd,
    strays,
    isListening,
    LOOPBACK,
    start,
    temporary: () => readdirSync(TMPDIR),
    sparcas: (words, more) => start([process.execPath, MAIN, ...words.split(" ")], more),
  };
}
