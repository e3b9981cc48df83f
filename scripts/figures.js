// Measures the figures of docs/figures.md, and prints them as its tables. Name sections to run only those.
import { spawnSync } from "node:child_process";
import { paper, sparcas } from "sparcas/kernel";
import { grid, randomJobs, simulate } from "sparcas/models";

const mean = (numbers) => numbers.reduce((a, b) => a + b) / numbers.length;
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

function runs(width, robots, seeds, options = {}) {
  const network = grid(width);
  return Array.from({ length: seeds }, (_, i) => {
    const seed = i + 1;
    return simulate({ network, jobs: randomJobs(network, { robots, seed }), seed, ...options }).summary;
  });
}

const sections = {
  gridlock() {
    const variants = [
      { mechanism: paper },
      { mechanism: paper, routes: "straight", metering: true },
      { mechanism: sparcas, routes: "any", metering: false },
      { mechanism: sparcas },
    ];
    for (const [width, robots, seeds] of [
      [16, 100, 40],
      [16, 200, 40],
      [16, 1000, 40],
      [100, 1500, 5],
      [100, 3000, 5],
    ]) {
      const locked = variants.map(
        (variant) => runs(width, robots, seeds, variant).filter((it) => it.gridlock).length,
      );
      row(`${width}x${width}, ${robots} robots`, ...locked.map((count) => `${count} of ${seeds}`));
    }
  },

  crowds() {
    const ratio = ({ meanTravel, meanShortest }) => meanTravel / meanShortest;
    for (const robots of [500, 1500, 3000]) {
      const summaries = runs(100, robots, 10);
      const most = (of) => Math.max(...summaries.map(of));
      const unmetered = mean(runs(100, robots, 3, { metering: false }).map(ratio));
      const ratios = [mean(summaries.map(ratio)), most(ratio), unmetered].map((it) => it.toFixed(2));
      row(
        robots,
        ...ratios,
        most((it) => it.longestWait),
        most((it) => it.longestRoadWait),
      );
    }
  },

  throughput() {
    for (const robots of [4000, 8000, 16_000, 32_000, 64_000]) {
      const [{ throughput, longestWait, longestRoadWait }] = runs(100, robots, 1, { steps: 3000 });
      row(robots, throughput.toFixed(1), longestWait, longestRoadWait);
    }
  },

  verify() {
    for (const args of ["verify --slots 3", "verify", "verify paper"]) {
      const seconds = [1, 2, 3].map(() => {
        const start = performance.now();
        spawnSync(process.execPath, ["dist/cli/main.js", ...args.split(" ")]);
        return (performance.now() - start) / 1000;
      });
      row(`\`sparcas ${args}\``, `${seconds.sort((a, b) => a - b)[1].toFixed(1)} s`);
    }
  },
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections)) {
  if (!Object.hasOwn(sections, name))
    throw new Error(`expected one of ${Object.keys(sections).join(", ")}, got ${name}`);
  console.log(`\n${name}`);
  sections[name]();
}
