// Measures the manager of a site as built: how well the simulator predicts it, and how much it writes.
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { capacityOf, parseFloor } from "../dist/models/index.js";
import { seeded } from "../dist/models/math/random.js";
import { chosenSections, DOCS, table, timed, writePart } from "./manual.js";

const folder = mkdtempSync(join(tmpdir(), "sparcas-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

async function sparcas(args, env = {}) {
  const options = { env: { ...process.env, ...env }, timeout: 900_000 };
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ["dist/cli/main.js", ...args, "--json"],
    options,
  );
  return JSON.parse(stdout);
}

/** Aisles of single track, with a station above each junction and a parking place below it. */
function warehouse(columns, rows) {
  const [vertices, lanes] = [[], []];
  const join = (a, b) => lanes.push([a, b, { is_bidirectional: true }]);
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) {
      const [x, y, at] = [3 * column, 7 * row, vertices.length];
      vertices.push([x, y, {}], [x, y + 2, { name: `s${row}-${column}` }]);
      vertices.push([x + 1, y - 2, { name: `p${row}-${column}`, is_parking_spot: true }]);
      join(at, at + 1);
      join(at, at + 2);
      if (column > 0) join(at, at - 3);
      if (row > 0 && column % 4 === 0) {
        vertices[at + 1][0] = x + 1.5;
        vertices[at - 3 * columns + 1][0] = x + 1.5;
        join(at, at - 3 * columns);
      }
    }
  return JSON.stringify({ levels: { floor: { vertices, lanes } } });
}

/** The first block of the tutorial on a site, with a name for each parking place. */
function halls() {
  let bays = 0;
  const [, text] = /^```yaml file=site.yaml\n([^]*?)^```$/m.exec(
    readFileSync(`${DOCS}/tutorials/site.md`, "utf8"),
  );
  return text.replaceAll("is_parking_spot", () => `name: bay${++bays}, is_parking_spot`);
}

/** Faster than real vehicles, to keep the runs short. The manager's own time counts for more at these speeds. */
const SPEEDS = [12, 6, 9, 4.5];

function fleetFiles(layout, count, jobsEach, speeds) {
  const { floor } = parseFloor(layout, "site", { ownNodes: true });
  const { places, stations } = capacityOf(floor);
  const nameOf = (place) => floor.places[place].name ?? floor.places[place].id;
  const [vehicles, jobs] = [["id,manufacturer,serialNumber,owner,speed"], ["id,from,to,weight"]];
  const random = seeded(1);
  for (let id = 1; id <= count; id++) {
    vehicles.push([id, "M", `v${id}`, `owner${id % 4}`, speeds[id % speeds.length]].join());
    for (let job = 0; job < jobsEach; job++) {
      const to = stations[0][random(stations[0].length)];
      jobs.push([id, job === 0 ? nameOf(places[id - 1]) : "", nameOf(to), 20_000 * (1 + random(10))].join());
    }
  }
  return { vehicles: saved("vehicles.csv", vehicles.join("\n")), jobs: saved("jobs.csv", jobs.join("\n")) };
}

/** Makes every process add the bytes of its writes to a journal to a file of totals. */
const COUNT_WRITES = `
  import fs from "node:fs";
  import { syncBuiltinESMExports } from "node:module";
  const { openSync, writeFileSync } = fs;
  let [isJournal, bytes] = [false, 0];
  fs.openSync = (path, ...rest) => {
    isJournal = String(path).includes("journal.jsonl");
    return openSync(path, ...rest);
  };
  fs.writeFileSync = (file, text, ...rest) => {
    if (isJournal) bytes += Buffer.byteLength(text);
    return writeFileSync(file, text, ...rest);
  };
  syncBuiltinESMExports();
  process.on("exit", () => bytes > 0 && fs.appendFileSync(process.env.TOTALS, bytes + "\\n"));`;

const sections = {
  async drivers() {
    const example = readFileSync("examples/site.lif.json", "utf8");
    const sites = [
      ["the example site", example, 4, 12, []],
      ["the example site", example, 4, 36, []],
      ["the tutorial's halls", halls(), 4, 6, []],
      ["the halls with `--cell-size 2`", halls(), 4, 8, ["--cell-size", "2"]],
      ["one aisle of 12 stations", warehouse(12, 1), 5, 12, []],
      ["four aisles of 9 stations", warehouse(9, 4), 12, 10, []],
    ];
    const rows = [];
    for (const [name, layout, count, jobsEach, more] of sites) {
      const { vehicles, jobs } = fleetFiles(layout, count, jobsEach, SPEEDS);
      const flags = [saved("site", layout), "--as-built", "--vehicles", vehicles, "--jobs", jobs, ...more];
      const { seconds, arrived } = await sparcas(["simulate", ...flags]);
      const runs = await Promise.all([1, 2, 3].map(() => sparcas(["live", "--vda5050", ...flags])));
      const real = runs.map((it) => it.seconds).sort((a, b) => a - b);
      const error = `${((100 * seconds) / real[1] - 100).toFixed(1)}%`;
      rows.push([
        name,
        count,
        arrived,
        seconds.toFixed(1),
        real.map((it) => it.toFixed(1)).join(", "),
        error,
      ]);
    }
    return table(["site", "vehicles", "jobs", "simulator, s", "manager, s", "against the median"], rows);
  },

  async writes() {
    const layout = warehouse(21, 8);
    const rows = [];
    for (const speed of [1, 4]) {
      const { vehicles } = fleetFiles(layout, 100, 0, [speed]);
      const flags = [saved("site", layout), "--as-built", "--vehicles", vehicles, "--job-count", "100"];
      const env = {
        NODE_OPTIONS: `--import ${saved("count.mjs", COUNT_WRITES)}`,
        TOTALS: saved("totals", ""),
      };
      const { seconds } = await sparcas(["live", "--vda5050", ...flags], env);
      const bytes = Number(readFileSync(env.TOTALS, "utf8"));
      rows.push([speed, seconds, (bytes / 1e6).toFixed(1), (bytes / 1e6 / seconds).toFixed(3)]);
    }
    return table(["speed, m/s", "seconds", "MB written", "MB a second"], rows);
  },
};

for (const name of chosenSections(sections)) {
  const text = timed(await sections[name]());
  console.log(`\n${name}\n${text}`);
  await writePart(`${DOCS}/results/sites.md`, name, text);
}
