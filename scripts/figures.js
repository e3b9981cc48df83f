// Writes the tables of docs/results/figures.md that are the same on any machine. Name sections to run only those.
import { paper, sparcas } from "sparcas/kernel";
import { grid, randomJobs, simulate } from "sparcas/models";
import { chosenSections, table, whole, writeFigures } from "./manual.js";

const mean = (numbers) => numbers.reduce((a, b) => a + b) / numbers.length;

function runs(width, robots, seeds, options = {}) {
  const network = grid(width);
  return Array.from({ length: seeds }, (_, i) => {
    const seed = i + 1;
    return simulate({ network, jobs: randomJobs(network, { robots, seed }), seed, ...options }).summary;
  });
}

const sections = {
  gridlock() {
    const variants = {
      "`paper`": { mechanism: paper },
      "`paper`, metered, straight routes": { mechanism: paper, routes: "straight", metering: true },
      "`sparcas`, guard alone": { mechanism: sparcas, routes: "any", metering: false },
      "`sparcas`": { mechanism: sparcas },
    };
    const rows = [
      [16, 100, 40],
      [16, 200, 40],
      [16, 1000, 40],
      [100, 1500, 5],
      [100, 3000, 5],
    ].map(([width, robots, seeds]) => [
      `${width}x${width}, ${whole(robots)} robots`,
      ...Object.values(variants).map(
        (variant) => `${runs(width, robots, seeds, variant).filter((it) => it.gridlock).length} of ${seeds}`,
      ),
    ]);
    return table(["workspace", ...Object.keys(variants)], rows);
  },

  crowds() {
    const ratio = ({ meanTravel, meanShortest }) => meanTravel / meanShortest;
    const rows = [500, 1500, 3000].map((robots) => {
      const summaries = runs(100, robots, 10);
      const most = (of) => Math.max(...summaries.map(of));
      const unmetered = mean(runs(100, robots, 3, { metering: false }).map(ratio));
      const ratios = [mean(summaries.map(ratio)), most(ratio), unmetered].map((it) => it.toFixed(2));
      return [robots, ...ratios, most((it) => it.longestWait), most((it) => it.longestRoadWait)];
    });
    return table(
      ["robots", "mean", "worst run", "without metering", "longest wait", "longest on the road"],
      rows,
    );
  },

  metering() {
    const trips = (robots, metering) =>
      mean(runs(16, robots, 5, { steps: 1000, metering }).map((it) => it.throughput));
    const rows = [10, 50, 200].map((robots) => {
      const change = 100 * (trips(robots, false) / trips(robots, true) - 1);
      return [robots, `${change < 0 ? "" : "+"}${change.toFixed(0)}%`];
    });
    return table(["robots", "change in trips with `--metering off`"], rows);
  },

  throughput() {
    const rows = [4000, 8000, 16_000, 32_000, 64_000].map((robots) => {
      const [{ throughput, longestWait, longestRoadWait }] = runs(100, robots, 1, { steps: 3000 });
      return [robots, throughput.toFixed(1), longestWait, longestRoadWait];
    });
    return table(["robots", "trips a step", "longest wait", "longest on the road"], rows);
  },
};

for (const name of chosenSections(sections)) await writeFigures(name, sections[name]());
