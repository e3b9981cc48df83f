import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startBroker } from "../../fleet/mqtt/broker.js";
import { runAgv } from "../../fleet/vda5050/virtual.js";
import { scratch, sparcas } from "../support/command.js";
import { PAGES, read } from "../support/transcripts.js";

const jobs = "from,to\nx4y8,x11y8\n";

// The broker's address is malformed, so each refusal is seen to come before any connection.
test.concurrent.each([
  [
    "--jobs shared.csv --journal j.jsonl",
    "robots 1 and 2 would both end on dock x11y8; a dock holds one vehicle",
  ],
  ["--jobs jobs.csv --journal jobs.csv", "cannot write jobs.csv: it is an input of this run"],
])("manager %s is refused, and writes nothing", async (flags, message) => {
  const cwd = scratch({ "jobs.csv": jobs, "shared.csv": `${jobs}x5y8,x11y8\n` });
  const { code, stdout, stderr } = await sparcas(`manager --grid 16 --broker none ${flags}`, { cwd });
  expect({ code, stdout, stderr }).toEqual({ code: 2, stdout: "", stderr: `error: ${message}\n` });
  expect(readdirSync(cwd)).toEqual(["jobs.csv", "shared.csv"]);
  expect(readFileSync(join(cwd, "jobs.csv"), "utf8")).toBe(jobs);
});

test("a version 1 position opens, and a later one is refused", async () => {
  const text = read("test/fixtures/position-v1.json");
  const folder = scratch({
    "robot-1.json": text,
    "robot-2.json": text.replace('"version":1', '"version":2'),
  });
  const broker = await startBroker();
  const body = {
    agv: { manufacturer: "a", serialNumber: "1" },
    mapId: "local",
    position: { x: 0, y: 0 },
    speed: 1,
    tickRate: 5,
  };
  const line = { broker: broker.url, signal: AbortSignal.timeout(100) };
  const start = (robot) =>
    runAgv({ ...body, robot }, { interfaceName: "uagv", vdaVersion: "2.0.0" }, line, folder);
  expect(await start(1).finally(broker.close)).toEqual({ x: 11, y: 9 });
  await expect(start(2)).rejects.toThrow("reads version 1 of sparcas-position");
});

test.concurrent.each(["manager", "agv", "nodes"])("every flag of %s is in the manual", async (name) => {
  const flags = (await sparcas(`${name} --help`)).stdout.match(/(?<=^ {2})--[a-z0-9-]+/gm);
  const manual = PAGES.map(read).join();
  expect(flags.filter((flag) => !manual.includes(flag))).toEqual([]);
});
