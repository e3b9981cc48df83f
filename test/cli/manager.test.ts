import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { loadRoster } from "../../cli/shared/roster-input.js";
import { startBroker } from "../../fleet/mqtt/broker.js";
import { runAgv } from "../../fleet/vda5050/virtual.js";
import { hall } from "../fleet/vda5050/as-built/hall.js";
import { scratch, sparcas } from "../support/command.js";
import { read } from "../support/transcripts.js";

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

test("a paved manager takes the layout's map, and says how far it strays and what it drops", async () => {
  const cwd = scratch({ "hall.json": hall(), "jobs.csv": "from,to\np1,p3\n" });
  const said = vi.spyOn(console, "error").mockReturnValue();
  const flags = { layout: join(cwd, "hall.json"), jobs: join(cwd, "jobs.csv"), mechanism: "sparcas" };
  const [{ roster }, local] = await Promise.all([
    loadRoster(flags, true),
    loadRoster({ ...flags, mapId: "local" }),
  ]);
  expect(said.mock.calls.join("\n")).toMatch(
    /free-navigating vehicles only: .* up to [01]\.\d\d m from the file's edges .* drop the file's (?=.*trajectory)(?=.*actions)(?=.*theta)(?=.*maxSpeed)(?=.*maxHeight)(?=.*maxRotationSpeed)/,
  );
  said.mockRestore();
  // A released journal was begun with the map local, and must still open.
  expect([roster.floor.mapId, roster.fingerprint]).toEqual(["hall", local.roster.fingerprint]);
});

test.concurrent.each([
  ["nodes hall.json --as-built --paving 1", 2, /--paving does not go with --as-built/],
  ["nodes hall.json --paving 3", 2, /--paving: expected a whole number from 1 to 2/],
  [
    "nodes hall.json --as-built",
    0,
    /^kind,place,nodeId,x,y,mapId,actions\n[^]*\nnode,e,e,4,0,hall,openDoor\n[^]*,p1,-2,8,/,
  ],
  ["manager hall.json --as-built --broker none --journal j", 2, /expected --vehicles, --jobs or --robots/],
  [
    "manager hall.json --as-built --rings 1 --broker none --journal j",
    2,
    /--rings does not go with --as-built/,
  ],
  ["manager hall.json --as-built --robots 2 --price 5 --broker none --journal j", 2, /--price goes with/],
  ["manager hall.json --as-built --traffic r.ts --broker none --journal r.ts", 2, /cannot write r.ts/],
  ["live --vda5050 hall.json --as-built --traffic r.ts --trace r.ts", 2, /cannot write r.ts/],
  ["manager hall.json --serve --broker none --journal j", 2, /--serve goes with --as-built/],
])("%s exits with %i", async (words, exit, message) => {
  const { code, stdout, stderr } = await sparcas(words, {
    cwd: scratch({ "hall.json": hall(), "r.ts": "" }),
  });
  expect([code, exit ? stderr : stdout]).toEqual([exit, expect.stringMatching(message)]);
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
  const line = { broker: broker.url, site: "main", retry: 250, signal: AbortSignal.timeout(100) };
  const start = (robot) =>
    runAgv({ ...body, robot }, { interfaceName: "uagv", vdaVersion: "2.0.0" }, line, folder);
  expect(await start(1).finally(broker.close)).toEqual({ x: 11, y: 9 });
  await expect(start(2)).rejects.toThrow("reads version 1 of sparcas-position");
});
