import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { Link } from "../../fleet/mqtt/link.js";
import { mosquitto } from "../support/mosquitto.js";
import { scratch, sparcas } from "../support/command.js";
import { read } from "../support/transcripts.js";
import { surviveKillsAsBuilt } from "../fleet/vda5050/as-built/site.js";
import { FILES, RUN, surviveKills, until } from "../fleet/vda5050/site.js";

const USERS =
  "owner-Acme owner-Bolt operator A-1 A-2 B-1 accountant manager manager-0 manager-4 A-001 A-002 B-001 B-002 C-001 C-002".split(
    " ",
  );
let broker;

beforeAll(async () => {
  const passwords = Object.fromEntries(USERS.map((user) => [user, `secret of ${user}`]));
  broker = await mosquitto({ passwords, acl: read("examples/vda5050/acl") });
  vi.stubEnv("SPARCAS_MQTT_CA", broker.ca);
  for (const user of USERS)
    vi.stubEnv(`SPARCAS_MQTT_PASSWORD_${user.toUpperCase().replace("-", "_")}`, passwords[user]);
});
afterAll(() => broker?.kill());

test("on Mosquitto with TLS and the ACL, the run is the simulator's through lost messages and kills", () =>
  surviveKills(broker));

test("on Mosquitto with TLS and the ACL, a site as built does each job once through lost messages and kills", () =>
  surviveKillsAsBuilt(broker));

async function connect(name) {
  const heard = [];
  const link = new Link({
    broker: broker.url,
    name,
    warn: () => undefined,
    onMessage: (topic) => heard.push(topic),
  });
  onTestFinished(() => link.close());
  link.listen(["#"]);
  await link.ready;
  return { heard, publish: (topic) => link.publish(topic, "{}") };
}

/** Sends until `listener` hears it, and so until the broker has dealt with all that `sender` sent before. */
const through = (sender, topic, listener) =>
  until(() => (sender.publish(topic), listener.heard.includes(topic)));

test("under the ACL an owner speaks and hears only as itself, and the manager hears of connections", async () => {
  const [acme, bolt, vehicle, manager] = await Promise.all(
    ["owner-Acme", "owner-Bolt", "A-001", "manager"].map(connect),
  );
  const [from, to] = [
    (name) => `sparcas/v1/main/to/manager/${name}`,
    (name) => `sparcas/v1/main/to/${name}/manager`,
  ];
  await through(vehicle, "uagv/v2/Acme/A-001/connection", manager);
  await through(manager, to("owner-Bolt"), bolt);
  await through(manager, to("owner-Acme"), acme);
  const forged = [from("owner-Bolt"), from("operator"), from("accountant"), "uagv/v2/Bolt/B-001/state"];
  for (const topic of forged) acme.publish(topic);
  await through(acme, from("owner-Acme"), manager);
  expect(forged.filter((topic) => manager.heard.includes(topic))).toEqual([]);
  expect(new Set(acme.heard)).toEqual(new Set([to("owner-Acme")]));
});

test("under the ACL a vehicle publishes only as itself, and reads only its own orders", async () => {
  const [vehicle, other, manager, accountant] = await Promise.all(
    ["A-001", "B-001", "manager-0", "accountant"].map(connect),
  );
  const [own, ownOrder] = ["state", "order"].map((kind) => `uagv/v2/Acme/A-001/${kind}`);
  const [otherOrder, booking] = ["uagv/v2/Bolt/B-001/order", "sparcas/v1/main/to/accountant/manager-0"];
  await through(manager, otherOrder, other);
  await through(manager, booking, accountant);
  await through(manager, ownOrder, vehicle);
  await through(vehicle, own, manager);

  const forged = [
    "uagv/v2/Bolt/B-001/state",
    "uagv/v2/Bolt/B-001/instantActions",
    "uagv/v2/Acme/A-001/instantActions",
    "sparcas/v1/main/turn/all/manager-4",
    "sparcas/v1/main/to/manager-0/accountant",
    "sparcas/v1/main/to/accountant/manager",
    "sparcas/v1/main/to/accountant/A-001",
  ];
  for (const topic of forged) vehicle.publish(topic);
  await through(vehicle, own.replace("v2", "v1"), manager);
  await through(manager, otherOrder.replace("v2", "v1"), other);
  await through(manager, booking.replace("main", "other"), accountant);
  await through(manager, ownOrder.replace("v2", "v1"), vehicle);
  const heard = [vehicle, other, manager, accountant].flatMap((client) => client.heard);
  expect(forged.filter((topic) => heard.includes(topic))).toEqual([]);
  expect(vehicle.heard.filter((topic) => !topic.endsWith("/A-001/order"))).toEqual([]);
});

test.each([
  [
    "manager --journal journal.jsonl",
    { SPARCAS_MQTT_PASSWORD_MANAGER: "wrong" },
    /as manager: .*Not authorized/,
  ],
  ["agv --only 1", { SPARCAS_MQTT_PASSWORD_A_001: "wrong" }, /as A-001: .*Not authorized/],
  ["agv --only 1", { SPARCAS_MQTT_CA: "" }, /self.signed certificate/],
])("%s with %j is refused in one line", async (command, env, message) => {
  const options = { cwd: scratch(FILES), env: { ...process.env, ...env } };
  const { code, stderr } = await sparcas(
    `${command} ${RUN} --vehicles vehicles.csv --broker ${broker.url}`,
    options,
  );
  expect([code, stderr.trim().split("\n")]).toEqual([2, [expect.stringMatching(message)]]);
});
