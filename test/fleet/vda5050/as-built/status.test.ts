import { expect, test, vi } from "vitest";
import { BuiltRecorder } from "../../../../cli/replay/built/recorder.js";
import { BuiltReplay } from "../../../../cli/replay/built/replay.js";
import { doing } from "../../../../cli/replay/built/sentences.js";
import { MAX_VEHICLES } from "../../../../fleet/floor/roster.js";
import { MAX_MESSAGE } from "../../../../fleet/mqtt/link.js";
import { AsBuiltManager } from "../../../../fleet/vda5050/as-built/manager.js";
import { STATUS_TOPIC } from "../../../../fleet/vda5050/as-built/status.js";
import { deployment, site } from "./running-site.js";

/** Keeps each status that the world's manager sends. */
function statusesOf({ manager }) {
  const { channel } = manager.machine.parts;
  const [statuses, send] = [[], channel.send];
  channel.send = (topic, text) => {
    if (topic === STATUS_TOPIC) statuses.push(JSON.parse(text));
    send(topic, text);
  };
  return statuses;
}

test("the status, the overview and the trace agree on who waits for whom, and why", async () => {
  const { world, give } = await site({ ahead: 0 });
  const statuses = statusesOf(world);
  const jobs = [give(1, "s1", 1000), give(2, "s1", 900_000)];
  await world.until(() => statuses.at(-1)?.vehicles[0].state === "waiting", 60);
  const status = statuses.at(-1);
  const reason =
    /^waits for robot 2 to clear the stretch .*b.*, because it yielded to robot 2 in the auction at step \d+$/;
  expect(status).toMatchObject({ arrived: 0, dropped: 0, open: 2, unbooked: 0, alarms: [], fleet: 3 });
  expect(status.vehicles).toMatchObject([
    {
      id: 1,
      agv: "Acme/A-1",
      owner: "Acme",
      waitsFor: 2,
      reason: expect.stringMatching(reason),
      job: { id: 0, to: "s1" },
    },
    { id: 2, state: "driving", job: { id: 1, to: "s1" }, queued: 0 },
    { id: 3, state: "idle", at: "p3", reason: "is idle, with no job" },
  ]);
  const { vehicles, contests, owners } = world.manager.machine.overview;
  expect(contests[vehicles[0].activity.contest].auction.robot).toBe(2);
  const { paid } = world.totals;
  expect([paid > 0, owners.find(({ owner }) => owner === "Bolt")]).toMatchObject([true, { paid, open: 1 }]);

  await world.until(() => jobs.every((isDone) => isDone()));
  await world.expectSound();
  const [header, ...lines] = world.manager.trace.trim().split("\n").map(JSON.parse);
  const recorder = new BuiltRecorder(header);
  for (const line of lines) recorder.step(line);
  const replay = BuiltReplay.unpack(recorder.finish("a run"));
  expect(lines.map((_, t) => doing(replay, 0, t))).toContainEqual(expect.stringMatching(reason));
});

test("a vehicle that has its way and does not drive says so, before any alarm", async () => {
  const { world, give } = await site();
  const statuses = statusesOf(world);
  world.move = () => undefined;
  give(1, "c");
  await world.pass(5);
  expect(statuses.at(-1)).toMatchObject({ alarms: [], vehicles: { 0: { state: "late" } } });
});

test("a flush that adds no line to the trace leaves the activities to the timer", async () => {
  const { world } = await site();
  const { machine } = world.manager;
  const activityOf = vi.spyOn(machine.parts.controller, "activityOf");
  machine.flush();
  expect(activityOf).not.toHaveBeenCalled();
  world.ask("operator", { command: "pause", vehicle: 1 });
  world.retry(world.manager);
  expect(world.manager.trace).toContain('"1":{"state":"paused"}');
});

test("the largest fleet, with long names and an alarm each, is listed in turns within the limit", () => {
  const vehicles = Array.from({ length: MAX_VEHICLES }, (_, k) => ({
    ...deployment.vehicles[0],
    id: k + 1,
    name: k % 100 === 0 ? "\u0001".repeat(500) + k : undefined,
    agv: { manufacturer: "倉".repeat(k < 50 ? 200 : 4), serialNumber: `S-${k}`, owner: "Acme" },
  }));
  const texts = [];
  let now = 0;
  const ignore = () => undefined;
  const send = (topic, text) => topic === STATUS_TOPIC && texts.push(text);
  const port = {
    now: () => now,
    timeOfDay: () => now,
    send,
    listen: ignore,
    warn: ignore,
    save: ignore,
    alarm: ignore,
  };
  const manager = new AsBuiltManager({ ...deployment, vehicles, trace: undefined }, port);
  manager.start();
  texts.length = 0;
  for (now = 60_000; texts.length < 10; now += 1000) manager.retry();
  expect(Math.max(...texts.map((text) => Buffer.byteLength(text)))).toBeLessThanOrEqual(MAX_MESSAGE);
  const statuses = texts.map(JSON.parse);
  expect(statuses.map(({ fleet, alarms }) => [fleet, alarms.length > 0])).toEqual(
    Array(10).fill([MAX_VEHICLES, true]),
  );
  expect(new Set(statuses.flatMap((it) => it.vehicles.map(({ id }) => id))).size).toBe(MAX_VEHICLES);
});
