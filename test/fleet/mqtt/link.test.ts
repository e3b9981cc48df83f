import { once } from "node:events";
import { createServer } from "node:net";
import { Aedes } from "aedes";
import mqtt from "mqtt";
import { expect, onTestFinished, test } from "vitest";
import { startBroker } from "../../../fleet/mqtt/broker.js";
import { brokerSettings, Link, MAX_MESSAGE } from "../../../fleet/mqtt/link.js";
import { until } from "../../support/processes.js";

test("credentials come from the environment, and a role's own come first", () => {
  const env = { SPARCAS_MQTT_PASSWORD: "all", SPARCAS_MQTT_PASSWORD_ROBOT_7: "own" };
  expect(brokerSettings("mqtts://b", "robot-7", env)).toEqual({
    url: "mqtts://b",
    username: "robot-7",
    password: "own",
  });
  expect(brokerSettings("mqtt://b:1", "clock", { ...env, SPARCAS_MQTT_USERNAME: "u" })).toMatchObject({
    username: "u",
    password: "all",
  });
  expect(() => brokerSettings("mqtt://u:secret@b", "clock", {})).toThrow(
    /^(?!.*secret).*SPARCAS_MQTT_PASSWORD/,
  );
  expect(() => brokerSettings("http://b", "clock", {})).toThrow("expected mqtt://");
  expect(() => brokerSettings("mqtts://b", "clock", { SPARCAS_MQTT_CA: "none.crt" })).toThrow(
    "cannot read none.crt",
  );
});

test("the broker tells an MQTT 5 client, and its own operator, what to do", async () => {
  const warnings = [];
  const broker = await startBroker(0, (message) => warnings.push(message));
  onTestFinished(() => broker.close());
  const client = mqtt.connect(broker.url, { protocolVersion: 5, clientId: "agv-7", reconnectPeriod: 0 });
  client.on("error", () => undefined);
  const [answer] = await once(client, "packetreceive");
  await new Promise((done) => client.once("close", done));
  const remedy = "set the client to 3.1.1, or use a broker such as Mosquitto";
  expect(answer).toMatchObject({
    reasonCode: 0x84,
    properties: { reasonString: expect.stringContaining(remedy) },
  });
  expect(warnings).toEqual([expect.stringMatching(`"agv-7", which speaks MQTT 5.*${remedy}`)]);
});

test("a link ignores a message above the limit, and loses the share that it is told to", async () => {
  const broker = await startBroker();
  const [heard, warnings] = [[], []];
  const options = {
    broker: broker.url,
    name: "a",
    onMessage: (_, text) => heard.push(text),
    warn: (text) => warnings.push(text),
  };
  const link = new Link({ ...options, drop: 0.2 });
  onTestFinished(() => link.close().then(broker.close));
  link.listen(["t"]);
  await link.ready;
  await until(() => (link.publish("t", "x".repeat(MAX_MESSAGE + 1)), warnings.length > 0), "a warning");
  for (let i = 0; i < 1000; i++) link.publish("t", "small");
  await until(() => (link.publish("t", "last"), heard.includes("last")), "the last message");
  expect(new Set(heard)).toEqual(new Set(["small", "last"]));
  expect(warnings).toEqual([`a: ignored a message on t above the limit of ${MAX_MESSAGE} bytes`]);
  expect(Math.abs(heard.indexOf("last") - 800)).toBeLessThan(50);
});

test.each(["CA", "CERT", "KEY"])("SPARCAS_MQTT_%s is refused with a broker that has no TLS", (what) =>
  expect(() => brokerSettings("mqtt://b", "clock", { [`SPARCAS_MQTT_${what}_CLOCK`]: "x.pem" })).toThrow(
    `SPARCAS_MQTT_${what} is set, but mqtt:// has no TLS`,
  ),
);

function listening(broker, filters) {
  const [heard, warnings] = [[], []];
  const onMessage = (_, text, isRetained) => heard.push([text.length, isRetained]);
  const link = new Link({ broker, name: "a", onMessage, warn: (text) => warnings.push(text) });
  onTestFinished(() => link.close());
  link.listen(filters);
  return { link, heard, warnings };
}

test("a state of 2 MiB passes, and one that the broker has retained is marked", async () => {
  const broker = await startBroker();
  onTestFinished(broker.close);
  const topic = "uagv/v2/Acme/1/state";
  const early = listening(broker.url, [topic]);
  await early.link.ready;
  early.link.publish(topic, "x".repeat(2 ** 21), true);
  await until(() => early.heard.length > 0, "the state");
  const late = listening(broker.url, [topic]);
  await until(() => late.heard.length > 0, "the retained state");
  expect([early.heard[0], late.heard[0]]).toEqual([
    [2 ** 21, false],
    [2 ** 21, true],
  ]);
});

test("a refused subscription, and a password refused on reconnecting, are each said once", async () => {
  let [attempts, admits] = [0, true];
  const aedes = await Aedes.createBroker({
    authenticate: (_, __, ___, done) => (attempts++, done(null, admits)),
    authorizeSubscribe: (_, wish, done) => done(null, wish.topic === "closed" ? null : wish),
  });
  const sockets = [];
  const server = createServer((socket) => (sockets.push(socket), aedes.handle(socket)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => new Promise((done) => (server.close(), aedes.close(done))));
  const { link, warnings } = listening(`mqtt://127.0.0.1:${server.address().port}`, ["open", "closed"]);
  await until(() => warnings.length > 0, "the refusal");
  admits = false;
  sockets[0].destroy();
  await until(() => attempts > 3, "three more attempts");
  admits = true;
  await until(() => link.isConnected, "a connection");
  expect(warnings).toEqual([
    "a: the broker refuses the subscription to closed; see its ACL",
    expect.stringContaining("lost the broker"),
    expect.stringMatching(/cannot connect again .* as a: .*Not authorized$/),
  ]);
});
