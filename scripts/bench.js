// Measures the figures of docs/speed.md. Name sections to run only those; `huge` runs only when named.
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { auctioneer } from "../dist/models/simulation/adapter.js";
import { decide, sparcas } from "../dist/kernel/index.js";
import { grid, randomJobs } from "../dist/models/index.js";
import { seeded } from "../dist/models/math/random.js";
import { run, setUp } from "../dist/models/simulation/simulate.js";

const REPEATS = 5;
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const repeated = (measure, times = REPEATS) => Array.from({ length: times }, measure);
const whole = (number) => Math.round(number).toLocaleString("en-US");
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
function head(...cells) {
  console.log();
  row(...cells);
  row(...cells.map(() => "---"));
}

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
function command(...args) {
  const report = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
  let result;
  const time = seconds(
    () =>
      (result = spawnSync(process.execPath, ["--import", report, "dist/cli/main.js", ...args], {
        encoding: "utf8",
      })),
  );
  if (result.status !== 0) throw new Error(`sparcas ${args.join(" ")} failed: ${result.stderr}`);
  return {
    time,
    megabytes: (Number(result.stderr.trim().split("\n").at(-1)) * 1024) / 1e6,
    stdout: result.stdout,
  };
}

function wholeRuns(sizes, times) {
  head("width", "robots", "steps", "seconds", "peak MB", "robot-steps a second");
  return sizes.map(([width, robots]) => {
    const runs = repeated(() => command("simulate", "--grid", width, "--robots", robots, "--json"), times);
    const { arrived, makespan, meanTravel } = JSON.parse(runs[0].stdout);
    if (arrived !== robots) throw new Error(`only ${arrived} of ${robots} robots arrived`);
    const time = median(runs.map((it) => it.time));
    row(
      whole(width),
      whole(robots),
      whole(makespan),
      time.toFixed(2),
      whole(Math.max(...runs.map((it) => it.megabytes))),
      whole((robots * meanTravel) / time),
    );
    return time;
  });
}

const sections = {
  auctions() {
    head(
      "four-slot auctions",
      "mean bidders",
      "microseconds",
      "auctions a second",
      "microseconds in `decide`",
    );
    for (const [name, auctions] of [
      ["those of 1,500 robots on 100x100", recordedAuctions(100, 1500)],
      ["random, each place half the time taken", randomAuctions(50)],
      ["random, crowded", randomAuctions(80)],
    ]) {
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
      row(name, bidders.toFixed(1), cached.toFixed(2), whole(1e6 / cached), micros(decide, 1).toFixed(1));
    }
  },

  routes() {
    head("width", "routes", "seconds", "microseconds a route");
    for (const [width, robots] of [
      [100, 10_000],
      [499, 10_000],
      [1500, 1000],
    ]) {
      const network = grid(width);
      const [{ router }, jobs] = [setUp({ network }), randomJobs(network, { robots })];
      const time = median(
        repeated(() => seconds(() => jobs.forEach(({ from, to }) => router.route(from, to))), 3),
      );
      row(whole(width), whole(robots), time.toFixed(2), whole((1e6 * time) / robots));
    }
  },

  runs() {
    const [, , tenth, full] = wholeRuns([
      [100, 500],
      [499, 500],
      [499, 1000],
      [499, 10_000],
    ]);
    console.log(`\nTen times the robots take ${(full / tenth).toFixed(1)} times the time.`);
  },

  help: () =>
    console.log(
      `\n\`sparcas --help\` takes ${median(repeated(() => command("--help").time, 11)).toFixed(2)} s.`,
    ),

  huge: () =>
    wholeRuns(
      [
        [1500, 10_000],
        [1500, 100_000],
      ],
      1,
    ),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : ["auctions", "routes", "runs", "help"];
const unknown = names.find((name) => !Object.hasOwn(sections, name));
if (unknown) {
  console.error(`error: expected one of ${Object.keys(sections).join(", ")}, got ${unknown}`);
  process.exit(2);
}
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
// Each section gets a fresh process, so that none runs code that was compiled for another's data.
if (names.length === 1) sections[names[0]]();
else
  for (const name of names) {
    const { status, stdout } = spawnSync(process.execPath, [process.argv[1], name], {
      encoding: "utf8",
      stdio: ["ignore", "pipe", "inherit"],
    });
    if (status !== 0) process.exit(1);
    process.stdout.write(stdout.slice(stdout.indexOf("\n") + 1));
  }
