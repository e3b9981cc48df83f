import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { Link } from "../../fleet/mqtt/link.js";
import { mosquitto } from "../support/mosquitto.js";
import { drill, expectSimulated, launch, until } from "../support/processes.js";
import { scratch, sparcas } from "../support/command.js";

test("on Mosquitto, kills and a broker restart change nothing", async () => {
  const broker = await mosquitto();
  onTestFinished(broker.kill);
  await drill(broker);
});

test("a broker that asks for a client's certificate gets the one that the environment names", async () => {
  const broker = await mosquitto({
    passwords: { clock: "word" },
    more: "cafile server.crt\nrequire_certificate true\n",
  });
  onTestFinished(() => vi.unstubAllEnvs() && broker.kill());
  const connect = () => new Link({ broker: broker.url, name: "clock", onMessage() {}, warn() {} });
  vi.stubEnv("SPARCAS_MQTT_CA", broker.ca).stubEnv("SPARCAS_MQTT_PASSWORD", "word");
  await expect(connect().ready).rejects.toThrow("cannot connect");
  vi.stubEnv("SPARCAS_MQTT_CERT", broker.ca).stubEnv("SPARCAS_MQTT_KEY", broker.key);
  const link = connect();
  await link.ready;
  await link.close();
});

describe("under the shipped configuration, with TLS, passwords and the ACL", () => {
  const names = ["clock", "accountant", "recorder", ...[1, 2, 3, 4, 5, 6].map((id) => `robot-${id}`)];
  const passwords = Object.fromEntries(names.map((name) => [name, `word-of-${name}`]));
  let broker;
  beforeAll(async () => {
    broker = await mosquitto({ passwords });
    vi.stubEnv("SPARCAS_MQTT_CA", broker.ca);
    for (const name of names)
      vi.stubEnv(`SPARCAS_MQTT_PASSWORD_${name.toUpperCase().replace("-", "_")}`, passwords[name]);
  });
  afterAll(() => broker.kill());

  test("a run is the simulator's", async () => {
    const [cwd, words] = [scratch(), "--grid 6 --lane-length 2 --robots 6 --metering off --steps 20"];
    const live = launch(`live ${words} --broker ${broker.url} --processes 2 --json --trace live.jsonl`, {
      cwd,
    });
    await expectSimulated(await live.ended, words, cwd);
  });

  test("a robot can publish only as itself, and reads no other's letters", async () => {
    const heard = { "robot-1": new Set(), "robot-2": new Set(), clock: new Set() };
    const links = Object.keys(heard).map((name) => {
      const onMessage = (topic) => heard[name].add(topic.replace("sparcas/v1/s/", ""));
      const link = new Link({ broker: broker.url, name, onMessage, warn: () => undefined });
      link.listen(["#"]);
      onTestFinished(() => link.close());
      return link;
    });
    await Promise.all(links.map(({ ready }) => ready));
    const forged = [
      "ring/0/robot-2",
      "lane/0/robot-2",
      "probe/0/robot-2",
      "to/clock/robot-2",
      "to/robot-2/clock",
      "to/robot-2/accountant",
    ];
    // The first pass shows that all are listening. Messages keep their order, so the second shows what gets through.
    for (const own of ["ring/0/robot-1", "ring/1/robot-1"])
      await until(() => {
        for (const topic of [...forged, "to/clock/robot-1", own])
          links[0].publish(`sparcas/v1/s/${topic}`, "{}");
        return Object.values(heard).every((topics) => topics.has(own));
      }, "the robot's own message");
    const others = (name) => [...heard[name]].filter((topic) => !/^ring\/.\/robot-1$/.test(topic));
    expect(Object.keys(heard).map(others)).toEqual([[], [], ["to/clock/robot-1"]]);
  });

  test.each([
    ["a wrong password", { SPARCAS_MQTT_PASSWORD_CLOCK: "wrong" }, /not authorized/i],
    ["a certificate that it does not trust", { SPARCAS_MQTT_CA: "" }, /self-signed certificate/],
  ])("%s ends a role with one line", async (_, change, cause) => {
    const env = { ...process.env, ...change };
    const { code, stderr } = await sparcas(["clock", "--broker", broker.url], { cwd: scratch(), env });
    expect([code, stderr.split("\n").length]).toEqual([2, 2]);
    expect(stderr).toMatch(cause);
  });
});
