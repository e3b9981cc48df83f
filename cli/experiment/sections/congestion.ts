import { CONGESTION_STEPS } from "../../../models/experiments/design.js";
import type { Runs } from "../../../models/experiments/runs.js";
import { excess } from "../../../models/math/statistics.js";
import {
  byFleet,
  byMechanism,
  fixed,
  fleetList,
  line,
  meanOf,
  MECHANISMS,
  NAMES,
  NO_ROWS,
  percent,
  shareLine,
  square,
} from "./section.js";
import type { Finding, Writer } from "./section.js";

const locked = (runs: Runs): string => `${runs.where({ outcome: "gridlock" }).count} of ${runs.count}`;

/** Where the guard and metering cost throughput, beyond chance. */
function price(runs: Runs): string[] {
  const behind = runs.fleets.flatMap((robots) => {
    const [own, mended] = MECHANISMS.map((method) => runs.where({ method, robots }));
    const { value, margin } = excess(own.paired(mended, "throughput"));
    return own.allDone && value > margin ? [{ robots, value }] : [];
  });
  if (behind.length === 0) return [];
  const most = percent(Math.max(...behind.map(({ value }) => value)));
  return [
    `With ${fleetList(behind.map(({ robots }) => robots))}, \`paper\` does not lock, and completes up to ${most} more trips than \`sparcas\`.`,
  ];
}

function finding(runs: Runs, width: number): Finding {
  const sentences = MECHANISMS.flatMap((method) => {
    const own = runs.where({ method, width });
    if (own.count === 0) return [];
    const first = own.where({ outcome: "gridlock" }).fleets.at(0);
    const points = own.fleets.map((robots) => ({ robots, trips: own.where({ robots }).mean("throughput") }));
    const peak = points.reduce((best, point) => (point.trips > best.trips ? point : best));
    const last = points[points.length - 1];
    const from = first === undefined ? "" : `, first with ${fleetList([first])}`;
    const beyond =
      peak === last ? ", the most tried" : `, and is ${fixed(last.trips, 2)} with ${fixed(last.robots)}`;
    return `${NAMES[method]} locks in ${locked(own)} runs${from}. Its throughput is highest, at ${fixed(peak.trips, 2)} trips a step, with ${fixed(peak.robots)} robots${beyond}.`;
  });
  return {
    question: `What does a crowd do to ${square(width)}?`,
    paper: "It leaves jams across several intersections to future work.",
    ...(sentences.length > 0
      ? { ours: [...sentences, ...price(runs.where({ width }))].join(" "), verdict: "ours only" }
      : NO_ROWS),
  };
}

export const congestion: Writer = (runs) => ({
  method: `Each robot takes a new random job when it docks, for ${fixed(CONGESTION_STEPS)} steps. A run has locked if some robots can never move again. Throughput is the trips completed in a step, over all those steps, so runs that lock count too.`,
  findings: runs.widths.map((width) => finding(runs, width)),
  plots: runs.widths.flatMap((width) => [
    {
      name: `congestion-gridlock-${width}`,
      title: `Gridlock rate, ${square(width)}`,
      y: "% of runs that lock",
      lines: MECHANISMS.map((method) => shareLine(method, runs.where({ method, width }), "gridlock")),
    },
    {
      name: `congestion-throughput-${width}`,
      title: `Throughput, ${square(width)}`,
      y: "trips a step",
      lines: MECHANISMS.map((method) =>
        line(method, runs.where({ method, width }), "throughput", { countFailed: true, scatter: true }),
      ),
    },
  ]),
  tables: [
    byFleet("Runs that lock, and trips a step over all runs.", runs, [
      ...byMechanism("locked, ", locked),
      ...byMechanism("trips, ", meanOf("throughput", 2)),
    ]),
  ],
});
