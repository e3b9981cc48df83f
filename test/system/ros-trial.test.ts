// `sparcas ros` against Debian's ROS 1 master.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { grid, randomJobs } from "../../models/index.js";
import { rosNamespace } from "../fleet/ros/namespace.js";
import { until } from "../support/namespace.js";
import { sparcas } from "../support/command.js";

const PAPER = "--grid 14 --lane-length 4";
/** Two robots that pass each other on a two-lane road. */
const PASSING = { "jobs.csv": "from,to\nx2y7,x5y7\nx5y6,x2y6\n" };

test.concurrent(
  "the paper's trial has the simulator's moves and payments, and keeps its distance",
  async (context) => {
    const { expect } = context;
    const ros = await rosNamespace(context);
    const { code, stdout, stderr } = await ros.sparcas(
      "ros --json --trace ros.jsonl --speedup 100 --timeout 300",
    ).ended;
    expect(code, stderr).toBe(0);
    expect([ros.strays(), ros.temporary()]).toEqual([[], []]);
    const { ros: findings, ...summary } = JSON.parse(stdout);
    expect(summary).toMatchObject({ robots: 10, arrived: 10 });
    expect(summary.paid).toBeGreaterThan(0);
    expect(findings).toMatchObject({ sameAsSimulator: true, keptApart: true });
    expect(findings.nearest.metres).toBeGreaterThan(0.8);
    expect(findings.nearest.metres).toBeLessThan(1.05);
    expect(findings.endError).toBeLessThanOrEqual(0.05);
    expect(findings.stepSeconds).toBeGreaterThan(4);
    expect(findings.auctionMs).toBeGreaterThan(0);
    expect(stderr).toMatch(/the longest took .* ms .*the paper: about 60 ms/);

    // The same again, without the trial's own word for it.
    const trace = readFileSync(join(ros.cwd, "ros.jsonl"), "utf8");
    const { cells, robots } = JSON.parse(trace.split("\n")[0]);
    const name = (cell) => `x${cells[cell].x}y${cells[cell].y}`;
    const drawn = randomJobs(grid(14, 4), { robots: 10 });
    const rows = robots.map(({ id, from, to }, i) => `${id},${name(from)},${name(to)},${drawn[i].weight}\n`);
    writeFileSync(join(ros.cwd, "jobs.csv"), `id,from,to,weight\n${rows.join("")}`);
    const simulated = await sparcas(`simulate ${PAPER} --jobs jobs.csv --json --trace sim.jsonl`, {
      cwd: ros.cwd,
    });
    expect(summary).toEqual(JSON.parse(simulated.stdout));
    expect(trace).toBe(readFileSync(join(ros.cwd, "sim.jsonl"), "utf8"));
  },
);

test.concurrent("wheels that slip fail the distance check, though the trace is sound", async (context) => {
  const { expect } = context;
  // Robot 1 covers 1.2 of its 3 m, and so parks 0.2 m from the way of robot 2, which starts beside it at 1 m.
  const files = { "jobs.csv": "from,to,start\nx2y7,x5y7,0\nx3y7,x4y7,8\n" };
  const ros = await rosNamespace(context, { files });
  const { code, stdout, stderr } = await ros.sparcas(
    "ros --jobs jobs.csv --slip 0.6 --speedup 100 --timeout 300",
  ).ended;
  expect(stdout, stderr).toMatch(/trace check +passed/);
  expect(stdout).toMatch(/simulator +the same/);
  expect(stdout).toMatch(/distance +failed: the least was 0\.[12]\d+ m, between robots 1 and 2/);
  expect(code).toBe(1);
});

async function underWay(context) {
  const ros = await rosNamespace(context, { files: PASSING });
  const trial = ros.sparcas("ros --jobs jobs.csv --speedup 1 --timeout 300 --trace out.jsonl");
  // The stand-in, the clock, the accountant and two robots.
  await trial.until(() => ros.strays().length === 5);
  return { ros, trial };
}

test.concurrent("a second trial is refused, and Ctrl-C leaves nothing of the first", async (context) => {
  const { expect } = context;
  const { ros, trial } = await underWay(context);
  const second = await ros.sparcas("ros").ended;
  expect(second.stderr).toMatch(/\nerror: another node publishes \/clock .*\n$/);
  expect(second.code).toBe(2);
  // A child that is too slow to end is killed. This one has a folder, as it does while it joins the master.
  const slow = ros.strays().at(-1);
  process.kill(slow, "SIGSTOP");
  const trialFolder = ros.temporary().find((name) => name.startsWith("sparcas-live-"));
  mkdirSync(join(ros.TMPDIR, trialFolder.replace(/live-\d+/, `ros-${slow}`)));
  process.kill(-trial.child.pid, "SIGINT");
  const { code, stdout, stderr } = await trial.ended;
  expect([code, stdout], stderr).toEqual([130, ""]);
  expect([ros.strays(), ros.temporary(), existsSync(join(ros.cwd, "out.jsonl"))]).toEqual([[], [], false]);
});

test.concurrent(
  "a killed stand-in voids the trial, and a killed trial leaves no process",
  async (context) => {
    const { expect } = context;
    const { ros, trial } = await underWay(context);
    const standIn = ros
      .strays()
      .find((pid) => readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("stand-in"));
    process.kill(standIn, "SIGKILL");
    const { code, stdout, stderr } = await trial.ended;
    expect(stderr).toMatch(/stopped: the stand-in was killed, so the trial is void\n$/);
    expect([code, stdout, ros.strays()]).toEqual([3, "", []]);

    // The master still lists the dead stand-in, which must not keep the next trial from starting.
    const next = ros.sparcas("ros --jobs jobs.csv --speedup 1 --timeout 300");
    await next.until(() => ros.strays().length === 5);
    next.child.kill("SIGKILL");
    await until(() => ros.strays().length === 0);
  },
);

test.concurrent("without a master or the messages, one line says what to install", async (context) => {
  const ros = await rosNamespace(context, { master: false });
  const robot = `robot --ros --broker mqtt://127.0.0.1 ${PAPER} --id 1 --from x2y7 --to x5y7`;
  for (const [words, env, advice] of [
    [
      "ros --robots 1",
      {},
      /no ROS master answers at http:\/\/localhost:11311; .*apt install python3-rosmaster/,
    ],
    [robot, { ROS_MASTER_URI: "http://127.0.0.1:9" }, /no ROS master answers at http:\/\/127.0.0.1:9;/],
    [robot, { ROS_PACKAGE_PATH: ros.cwd }, /apt install ros-std-msgs .*ros-nav-msgs/],
    ["ros --robots 1 --master localhost", {}, /expected http:\/\/HOST:PORT/],
  ]) {
    const { code, stdout, stderr } = await ros.sparcas(words, env).ended;
    context.expect(stderr).toMatch(advice);
    context.expect([code, stdout, stderr.split("\n").length]).toEqual([2, "", 2]);
  }
});
