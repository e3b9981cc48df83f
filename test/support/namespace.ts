// Network namespaces of a test's own, and the processes in them.
import { execFileSync, spawn } from "node:child_process";
import { readlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const IS_ROOT = process.getuid() === 0;

/** Only to catch a hang. */
export async function until(holds, describe = () => String(holds)) {
  for (const deadline = Date.now() + 180_000; !holds(); await sleep(20))
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${describe()}`);
}

export function launch(program, args, options) {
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

export function namespaceOf(pid) {
  try {
    return readlinkSync(`/proc/${pid}/ns/net`);
  } catch {
    return undefined;
  }
}

/**
 * A namespace that has only loopback. It lasts as long as `holder`, and `enter` has the arguments of nsenter for it.
 * One that is made `beside` another can be joined to that, also by a user who is not root.
 */
export async function namespace(beside) {
  const env = { PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
  const hold = [IS_ROOT || beside ? "-n" : "-rn", "sh", "-c", "ip link set lo up && echo up && exec cat"];
  const holder = beside
    ? launch("nsenter", [...beside.enter, "unshare", ...hold], { env })
    : launch("unshare", hold, { env });
  await holder.until(() => holder.stdout.includes("up"));
  const { pid } = holder.child;
  const id = namespaceOf(pid);
  const enter = ["-t", `${pid}`, "-n", ...(IS_ROOT ? [] : ["-U", "--preserve-credentials"])];
  const ip = (words) => execFileSync("nsenter", [...enter, "ip", ...words.split(" ")], { env });
  const links = JSON.parse(ip("-json link show up"));
  if (id === namespaceOf("self") || links.some(({ ifname }) => ifname && ifname !== "lo"))
    throw new Error("the namespace has more than loopback");
  return { holder, pid, id, enter, ip };
}
