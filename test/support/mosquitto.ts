import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { userInfo } from "node:os";
import { join } from "node:path";
import { ROOT, scratch } from "./command.js";

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await new Promise((done) => server.close(done));
  return port;
}

const example = (name) => readFileSync(join(ROOT, "examples/mosquitto", name), "utf8");

/**
 * Debian's Mosquitto on loopback. With `passwords` (by user name) it runs the shipped configuration, with TLS and
 * the shipped ACL or `acl`, and `ca` is the path of its certificate. `start` brings it back after `kill`.
 * With `namespace` it runs in that one, and listens on its address `host`.
 */
export async function mosquitto({
  passwords,
  acl = example("acl"),
  more = "",
  namespace,
  host = "127.0.0.1",
} = {}) {
  const port = await freePort();
  const listener = `listener ${port} ${host}`;
  const cwd = scratch({ acl });
  const run = (program, words) => execFileSync(program, words.split(" "), { cwd, stdio: "pipe" });
  if (passwords) {
    writeFileSync(
      join(cwd, "passwords"),
      Object.entries(passwords)
        .map((pair) => `${pair.join(":")}\n`)
        .join(""),
    );
    run("mosquitto_passwd", "-U passwords");
    const subject = `-subj /CN=broker -addext subjectAltName=IP:${host}`;
    run("openssl", `req -x509 -newkey ed25519 -nodes -days 1 -keyout server.key -out server.crt ${subject}`);
  }
  const settings = passwords
    ? example("mosquitto.conf").replace(/^listener 8883$/m, listener)
    : `${listener}\nallow_anonymous true\nset_tcp_nodelay true\n`;
  writeFileSync(
    join(cwd, "mosquitto.conf"),
    `user ${namespace ? "root" : userInfo().username}\n${settings}${more}`,
  );

  let child;
  const start = () =>
    new Promise((resolve, reject) => {
      const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
      const [program, ...words] = [
        ...(namespace ? ["nsenter", ...namespace.enter] : []),
        "mosquitto",
        "-c",
        "mosquitto.conf",
      ];
      child = spawn(program, words, { cwd, env, stdio: ["ignore", "ignore", "pipe"] });
      let log = "";
      child.stderr.on("data", (data) => / running\n/.test((log = log.slice(-2000) + data)) && resolve());
      child.on("error", reject).on("close", () => reject(new Error(`mosquitto ended: ${log}`)));
    });
  const kill = async () => child.kill("SIGKILL") && (await once(child, "close"));
  await start();
  return {
    url: `${passwords ? "mqtts" : "mqtt"}://${host}:${port}`,
    ca: join(cwd, "server.crt"),
    key: join(cwd, "server.key"),
    start,
    kill,
  };
}
