// Writes the tables of docs/results/ that depend on the machine. Name sections to run only those.
import { spawnSync } from "node:child_process";
import { auctioneer } from "../dist/models/simulation/adapter.js";
import { decide, sparcas } from "../dist/kernel/index.js";
import { grid, randomJobs } from "../dist/models/index.js";
import { seeded } from "../dist/models/math/random.js";
import { setUp } from "../dist/models/simulation/setup.js";
import { run } from "../dist/models/simulation/simulate.js";
import { benchAsBuilt, builtSections } from "./bench-as-built.js";
import { chosenSections, table, timed, whole, writeFigures } from "./manual.js";

const REPEATS = 5;
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const repeated = (measure, times = REPEATS) => Array.from({ length: times }, measure);
const range = (numbers, digits = 0) =>
  `${Math.min(...numbers).toFixed(digits)} to ${Math.max(...numbers).toFixed(digits)}`;
const SEEDS = [1, 2, 3, 4, 5];

function seconds(action) {
  const start = performance.now();
  action();
  return (performance.now() - start) / 1000;
}

/** Four-slot auctions in which each of the eight places has a bidder with this chance in 100. One slot stays free. */
function randomAuctions(chance) {
  const random = seeded(1);
  const auctions = [];
  while (auctions.length < 20_000) {
    const bidders = [0, 1, 2, 3].flatMap((slot) =>
      [["circle", "leave"][random(2)], "enter"]
        .filter(() => random(100) < chance)
        .map((move) => ({
          id: 8 * random(1000) + 2 * slot + Number(move === "enter"),
          move,
          slot,
          bid: random(1_000_000),
        })),
    );
    if (bidders.length > 0 && bidders.filter(({ move }) => move !== "enter").length < 4)
      auctions.push({ slots: 4, bidders });
  }
  return auctions;
}

function recordedAuctions(width, robots) {
  const [network, auctions] = [grid(width), []];
  run(setUp({ network }), {
    jobs: randomJobs(network, { robots }),
    onAuction: ({ auction }) => auctions.push(auction),
  });
  // Every bidder gets every key, as in the simulator.
  const full = ({ id, move, slot, bid, barred = false, exit }) => ({ id, move, slot, bid, barred, exit });
  return auctions
    .filter((_, i) => i % Math.ceil(auctions.length / 20_000) === 0)
    .map(({ slots, bidders, room }) => ({ slots, bidders: bidders.map(full), room: room && [...room] }));
}

/** The command in a process of its own, which reports its peak memory as it ends. */
function command(line, exitCode = 0) {
  const report = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
  const args = ["--import", report, "dist/cli/main.js", ...line.split(" ")];
  let result;
  const time = seconds(() => (result = spawnSync(process.execPath, args, { encoding: "utf8" })));
  if (result.status !== exitCode) throw new Error(`sparcas ${line} failed: ${result.stdout}${result.stderr}`);
  return {
    time,
    megabytes: (Number(result.stderr.trim().split("\n").at(-1)) * 1024) / 1e6,
    stdout: result.stdout,
  };
}

function wholeRuns(sizes, times) {
  const rows = sizes.map(([width, robots]) => {
    const runs = repeated(() => command(`simulate --grid ${width} --robots ${robots} --json`), times);
    const { arrived, makespan, meanTravel } = JSON.parse(runs[0].stdout);
    if (arrived !== robots) throw new Error(`only ${arrived} of ${robots} robots arrived`);
    const time = median(runs.map((it) => it.time));
    const megabytes = Math.max(...runs.map((it) => it.megabytes));
    return [width, robots, makespan, time.toFixed(2), megabytes, (robots * meanTravel) / time];
  });
  return table(["width", "robots", "steps", "seconds", "peak MB", "robot-steps a second"], rows);
}

const sections = {
  auctions() {
    const rows = [
      ["those of 1,500 robots on 100x100", recordedAuctions(100, 1500)],
      ["random, each place half the time taken", randomAuctions(50)],
      ["random, crowded", randomAuctions(80)],
    ].map(([name, auctions]) => {
      const micros = (hold, rounds) => {
        let moved = 0;
        const pass = () => auctions.forEach((auction) => (moved += hold(auction).go[0]));
        pass();
        const time = median(repeated(() => seconds(() => repeated(pass, rounds))));
        if (moved === 0) throw new Error("nobody moved");
        return (1e6 * time) / rounds / auctions.length;
      };
      const cached = micros(auctioneer(sparcas), 10);
      const bidders = auctions.reduce((sum, auction) => sum + auction.bidders.length, 0) / auctions.length;
      return [name, bidders.toFixed(1), cached.toFixed(2), 1e6 / cached, micros(decide, 1).toFixed(1)];
    });
    return table(
      ["four-slot auctions", "mean bidders", "microseconds", "auctions a second", "microseconds in `decide`"],
      rows,
    );
  },

  routes() {
    const rows = [
      [100, 10_000],
      [499, 10_000],
      [1500, 1000],
    ].map(([width, robots]) => {
      const network = grid(width);
      const [{ router }, jobs] = [setUp({ network }), randomJobs(network, { robots })];
      const time = median(
        repeated(() => seconds(() => jobs.forEach(({ from, to }) => router.route(from, to))), 3),
      );
      return [width, robots, time.toFixed(2), (1e6 * time) / robots];
    });
    return table(["width", "routes", "seconds", "microseconds a route"], rows);
  },

  runs: () =>
    wholeRuns([
      [100, 500],
      [499, 500],
      [499, 1000],
      [499, 10_000],
    ]),

  help() {
    const time = (action) => `${median(repeated(() => seconds(action), 11)).toFixed(2)} s`;
    const [help, node] = [() => command("--help"), () => spawnSync(process.execPath, ["-e", ""])].map(time);
    return `\`sparcas --help\` takes ${help}, of which Node's own start is ${node}.`;
  },

  verify() {
    const rows = [["verify --slots 3"], ["verify"], ["verify paper", 1]].map(([line, exitCode]) => [
      `\`sparcas ${line}\``,
      median(repeated(() => command(line, exitCode).time, 3)).toFixed(1),
    ]);
    return table(["command", "seconds"], rows);
  },

  huge: () =>
    wholeRuns(
      [
        [1500, 10_000],
        [1500, 100_000],
      ],
      1,
    ),

  messages() {
    const rows = [
      [10, 16],
      [50, 37],
      [100, 51],
      [200, 72],
      [10, 72],
      [200, 16],
    ].map(([robots, width]) => {
      const { stdout } = command(
        `live --grid ${width} --robots ${robots} --steps 60 --processes 2 --retry 5000`,
      );
      const counts = /(\S+) sent and (\S+) received .* had (\S+) bytes/.exec(stdout).slice(1);
      return [robots, width, (robots / grid(width).lanes.length).toFixed(2), ...counts];
    });
    return table(["robots", "width", "robots a lane", "sent", "received", "largest, bytes"], rows);
  },

  loss() {
    const times = SEEDS.map((seed) => command(`live --grid 16 --robots 10 --drop 0.2 --seed ${seed}`).time);
    return `\`sparcas live --grid 16 --robots 10 --drop 0.2\` takes ${range(times)} s for the seeds 1 to 5.`;
  },

  ros() {
    // The command fails unless the moves and payments are the simulator's.
    const runs = SEEDS.map((seed) => command(`ros --seed ${seed} --json`));
    const of = (read) => runs.map(({ stdout }) => read(JSON.parse(stdout).ros));
    const milliseconds = (times) => `${range(times)} ms, median ${whole(median(times))}`;
    return table(
      ["figure", "here, over the five runs", "the paper"],
      [
        [
          "least distance",
          `${range(
            of((it) => it.nearest.metres),
            3,
          )} m`,
          "not given",
        ],
        [
          "a step",
          `${range(
            of((it) => it.stepSeconds),
            1,
          )} s`,
          "6.5 s",
        ],
        ["longest auction, computing", milliseconds(of((it) => it.auctionMs)), "about 60 ms"],
        ["longest auction, with its messages", milliseconds(of((it) => it.auctionWithMessagesMs)), ""],
        ["the whole command", `${range(runs.map((it) => it.time))} s`, ""],
      ],
    );
  },
};

const usual = ["auctions", "routes", "runs", "help", "verify", ...Object.keys(builtSections)];
const chosen = chosenSections({ ...sections, ...builtSections }, usual);
const names = chosen.filter((name) => name in sections);
const builtNames = chosen.filter((name) => name in builtSections);
// Each section gets a fresh process, so that none runs code that was compiled for another's data.
if (names.length === 1) await writeFigures(names[0], timed(sections[names[0]]()));
else
  for (const name of names)
    if (spawnSync(process.execPath, [process.argv[1], name], { stdio: "inherit" }).status !== 0)
      process.exit(1);
if (builtNames.length > 0) await benchAsBuilt(builtNames);
