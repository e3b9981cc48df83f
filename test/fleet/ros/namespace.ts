// rosnodejs listens on every interface, so each test gets a network namespace that has only loopback.
import { readdirSync, readFileSync } from "node:fs";
import { MAIN, scratch } from "../../support/command.js";
import { launch, namespace, namespaceOf } from "../../support/namespace.js";

/** A namespace with Debian's ROS master in it, unless `master` is false. All in it ends with the test. */
export async function rosNamespace({ onTestFinished }, { master = true, files = {} } = {}) {
  const cwd = scratch(files);
  const TMPDIR = scratch();
  const env = { PATH: `${process.env.PATH}:/usr/sbin:/sbin`, ROS_HOME: scratch(), TMPDIR };
  const { holder, pid, id, enter } = await namespace();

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
    TMPDIR,
    start,
    temporary: () => readdirSync(TMPDIR),
    sparcas: (words, more) => start([process.execPath, MAIN, ...words.split(" ")], more),
  };
}
