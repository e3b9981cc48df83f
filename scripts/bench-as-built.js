// The sections of `npm run bench` that time sites as built, each beside a build of an earlier commit.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { loadavg, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { mapText, scenarioText, warehouseRows } from "./bench-warehouse.js";
import { DOCS, table, timed, writePart } from "./manual.js";

const EARLIER = "00e2bc2";
/** The earlier build is too slow for a long run of 1,000 robots, so both are compared on this many steps, in which all plan a job. */
const FIRST_STEPS = 10;
const ROOT = fileURLToPath(new URL("..", import.meta.url));
const PUBLIC = process.env.SPARCAS_LAYOUTS ?? join(ROOT, "../shared/layouts");
const PROBE = new URL("bench-probe.js", import.meta.url).href;

const NARROW = warehouseRows({ columns: 12, rows: 20, aisle: 1, margin: 25 });
const WIDE = warehouseRows({ columns: 12, rows: 20, aisle: 2, margin: 25 });
const SMALL = warehouseRows({ columns: 8, rows: 8, aisle: 1, margin: 3 });

/** Each public file, with the name and the text of what takes its place. */
const FILES = {
  narrow: ["movingai/warehouse-10-20-10-2-1.map", "narrow-aisles.map", () => mapText(NARROW)],
  wide: ["movingai/warehouse-10-20-10-2-2.map", "wide-aisles.map", () => mapText(WIDE)],
  trips: ["movingai/warehouse-10-20-10-2-2-random-1.scen", "trips.scen", () => scenarioText(WIDE, 1000)],
  airport: ["rmf/airport_terminal.building.yaml", "small-warehouse.map", () => mapText(SMALL)],
};

const succeeds = (program, args, cwd) => spawnSync(program, args, { cwd, stdio: "ignore" }).status === 0;

/** Builds the earlier commit with today's packages. Returns its folder, or nothing if the history lacks it. */
function buildEarlier(scratch) {
  const [archive, folder] = [join(scratch, "earlier.tar"), join(scratch, EARLIER)];
  if (!succeeds("git", ["archive", "--output", archive, EARLIER], ROOT)) {
    console.error(
      `warning: git finds no commit ${EARLIER} here, so there are no ratios; use a full clone, or run git fetch --unshallow`,
    );
    return undefined;
  }
  mkdirSync(folder);
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  if (succeeds("tar", ["-xf", archive], folder) && succeeds(process.execPath, [tsc, "--noCheck"], folder))
    return folder;
  throw new Error(`cannot build commit ${EARLIER}`);
}

/** Runs `simulate --as-built` of the build in a folder, in a process of its own. */
function simulate(folder, args) {
  const command = [join(folder, "dist/cli/main.js"), "simulate", ...args, "--as-built", "--json"];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", PROBE, ...command], {
    encoding: "utf8",
  });
  const wall = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command.join(" ")} failed: ${stderr}`);
  return { wall, ...JSON.parse(stderr.trim().split("\n").at(-1)), ...JSON.parse(stdout) };
}

/** A ratio of two runs' times, by the clock and by processor time. */
const ratioText = (a, b) =>
  `${(a.wall / b.wall).toFixed(1)} times (${(a.processor / b.processor).toFixed(1)} by processor time)`;

/** Runs both builds. Returns today's run, and the text that compares them. */
function compare(earlier, args) {
  const [before, now] = [earlier && simulate(earlier, args), simulate(ROOT, args)];
  const rowOf = (name, { wall, processor, megabytes, arrived, weightedDelay }) => [
    name,
    wall.toFixed(1),
    processor.toFixed(1),
    megabytes,
    arrived,
    weightedDelay ?? "",
  ];
  const parts = [
    `\`sparcas simulate ${args.map((it) => basename(it)).join(" ")} --as-built\``,
    table(
      ["build", "seconds", "processor seconds", "peak MB", "jobs done", "weighted delay"],
      [rowOf("this one", now), ...(before ? [rowOf(EARLIER, before)] : [])],
    ),
    ...(before ? [`The earlier build takes ${ratioText(before, now)} as long.`] : []),
  ];
  return { now, text: parts.join("\n\n") };
}

function stepsRow(name, milliseconds) {
  const sorted = milliseconds.toSorted((a, b) => a - b);
  const mean = sorted.reduce((sum, it) => sum + it, 0) / sorted.length;
  const percentile = (share) => sorted[Math.ceil(share * sorted.length) - 1];
  return [name, mean, percentile(0.5), percentile(0.99), milliseconds[0]];
}

const fleet = (layout, robots, steps) => [layout, "--robots", `${robots}`, "--steps", `${steps}`];

export const builtSections = {
  "robots-400"({ narrow }, earlier) {
    const { now, text } = compare(earlier, fleet(narrow, 400, 300));
    const few = simulate(ROOT, fleet(narrow, 100, 300));
    return `${text} With 100 robots this one takes ${few.wall.toFixed(1)} s, and 400 take ${ratioText(now, few)} as long.`;
  },

  "robots-1000"({ narrow }, earlier) {
    const { steps, megabytes, arrived } = simulate(ROOT, fleet(narrow, 1000, 1000));
    return [
      table(
        ["milliseconds a step", "mean", "median", "99th percentile", "the first step"],
        [stepsRow("by the clock", steps.wall), stepsRow("by processor time", steps.processor)],
      ),
      `That run does ${arrived.toLocaleString("en-US")} jobs, and peaks at ${Math.round(megabytes)} MB. This is a run of its first ${FIRST_STEPS} steps alone:`,
      compare(earlier, fleet(narrow, 1000, FIRST_STEPS)).text,
    ].join("\n\n");
  },

  scenario: ({ wide, trips }, earlier) => compare(earlier, [wide, "--jobs", trips]).text,

  // The terminal has parking for 63.
  late: ({ airport }, earlier) => compare(earlier, [...fleet(airport, 63, 1000), "--late", "0.2"]).text,
};

/** Prints these sections. They go into the manual only if they ran on the public files, and beside the earlier build. */
export async function benchAsBuilt(names) {
  const scratch = mkdtempSync(join(tmpdir(), "sparcas-bench-"));
  try {
    const isPublic = Object.values(FILES).every(([path]) => existsSync(join(PUBLIC, path)));
    if (!isPublic)
      console.error(`warning: ${PUBLIC} lacks the public sites, so generated ones take their place`);
    const files = {};
    for (const [key, [path, name, generate]] of Object.entries(FILES)) {
      files[key] = isPublic ? join(PUBLIC, path) : join(scratch, name);
      if (!isPublic) writeFileSync(files[key], generate());
    }
    const earlier = buildEarlier(scratch);
    for (const name of names) {
      const text = timed(builtSections[name](files, earlier));
      const whole = `${text} The machine's load average was ${loadavg()[1].toFixed(1)}.`;
      console.log(`\n${name}\n${whole}`);
      if (isPublic && earlier) await writePart(`${DOCS}/results/speed-as-built.md`, name, whole);
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
