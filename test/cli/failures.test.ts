// Whatever goes wrong round a command, it says so in one true line.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { summaryText } from "../../cli/shared/summary-text.js";
import { inert } from "../../models/io/warn.js";
import { grid, parseJobs, randomJobs, simulate, traceHeader } from "../../models/index.js";
import { Docks } from "../../models/simulation/docks.js";
import { execute, MAIN, scratch, sparcas } from "../support/command.js";

const oneLine = (pattern) => ({
  code: 2,
  stderr: expect.stringMatching(new RegExp(`^error: [^\\n]*${pattern}[^\\n]*\\n$`)),
});
const shell = (script, cwd) => execute("sh", ["-c", script, process.execPath, MAIN], { cwd });

test.skipIf(!existsSync("/dev/full")).each(["--help", "simulate --grid 9"])(
  "%s on a full disk",
  async (args) =>
    expect(await shell(`"$0" "$1" ${args} > /dev/full`)).toMatchObject(
      oneLine("standard output: the disk is full"),
    ),
);

test("a file that takes only part of the output", async () =>
  expect(await shell('ulimit -f 1; "$0" "$1" simulate --help > out', scratch())).toMatchObject(
    oneLine("standard output: the file has reached"),
  ));

test.each([
  ["simulate --grid 2998", "need about \\d+ MB.*NODE_OPTIONS"],
  ["simulate --grid 16 --robots 1000000", "1000000 robots need about"],
  ["live --grid 9 --period 2147483647", "--period: expected a whole number from 0 to 3600000"],
])("%s is refused before the work", async (args, message) =>
  expect(
    await sparcas(args, { env: { ...process.env, NODE_OPTIONS: "--max-old-space-size=128" } }),
  ).toMatchObject(oneLine(message)),
);

test("no escape or direction mark reaches the terminal, and JSON keeps its meaning", async () => {
  const text = "a\x1b[2J\x9b\u202e\u2066b";
  const runs = [
    await sparcas("decide", { input: `${text}\n${JSON.stringify({ [text]: 1 })}\n` }),
    await sparcas([text]),
  ];
  for (const { stdout, stderr } of runs) expect(stdout + stderr).toMatch(/^[ -~\n]*\\u202e[ -~\n]*$/);
  expect(JSON.parse(inert(JSON.stringify({ text })))).toEqual({ text });
});

test("a table shows robots' names, cuts a long one, and formats only the rows that it shows", () => {
  const network = grid(9);
  const jobs = parseJobs(`id,from,to,owner\nAGV-01,x2y1,x3y7,${"o".repeat(100_000)}`, network);
  const { summary } = simulate({ network, jobs });
  const unread = {
    get owner() {
      throw new Error("formatted");
    },
  };
  const text = summaryText({ ...summary, owners: [...Array(60).fill(summary.owners[0]), unread] });
  expect(text).toMatch(/and 1 more.*AGV-01 +1 +1 /s);
  expect(Math.max(...text.split("\n").map(({ length }) => length))).toBeLessThan(300);
});

test("simulate keeps no trips, yet gives the library's summary and trace header", async () => {
  const cwd = scratch();
  const network = grid(16);
  const simulation = { network, jobs: randomJobs(network, { robots: 20 }), steps: 200 };
  const run = simulate(simulation);
  expect(simulate({ ...simulation, keepTrips: false })).toEqual({ summary: run.summary, trips: [] });
  const { stdout } = await sparcas("simulate --grid 16 --robots 20 --steps 200 --json --trace t", { cwd });
  expect(JSON.parse(stdout)).toEqual(run.summary);
  expect(readFileSync(join(cwd, "t"), "utf8").split("\n")[0]).toBe(JSON.stringify(traceHeader(network, run)));
});

test("a dock that never empties forgets the robots that have left it", () => {
  const docks = new Docks();
  const add = (id) => docks.add({ id, job: { from: 0 }, stood: 0 });
  [0, 1].forEach(add);
  for (let id = 0; id < 100; id++) {
    add(id + 2);
    expect(docks.release(() => true)).toMatchObject([{ id }]);
  }
  expect(docks.queues.get(0).robots.length).toBeLessThan(6);
});

test("a breakdown may call a robot by its name", async () => {
  const cwd = scratch({ j: "id,from,to\nAGV-01,x2y1,x3y7" });
  const { stdout } = await sparcas("simulate --grid 9 --jobs j --breakdown AGV-01@2+5 --json", { cwd });
  expect(JSON.parse(stdout)).toMatchObject({ breakdowns: 1, named: [{ id: 1, name: "AGV-01", arrived: 1 }] });
});
