import { placedFleet } from "../../models/as-built/fleet/starting-fleet.js";
import type { BuiltFloor } from "../../models/as-built/floor/floor.js";
import { NoOrderError } from "../../models/as-built/simulation/no-order.js";
import type { TrafficRule } from "../../models/as-built/simulation/setup.js";
import { simulateAsBuilt } from "../../models/as-built/simulation/simulate.js";
import type { BuiltSummary } from "../../models/as-built/control/summary.js";
import type { Task } from "../../models/experiments/design.js";
import type { Row } from "../../models/experiments/row.js";
import { SITE_RUN } from "../../models/experiments/sites.js";
import { UndoneJobs } from "../../models/experiments/undone-jobs.js";
import { BuiltTraceChecker } from "../../properties/as-built/trace-checker.js";

/** The columns of the owners A and B. */
function ownerColumns({ owners = [] }: BuiltSummary, undone: UndoneJobs): Partial<Row> {
  const columns = owners
    .filter(({ owner }) => owner === "A" || owner === "B")
    .flatMap(({ owner, arrived, cost }) => [
      [`arrived${owner}`, arrived],
      [`cost${owner}`, cost ?? undefined],
      [`undone${owner}`, arrived > 0 ? undone.weightedDelay(owner) / arrived : undefined],
    ]);
  return Object.fromEntries(columns) as Partial<Row>;
}

/** One run on a site as built, judged by the trace checker. */
export function measureSite(floor: BuiltFloor, task: Task): Row {
  const { method, robots, seed, owners, liar, scale = 1 } = task;
  const { steps, dwell } = SITE_RUN;
  let checker!: BuiltTraceChecker;
  let undone!: UndoneJobs;
  let summary;
  try {
    ({ summary } = simulateAsBuilt({
      floor,
      robots,
      steps,
      dwell,
      seed,
      traffic: method as TrafficRule,
      owners: owners?.split(","),
      weightScales: new Map(liar === undefined ? [] : [[liar, scale]]),
      onHeader: (header) => {
        // The checker takes what a file would hold.
        checker = new BuiltTraceChecker(JSON.parse(JSON.stringify(header)));
        undone = new UndoneJobs(floor, header.robots);
      },
      onStep: (step) => {
        checker.step(step);
        undone.step(step);
      },
    }));
  } catch (error) {
    if (error instanceof NoOrderError) return { ...task, outcome: "no-order" };
    throw error;
  }
  const verdict = checker.verdict();
  const { arrived, gridlock, makespan, longestDelay, classes, weightedDelay, paid, rebated } = summary;
  // A deadlocked run ends early, so the checker must report the deadlock, and at most the missing steps besides.
  const faults = verdict.violations.map(({ rule }) => rule).join();
  const isSound = (gridlock ? /^deadlock(,steps)?$/.test(faults) : verdict.ok) && verdict.arrived === arrived;
  const delayOf = (name: string): number | undefined =>
    classes.find((it) => it.class === name)?.meanDelay ?? undefined;
  return {
    ...task,
    outcome: !isSound ? "rejected" : gridlock ? "gridlock" : "done",
    arrived,
    makespan,
    longestDelay,
    throughput: arrived / steps,
    meanTravel: summary.meanTravel ?? undefined,
    meanShortest: summary.meanShortest ?? undefined,
    stations: new Set(placedFleet({ floor, robots }).stations.flat()).size,
    weightedDelay: weightedDelay ?? undefined,
    economyDelay: delayOf("economy"),
    regularDelay: delayOf("regular"),
    premiumDelay: delayOf("premium"),
    cost: weightedDelay === null ? undefined : weightedDelay + (paid - rebated) / arrived,
    ...ownerColumns(summary, undone),
  };
}
