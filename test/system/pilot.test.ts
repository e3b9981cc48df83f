// A pilot site on Mosquitto with TLS and the ACL. The broker, the manager, each owner's vehicles and the office have a
// network namespace each, joined to the broker's by a link of their own. Everyone loses a fifth of the messages.
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { hall, PICK_AND_DROP, point, STATION } from "../fleet/vda5050/as-built/hall.js";
import { MAIN, ROOT, scratch, sparcas } from "../support/command.js";
import { mosquitto } from "../support/mosquitto.js";
import { launch, namespace, until } from "../support/namespace.js";
import { read } from "../support/transcripts.js";

const DROP = 0.2;
const SPEED = 8;
const CLEARANCE = 0.5;
const BROKER = "10.99.0.1";
const FLEET = [
  { id: 1, owner: "Acme", serialNumber: "A-1", version: "2.1", start: "p1" },
  { id: 2, owner: "Bolt", serialNumber: "B-1", version: "3.0", start: "p2" },
  { id: 3, owner: "Acme", serialNumber: "A-2", version: "3.0", start: "p3" },
  { id: 4, owner: "Bolt", serialNumber: "B-2", version: "2.1", start: "p4" },
];
const CLIENTS = ["owner-Acme", "owner-Bolt", "operator"];
const STATIONS = ["s1", "s2", "d"];
const FILES = {
  "hall.json": hall({ "a-b": { maxSpeed: 20 }, ...Object.fromEntries(STATIONS.map((it) => [it, STATION])) }),
  "vehicles.csv": [
    "id,manufacturer,serialNumber,owner,version",
    ...FLEET.map(({ id, owner, serialNumber, version }) => [id, owner, serialNumber, owner, version].join()),
  ].join("\n"),
};

/** The broker, and a host for each name. `setLink` cuts or mends that host's link. */
async function network(names, cwd) {
  const runs = [];
  onTestFinished(() => Promise.all(runs.map(({ child, ended }) => (child.kill("SIGKILL"), ended))));
  const hub = await namespace();
  runs.push(hub.holder);
  hub.ip(`address add ${BROKER}/32 dev lo`);
  const users = [...CLIENTS, "manager", "accountant", ...FLEET.map((it) => it.serialNumber)];
  const passwords = Object.fromEntries(users.map((user) => [user, `secret of ${user}`]));
  const broker = await mosquitto({
    passwords,
    acl: read("examples/vda5050/acl"),
    namespace: hub,
    host: BROKER,
  });
  onTestFinished(() => broker.kill());
  const env = { PATH: process.env.PATH, SPARCAS_MQTT_CA: broker.ca, JITI_FS_CACHE: scratch() };
  for (const user of users)
    env[`SPARCAS_MQTT_PASSWORD_${user.toUpperCase().replace("-", "_")}`] = passwords[user];
  const hosts = {};
  for (const [i, name] of names.entries()) {
    const { holder, pid, enter, ip } = await namespace(hub);
    runs.push(holder);
    hub.ip(`link add to${i} type veth peer name eth0 netns ${pid}`);
    hub.ip(`address add 10.99.${i + 1}.1/24 dev to${i}`);
    ip(`address add 10.99.${i + 1}.2/24 dev eth0`);
    const setLink = (state) => hub.ip(`link set to${i} ${state}`);
    setLink("up");
    ip("link set eth0 up");
    ip(`route add ${BROKER} via 10.99.${i + 1}.1`);
    const node = (...args) => {
      runs.push(launch("nsenter", [...enter, process.execPath, ...args], { cwd, env }));
      return runs.at(-1);
    };
    hosts[name] = { setLink, node };
  }
  return { url: broker.url, hosts, log: () => runs.map(({ stderr }) => stderr).join("\n") };
}

/** Starts vehicles or clients on a host, and adds all that they print to `lines`. */
function startPeers(host, settings, lines) {
  const script = join(ROOT, "test/fleet/vda5050/as-built/peers.ts");
  const jiti = join(ROOT, "node_modules/jiti/lib/jiti-cli.mjs");
  const { child } = host.node(jiti, script, JSON.stringify({ drop: DROP, ...settings }));
  createInterface({ input: child.stdout }).on("line", (line) => lines.push(JSON.parse(line)));
  return (line) => child.stdin.write(`${JSON.stringify(line)}\n`);
}

/** The least distance between two vehicles, by where they truly were. */
function leastGap(lines) {
  const at = new Map();
  let least = Infinity;
  for (const { name, position } of lines.filter((it) => it.position).sort((a, b) => a.time - b.time)) {
    at.set(name, position);
    for (const [other, { x, y }] of at)
      if (other !== name) least = Math.min(least, Math.hypot(x - position.x, y - position.y));
  }
  return least;
}

test("2.1 and 3.0 vehicles of two owners do their transports through a cancellation, a closed aisle, a pause, a kill and a cut link", async () => {
  const cwd = scratch(FILES);
  const { url, hosts, log } = await network(["manager", "office", "Acme", "Bolt"], cwd);
  const lines = [];
  const office = startPeers(hosts.office, { broker: url, clients: CLIENTS }, lines);
  const fleets = {};
  for (const owner of ["Acme", "Bolt"]) {
    const bodies = FLEET.filter((it) => it.owner === owner).map(({ serialNumber, version, start }) => ({
      agv: { manufacturer: owner, serialNumber },
      mapId: "hall",
      position: point(start),
      speed: SPEED,
      version,
    }));
    fleets[owner] = startPeers(hosts[owner], { broker: url, bodies }, lines);
  }
  const start = (words) => hosts.manager.node(MAIN, ...`${words} --broker ${url} --drop ${DROP}`.split(" "));
  const site = `hall.json --as-built --parking p1,p2,p3,p4 --vehicles vehicles.csv --speed ${SPEED}`;
  const command = `manager ${site} --retry 40 --silence 0.3 --journal journal.jsonl --trace run.jsonl --json`;
  start("accountant --ledger ledger.jsonl");
  let manager = start(command);

  const heardBy = (name, from = 0) => lines.slice(from).flatMap((it) => (it.name === name && it.heard) || []);
  const latest = ({ serialNumber }) =>
    lines.findLast(({ name, position }) => name === serialNumber && position);
  const nextStatus = (holds, from = lines.length) =>
    until(
      () => heardBy("operator", from).some((it) => it.alarms && holds(it)),
      () => `${holds}\n${log()}`,
    );
  /** Sends a message again and again, until it has an answer with this status. */
  const ask = async (name, message, wanted) => {
    const from = lines.length;
    const timer = setInterval(() => office({ name, message }), 200);
    const isAnswer = ({ id, command, status }) =>
      id === message.id && command === message.command && status === wanted;
    const describe = () => `${JSON.stringify([message, heardBy(name, from).slice(-2)])}\n${log()}`;
    await until(() => heardBy(name, from).some(isAnswer), describe).finally(() => clearInterval(timer));
  };
  const operate = (command, keys) => ask("operator", { command, ...keys }, "done");

  // One vehicle of each version creeps, so that it is sure to be under way when its job is cancelled.
  for (const vehicle of FLEET.slice(0, 2)) {
    const { id, owner, serialNumber: name } = vehicle;
    fleets[owner]({ name, speed: 0.01 });
    await ask(`owner-${owner}`, { id: 0, vehicle: id, to: id === 1 ? "f" : "b" }, "accepted");
    await until(() => latest(vehicle)?.isDriving, log);
    await ask(`owner-${owner}`, { id: 0, cancel: true }, "cancelled");
    await until(() => lines.some((it) => it.name === name && it.did === "cancelOrder"), log);
    fleets[owner]({ name, speed: SPEED });
  }

  await operate("close", { from: "b", to: "c" });
  const closedFrom = lines.length;
  const transports = [1, 2, 3, 4, 5].flatMap((id) =>
    ["Acme", "Bolt"].map((owner, i) => {
      const [from, to] = [0, 1].map((k) => STATIONS[(id + i + k) % STATIONS.length]);
      return { owner, job: { id, from, to, weight: i === 0 ? 20_000 : 200_000, ...PICK_AND_DROP } };
    }),
  );
  const allDone = Promise.all(transports.map(({ owner, job }) => ask(`owner-${owner}`, job, "done")));
  const handled = () => lines.filter(({ did }) => /^(pick|drop) /.test(did));
  await until(() => handled().length >= 3, log);

  await operate("pause");
  await until(() => FLEET.every((it) => latest(it).paused && !latest(it).isDriving), log);
  const paused = FLEET.map((it) => latest(it).position);
  manager.child.kill("SIGKILL");
  await manager.ended;
  manager = start(command);
  await until(() => manager.stderr.includes("the site is paused"), log);
  await nextStatus((status) => status.paused && String(status.closed) === "b,c" && status.open > 0);
  await sleep(500);
  expect(FLEET.map((it) => latest(it).position)).toEqual(paused);

  // Bolt's vehicles are cut off as they set out again.
  await operate("resume");
  await until(() => FLEET.some((it) => it.owner === "Bolt" && latest(it).isDriving), log);
  hosts.Bolt.setLink("down");
  await nextStatus(({ alarms }) => alarms.some((it) => /\(Bolt\/B-.\) is silent/.test(it)));
  hosts.Bolt.setLink("up");
  await until(() => handled().length >= 12, log);

  const isInAisle = ({ position }) => position?.y === 8 && position.x > 4.01 && position.x < 7.99;
  expect(lines.slice(closedFrom).filter(isInAisle)).toEqual([]);
  await operate("open", { from: "b", to: "c" });
  await allDone;
  await nextStatus(({ unbooked, alarms }) => unbooked === 0 && alarms.length === 0);

  manager.child.kill("SIGINT");
  const { code, stdout, stderr } = await manager.ended;
  expect(code, stderr).toBe(0);
  const { auctions, paid, ...summary } = JSON.parse(stdout);
  expect(summary).toMatchObject({ arrived: transports.length, cancelled: 2, dropped: 0, open: 0 });
  expect(
    handled()
      .map(({ did }) => did)
      .sort(),
  ).toEqual(transports.flatMap(({ job }) => [`pick ${job.from}`, `drop ${job.to}`]).sort());
  expect(new Set(handled().map(({ name }) => name)).size).toBe(FLEET.length);
  expect(leastGap(lines)).toBeGreaterThanOrEqual(CLEARANCE);
  expect(FLEET.flatMap((it) => latest(it).rejected).filter((it) => /valid/i.test(it))).toEqual([]);
  const [check, audit] = await Promise.all(
    ["check run.jsonl", "audit ledger.jsonl"].map((it) => sparcas(`${it} --json`, { cwd })),
  );
  expect(JSON.parse(check.stdout)).toMatchObject({ ok: true, arrived: transports.length, cancelled: 2 });
  expect(JSON.parse(audit.stdout)).toMatchObject({ ok: true, auctions, paid, unclosed: 0 });
});
