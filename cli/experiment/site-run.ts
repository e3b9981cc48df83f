import type { BuiltFloor } from "../../models/as-built/floor/floor.js";
import { chooseParking } from "../../models/as-built/floor/parking.js";
import { NoOrderError } from "../../models/as-built/simulation/no-order.js";
import type { TrafficRule } from "../../models/as-built/simulation/setup.js";
import type { Task } from "../../models/experiments/design.js";
import type { Row } from "../../models/experiments/row.js";
import { SITE_RUN } from "../../models/experiments/sites.js";
import { checkedRun } from "../../properties/floor/checked-run.js";

/** One run on a site as built, judged by the trace checker. */
export function measureSite(floor: BuiltFloor, task: Task): Row {
  const { method, robots, seed } = task;
  const { steps, dwell } = SITE_RUN;
  let run;
  try {
    run = checkedRun({ floor, robots, steps, dwell, seed, traffic: method as TrafficRule });
  } catch (error) {
    if (error instanceof NoOrderError) return { ...task, outcome: "no-order" };
    throw error;
  }
  const { summary, verdict } = run;
  const { arrived, gridlock, makespan, longestDelay, classes } = summary;
  // A run that locks ends early, and the checker must have seen both.
  const faults = verdict.violations.map(({ rule }) => rule).join();
  const isSound = (gridlock ? /^deadlock(,steps)?$/.test(faults) : verdict.ok) && verdict.arrived === arrived;
  const delayOf = (name: string): number | undefined =>
    classes.find((it) => it.class === name)?.meanDelay ?? undefined;
  return {
    ...task,
    outcome: !isSound ? "rejected" : gridlock ? "gridlock" : "done",
    ...{ arrived, makespan, longestDelay, throughput: arrived / steps },
    meanTravel: summary.meanTravel ?? undefined,
    meanShortest: summary.meanShortest ?? undefined,
    stations: new Set(chooseParking(floor, robots).stations.flat()).size,
    weightedDelay: summary.weightedDelay ?? undefined,
    economyDelay: delayOf("economy"),
    regularDelay: delayOf("regular"),
    premiumDelay: delayOf("premium"),
  };
}
