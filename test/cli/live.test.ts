import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startBroker } from "../../fleet/mqtt/broker.js";
import { ClockState, NEW_CLOCK } from "../../fleet/robots/clock-state.js";
import { brokerSettings, Link, MAX_MESSAGE } from "../../fleet/mqtt/link.js";
import { Memory } from "../../fleet/robots/robot-state.js";
import { StateFile } from "../../fleet/storage/state-file.js";
import { execute, ROOT, scratch, sparcas } from "../support/command.js";
import { read } from "../support/transcripts.js";
import { expectSimulated, groupOf, launch, until } from "../support/processes.js";

test("live gives the simulator's summary and trace, and leaves nothing behind", async () => {
  const cwd = scratch();
  const words =
    "--grid 10 --lane-length 2 --robots 10 --seed 4 --metering off --arrivals 5 --breakdown 3@2+3:lift";
  const env = { ...process.env, TMPDIR: cwd };
  const live = launch(`live ${words} --processes 2 --json --trace live.jsonl`, { cwd, env });
  expect((await expectSimulated(await live.ended, words, cwd)).paid).toBeGreaterThan(0);
  expect(groupOf(live)).toEqual([]);
  expect(readdirSync(cwd).sort()).toEqual(["live.jsonl", "simulated.jsonl"]);
});

test.concurrent.each([
  ["live --grid 16 --drop 1", "Expected a share from 0 to below 1"],
  ["live --grid 16 --site a/#", "--site: expected"],
  ["live --grid 16 --ledger old", "a ledger is never written over"],
  ["live --grid 16 --breakdown 99@1+1", "there is no robot 99"],
  [
    "robot --broker mqtt://127.0.0.1:1 --grid 16 --id 1 --from x2y8 --to nowhere",
    '--to: there is no dock "nowhere"',
  ],
  ["robot --broker mqtt://127.0.0.1:1 --grid 16 --robots 1 --lift", "--lift needs the robot's state"],
  ["robot --broker mqtt://127.0.0.1:1 --grid 9 --robots 1 --state .", "an unfinished trip with another job"],
])("%s is refused", async (words, message) => {
  const { code, stderr } = await sparcas(words, {
    cwd: scratch({ old: "", "robot-1.jsonl": read("test/fixtures/robot-state-v1.jsonl") }),
  });
  expect([code, stderr.split("\n").length]).toEqual([2, 2]);
  expect(stderr).toContain(message);
});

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
  expect(Math.abs(heard.indexOf("last") - 800)).toBeLessThan(50);
});

test.each([
  ["clock", ClockState],
  ["robot", Memory],
])("a stored %s state of version 1 opens, and a newer one is refused", (role, schema) => {
  const text = read(`test/fixtures/${role}-state-v1.jsonl`);
  const folder = scratch({ old: text, new: text.replace('"version":1', '"version":2') });
  const open = (name) => new StateFile(join(folder, name), `sparcas-${role}-state`, schema, false).read();
  expect(JSON.parse(text)).toEqual({ format: `sparcas-${role}-state`, version: 1, ...open("old") });
  expect(() => open("new")).toThrow("this release reads version 1");
});

test("a state file gives its last whole line, and does not grow without end", () => {
  const path = join(scratch(), "state");
  const file = new StateFile(path, "sparcas-clock-state", ClockState, true);
  for (let t = 1; t <= 70; t++) file.write({ ...NEW_CLOCK, t });
  expect(readFileSync(path, "utf8").split("\n").length).toBeLessThan(10);
  appendFileSync(path, '{"format":"sparcas-clo');
  expect(file.read().t).toBe(70);
  appendFileSync(path, "\n");
  expect(() => file.read()).toThrow("broken JSON");
});

test("the kernel, the models, the verifier and the declarations of commands load no middleware", async () => {
  const hook =
    'import{writeSync}from"node:fs";export function load(url,c,next){writeSync(1,url+"\\n");return next(url,c)}';
  const loadedBy = async (...modules) => {
    const script = `const m = await import("node:module"); m.register(${JSON.stringify(`data:text/javascript,${hook}`)});
      for (const name of ${JSON.stringify(modules)}) await import(name);
      console.log(Object.keys(m.createRequire(${JSON.stringify(ROOT)}).cache).join("\\n"));`;
    const { stdout, code } = await execute(process.execPath, ["--input-type=module", "-e", script]);
    expect(code).toBe(0);
    return stdout
      .split("\n")
      .filter((url) =>
        /node_modules\/(mqtt|aedes|vda-5050-lib|rosnodejs)\/|dist\/models\/(live|ros|vda5050)\//.test(url),
      );
  };
  expect(
    await loadedBy(
      "sparcas",
      "sparcas/models",
      "sparcas/properties",
      "#dist/cli/verify.js",
      "#dist/cli/program.js",
    ),
  ).toEqual([]);
  expect((await loadedBy("#dist/models/live/link.js")).join()).toContain("node_modules/mqtt/");
});

test("every flag of the live commands is in the manual", async () => {
  const { program } = await import("../../dist/cli/program.js");
  const flagsOf = (name) =>
    program()
      .commands.find((it) => it.name() === name)
      .options.map(({ long }) => long);
  const manual = readdirSync(join(ROOT, "docs"))
    .flatMap((page) => (page.endsWith(".md") ? read(`docs/${page}`) : []))
    .join();
  const flags = ["live", "robot", "clock", "accountant", "broker", "audit"].flatMap(flagsOf);
  expect(flags.filter((flag) => !manual.includes(flag))).toEqual([]);
});
