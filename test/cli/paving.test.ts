// The fixtures were written by a release that had only version 1 of the paving.
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { loadRoster } from "../../cli/shared/roster-input.js";
import { startBroker } from "../../fleet/mqtt/broker.js";
import { execute, MAIN, scratch, sparcas } from "../support/command.js";
import { launch, until } from "../support/processes.js";
import { read } from "../support/transcripts.js";

const crossing = () => ({
  "site.yaml": read("test/fixtures/crossing.nav.yaml"),
  "jobs.csv": "from,to\nX,E\nW,N\n",
  "j.jsonl": read("test/fixtures/journal-paving-v1.jsonl"),
  "robot-1.jsonl": read("test/fixtures/robot-state-paving-v1.jsonl"),
  "nodes.csv": "kind,place,nodeId\ncell,x-0.5y-0.5,corner\n",
});

test("a journal that was begun on version 1 of the paving opens with the same command", async () => {
  const broker = await startBroker();
  const manager = (flags = "") =>
    sparcas(`manager site.yaml --jobs jobs.csv --journal j.jsonl --broker ${broker.url}${flags}`, {
      cwd: scratch(crossing()),
    });
  const [same, newer] = await Promise.all([manager(), manager(" --paving 2")]).finally(broker.close);
  expect(same).toMatchObject({ code: 0, stdout: expect.stringContaining("2 of 2 robots home in 35 steps") });
  expect(same.stderr).toContain("j.jsonl was made with --paving 1");
  expect(same.stderr.match(/the model takes a two-way edge/g)).toHaveLength(1);
  expect(newer).toMatchObject({ code: 2, stderr: expect.stringContaining("a run with another layout") });
});

test("the dock of a crossing's loop has a position, a full move from every cell", async () => {
  const cwd = scratch(crossing());
  const flags = { layout: join(cwd, "site.yaml"), jobs: join(cwd, "jobs.csv"), mechanism: "sparcas" };
  const said = vi.spyOn(console, "error").mockReturnValue();
  const { floor, vehicles } = (await loadRoster(flags).finally(() => said.mockRestore())).roster;
  const [dock] = vehicles[0].path;
  const nearest = Math.min(...floor.cells.map(({ x, y }) => Math.hypot(x - dock.x, y - dock.y)));
  expect(nearest).toBeCloseTo(floor.stride, 4);
});

test("a robot goes on with a trip that it began on version 1", async () => {
  const words = "robot site.yaml --jobs jobs.csv --state . --broker mqtt://127.0.0.1:1";
  const robot = launch(words, { cwd: scratch(crossing()) });
  await until(() => /robot-1: waiting|error/.test(robot.text.stderr), "the robot to start");
  const { stdout, stderr } = await robot.end("SIGINT");
  expect(stdout).toContain("robot 1: stopped after step 17");
  expect(stderr).toContain("robot-1.jsonl was made with --paving 1");
  const newer = await sparcas(`${words} --paving 2`, { cwd: scratch(crossing()) });
  expect(newer).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("an unfinished trip with another"),
  });
});

test("a nodes file chooses the version whose cells it names, and a fault in it is still named", async () => {
  const cwd = scratch({
    ...crossing(),
    "docks.csv": "kind,place\ndock,X\n",
    "bad.csv": "kind,place\ncell,x99y99\n",
  });
  const [old, either, bad] = await Promise.all(
    ["nodes", "docks", "bad"].map((name) => sparcas(`nodes site.yaml --nodes ${name}.csv`, { cwd })),
  );
  expect(old.stdout).toContain("cell,x-0.5y-0.5,0,corner,");
  expect(old.stderr).toContain("nodes.csv was made with --paving 1");
  expect(either).toEqual(await sparcas("nodes site.yaml", { cwd }));
  expect(bad).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('line 2, place: there is no cell "x99y99"'),
  });
});

test("a nodes file that comes through a pipe is read once", async () => {
  const script = `printf 'kind,place,nodeId\\ndock,X,mine\\n' | "$0" "$1" nodes site.yaml --nodes /dev/stdin`;
  const { stdout } = await execute("sh", ["-c", script, process.execPath, MAIN], {
    cwd: scratch(crossing()),
  });
  expect(stdout).toMatch(/^dock,X,\d+,mine,/m);
});

test("a robot starts beside another process's robot that keeps its state in the same folder", async () => {
  const cwd = scratch({ ...crossing(), "other.csv": "id,from,to\n7,W,N\n" });
  for (const jobs of ["jobs.csv", "other.csv"]) {
    const { text } = launch(`robot site.yaml --jobs ${jobs} --state . --broker mqtt://127.0.0.1:1`, { cwd });
    await until(() => /waiting for the broker|error/.test(text.stderr), "the robot to start");
    expect(text.stderr).not.toContain("error");
  }
});
