// A site as built as real processes on a real broker. Vehicle 2 is the strict one, and the others are the library's.
import { expect, onTestFinished } from "vitest";
import { Link } from "../../../../fleet/mqtt/link.js";
import { scratch, sparcas } from "../../../support/command.js";
import { strictOn } from "../on-broker.js";
import { launch, until } from "../site.js";
import { GOALS, hall, point, VEHICLES } from "./hall.js";

const JOBS = 12;
const DROP = 0.2;

/** An owner, which sends each job again until it hears that it is done, or the operator. */
function client(broker, name) {
  const heard = [];
  const link = new Link({
    broker,
    name,
    drop: DROP,
    patient: true,
    warn: () => undefined,
    onMessage: (_, text) => heard.push(JSON.parse(text)),
  });
  link.listen([
    `sparcas/v1/main/to/${name}/manager`,
    ...(name === "operator" ? ["sparcas/v1/main/status/operator/manager"] : []),
  ]);
  const jobs = [];
  const done = () => jobs.filter((job) => heard.some(({ id, status }) => id === job.id && status === "done"));
  const timer = setInterval(() => {
    for (const job of jobs.filter((it) => !done().includes(it)))
      link.publish(`sparcas/v1/main/to/manager/${name}`, JSON.stringify(job));
  }, 200);
  onTestFinished(() => (clearInterval(timer), link.close()));
  return { heard, jobs, done };
}

/** Everyone loses a fifth of the messages, a vehicle falls silent, and each kind of process is killed, the broker too. */
export async function surviveKillsAsBuilt(broker) {
  const cwd = scratch({ "hall.json": hall({ "a-b": { maxSpeed: 20 } }), "vehicles.csv": VEHICLES });
  const line = `--broker ${broker.url} --drop ${DROP}`;
  const site = `hall.json --as-built --parking p1,p2,p3,p4 --vehicles vehicles.csv --speed 30 --vda-version 2.1 ${line}`;
  const commands = {
    accountant: `accountant ${line} --ledger ledger.jsonl`,
    manager: `manager ${site} --retry 40 --silence 0.3 --ahead 1 --journal journal.jsonl --trace run.jsonl --json`,
    agvs: `agv ${site} --only 1,3 --positions floor`,
  };
  const running = Object.fromEntries(
    Object.entries(commands).map(([name, words]) => [name, launch(words, { cwd })]),
  );
  const log = () => JSON.stringify(Object.values(running).map(({ output }) => output.stderr));
  const restart = async (name) => {
    await running[name].kill();
    running[name] = launch(commands[name], { cwd });
  };
  const body = {
    agv: { manufacturer: "Bolt", serialNumber: "B-1" },
    mapId: "hall",
    position: point("p2"),
    speed: 12,
  };
  const strict = strictOn(broker.url, body, DROP);
  const [acme, bolt, operator] = ["owner-Acme", "owner-Bolt", "operator"].map((name) =>
    client(broker.url, name),
  );
  for (let id = 0; id < JOBS; id++) {
    acme.jobs.push({ id, to: GOALS[(5 * id) % 6], weight: 20_000 });
    bolt.jobs.push({ id, to: GOALS[id % 6], weight: 200_000 });
  }
  const done = (jobs) => until(() => acme.done().length + bolt.done().length >= jobs, log);

  await done(3);
  await Promise.all([restart("manager"), restart("accountant")]);
  await done(7);
  await until(() => strict.isDriving, log);
  strict.isMute = true;
  await until(
    () => operator.heard.some(({ alarms }) => alarms?.some((it) => /B-1\) is silent/.test(it))),
    log,
  );
  strict.isMute = false;
  await restart("agvs");
  await done(14);
  await Promise.all([broker.kill(), restart("manager")]);
  await broker.start();
  await done(2 * JOBS);
  operator.heard.length = 0;
  await until(() => operator.heard.some(({ unbooked }) => unbooked === 0), log);

  const { code, stdout, stderr } = await running.manager.kill("SIGINT");
  expect([code, stderr], stderr).toEqual([0, expect.stringMatching(/going on from journal.jsonl/)]);
  const { arrived, auctions, paid } = JSON.parse(stdout);
  expect(arrived).toBe(2 * JOBS);
  const [check, audit] = await Promise.all(
    ["check run.jsonl", "audit ledger.jsonl"].map((it) => sparcas(`${it} --json`, { cwd })),
  );
  expect(JSON.parse(check.stdout)).toMatchObject({ ok: true, arrived });
  expect(JSON.parse(audit.stdout)).toMatchObject({ ok: true, auctions, paid, unclosed: 0 });
  expect(strict.rejected).toEqual([]);
}
