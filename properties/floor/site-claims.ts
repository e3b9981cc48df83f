// The claims about one floor. With the kernel's two, they say for how many robots every job is sure to get done.
import { counted } from "../../models/io/figure.js";
import { placeLabel, type BuiltFloor } from "../../models/as-built/floor/floor.js";
import type { Parking } from "../../models/as-built/floor/parking.js";
import { NoOrderError } from "../../models/as-built/simulation/no-order.js";
import type { BuiltSimulation } from "../../models/as-built/simulation/setup.js";
import { InputError } from "../../models/io/input-error.js";
import { type ClaimReport } from "../report/report.js";
import { checkedRun } from "./checked-run.js";
import { parkingFault } from "./parking-check.js";

/** Larger fleets take too long to simulate several times. */
const MOST_SIMULATED = 50;
const [STEPS, DWELL, LATE] = [300, 2, 0.2];

/** Decided by a complete search of the floor, so it needs no solver. */
export function parkingClaim(floor: BuiltFloor, parking: Pick<Parking, "spare" | "stations">): ClaimReport {
  const claim = {
    name: "as-built-parking",
    sentence:
      "With a robot on every parking place, each has a way past the others to every station of its fleet, and back.",
  };
  const places = counted(parking.spare.flat().length, "parking place");
  const stations = counted(new Set(parking.stations.flat()).size, "station");
  const scope = `this floor's ${places} and ${stations}, by a complete search for each way`;
  const fault = parkingFault(floor, parking);
  if (!fault) return { ...claim, verdict: "proved", scope, covers: { slots: "any" } };
  const cause =
    fault.station === undefined
      ? "is in conflict with another"
      : `has no way to ${placeLabel(floor, fault.station)} and back`;
  const explanation = `The robot parked at ${placeLabel(floor, fault.place)} ${cause}.`;
  return { ...claim, verdict: "refuted", scope, counterexample: { explanation } };
}

export interface TrialOptions {
  readonly runs: number;
  readonly seed: number;
  /** No run starts after this time, by `performance.now()`. */
  readonly deadline?: number;
}

/** The jobs that a run got done, or why it failed. */
function trial(simulation: BuiltSimulation): { jobs: number; contested: boolean } | string {
  try {
    const { summary, verdict } = checkedRun(simulation);
    if (verdict.ok) return { jobs: summary.arrived, contested: summary.auctions > 0 };
    return verdict.violations.at(0)?.message ?? "some jobs were left undone";
  } catch (error) {
    if (error instanceof NoOrderError || error instanceof InputError) return error.message;
    throw error;
  }
}

/** Runs the planner on the floor: in turn with endless jobs, and with one job each, after which robots stand about. */
export function planningClaim(floor: BuiltFloor, fleet: number, options: TrialOptions): ClaimReport {
  const { runs, seed: first, deadline = Infinity } = options;
  const claim = {
    name: "as-built-jobs-done",
    sentence:
      "The planner finds a route for every job between the stations, and moves idle robots out of its way.",
  };
  const robots = Math.min(fleet, MOST_SIMULATED);
  const sampled = { runs: 0, contested: 0 };
  let jobs = 0;
  for (; sampled.runs < runs && performance.now() < deadline; sampled.runs++) {
    const [seed, steps] = [(first + sampled.runs) % 2 ** 32, sampled.runs % 2 === 0 ? STEPS : undefined];
    const result = trial({ floor, robots, steps, seed, dwell: DWELL, late: LATE });
    if (typeof result === "string") {
      const flags = `--robots ${robots}${steps ? ` --steps ${steps}` : ""} --dwell ${DWELL} --late ${LATE} --seed ${seed}`;
      const explanation = `With simulate --as-built ${flags}: ${result}.`;
      return {
        ...claim,
        verdict: "refuted",
        scope: "by a run on this floor",
        counterexample: { explanation },
      };
    }
    jobs += result.jobs;
    sampled.contested += Number(result.contested);
  }
  if (sampled.runs < runs)
    return {
      ...claim,
      verdict: "undecided",
      scope: `the time limit came after ${counted(sampled.runs, "run")}`,
    };
  const scope = `${counted(runs, "run")} on this floor with ${counted(robots, "robot")} and a fifth of the moves late, in which ${counted(jobs, "job")} got done; each trace passed the checker`;
  return { ...claim, verdict: "tested", scope, sampled };
}
