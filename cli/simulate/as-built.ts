import { setFlagsFromString } from "node:v8";
import { placedFleet } from "../../models/as-built/robots/starting-fleet.js";
import { NoOrderError } from "../../models/as-built/simulation/no-order.js";
import type { Closure, TrafficRule } from "../../models/as-built/simulation/setup.js";
import { simulateAsBuilt } from "../../models/as-built/simulation/simulate.js";
import { counted } from "../../models/io/figure.js";
import { InputError } from "../../models/io/input-error.js";
import { isModulePath } from "../../models/io/module-path.js";
import { visible, warn } from "../../models/io/warn.js";
import { nodeFinder, readRobotJobs } from "../../models/layouts/robot-jobs.js";
import { loadRule } from "../../models/mechanism-by-name.js";
import { durationSteps, loadDemand, SHIFT_SECONDS, warmUpSteps } from "../shared/demand-input.js";
import type { DemandFlags } from "../shared/demand-options.js";
import { Exit } from "../shared/exit.js";
import type { AsBuiltFlags, LoadedFloor } from "../shared/floor-input.js";
import { breakdownsOf, readJobsText, type RunFlags } from "../shared/run-input.js";
import type { TrafficFlags } from "../shared/traffic-options.js";
import { builtSummaryText } from "./as-built-text.js";
import { baselineText, compareWith } from "./baseline.js";
import { writeBuiltRun } from "./built-output.js";
import { warnOfMissedBreakdowns } from "./print-summary.js";
import { loadSiteOrProblem } from "./problem-input.js";
import type { OutputFlags } from "./run-output.js";

export interface CloseFlag {
  /** Two names with a comma between them. The names may have commas too. */
  readonly ends: string;
  readonly at: number;
  readonly steps: number;
}

export interface SimulateAsBuiltFlags extends RunFlags, AsBuiltFlags, OutputFlags, TrafficFlags, DemandFlags {
  readonly baseline?: TrafficRule;
  readonly owners?: readonly string[];
  readonly dwell?: number;
  readonly late?: number;
  /** In seconds. */
  readonly duration?: number;
  readonly ahead?: number;
  readonly close?: readonly CloseFlag[];
}

function stepsOf(
  { steps, duration, demand }: SimulateAsBuiltFlags,
  { floor }: LoadedFloor,
): number | undefined {
  const seconds = duration ?? (demand !== undefined && steps === undefined ? SHIFT_SECONDS : undefined);
  return seconds === undefined ? steps : durationSteps(floor, seconds);
}

function closuresOf(site: LoadedFloor, closes: readonly CloseFlag[]): Closure[] {
  const find = closes.length > 0 ? nodeFinder(site) : () => [];
  const nodeOf = (name: string): number => {
    const nodes = find(name.trim(), "--close");
    if (nodes.length === 1) return nodes[0];
    throw new InputError(`--close: the station ${name} has several nodes; name one of them`);
  };
  return closes.map(({ ends, at, steps }) => {
    let firstError: unknown;
    for (const { index } of ends.matchAll(/,/g))
      try {
        return { from: nodeOf(ends.slice(0, index)), to: nodeOf(ends.slice(index + 1)), at, steps };
      } catch (error) {
        firstError ??= error;
      }
    throw firstError;
  });
}

const tasksText = (done: number): string =>
  `${counted(done, "task")} of the problem done; each square that a task visits counts as one job`;

export async function simulateSite(flags: SimulateAsBuiltFlags): Promise<Exit> {
  // Discarded routes reach V8's old space, which by default may grow to several times the live heap before it is
  // collected. Without this flag, 100 robots on a warehouse map peak at 310 MB, and with it at 195 MB.
  setFlagsFromString("--heap-growing-percent=50");
  const { site, problem } = await loadSiteOrProblem(flags);
  const { robots, ahead, dwell, traffic = "auction", price, seed, late, close = [] } = flags;
  const rule = isModulePath(traffic) ? await loadRule(traffic) : undefined;
  const jobs =
    flags.jobs === undefined ? undefined : readRobotJobs(readJobsText(flags.jobs), site, flags.jobs, warn);
  const demand = flags.demand === undefined ? undefined : loadDemand(flags.demand, site, flags);
  const steps = stepsOf(flags, site);
  const closures = closuresOf(site, close);
  try {
    const simulation = {
      floor: site.floor,
      robots: problem ? undefined : robots,
      problem,
      jobs,
      demand,
      steps,
      warmUp: flags.warmUp && warmUpSteps(site.floor, flags.warmUp, steps as number),
      ahead,
      dwell,
      owners: flags.owners?.map((name) => name.normalize("NFC")),
      traffic: rule ? undefined : (traffic as TrafficRule),
      rule,
      price,
      seed,
      late,
      breakdowns: breakdownsOf(
        flags,
        jobs && flags.breakdown && placedFleet({ floor: site.floor, jobs }).robots,
      ),
      closures,
    };
    const hasOwners = [...(jobs ?? demand ?? []), ...(site.floor.vehicles ?? [])].some(
      ({ owner }) => owner !== undefined,
    );
    if (flags.baseline && !flags.owners && !hasOwners)
      throw new InputError(
        "--baseline compares owners; name them with --owners, or in the jobs or demand file",
      );
    let tasksDone: number | undefined;
    const summary = writeBuiltRun(flags, site.up, (watchers) => {
      const run = simulateAsBuilt({ ...simulation, ...watchers, onWarning: warn });
      ({ tasksDone } = run);
      return run.summary;
    });
    const baseline = flags.baseline && compareWith(flags.baseline, simulation, summary);
    warnOfMissedBreakdowns(summary, flags);
    const parts = [
      builtSummaryText(summary, site.floor),
      ...(tasksDone === undefined ? [] : [tasksText(tasksDone)]),
      ...(baseline ? [baselineText(baseline, summary)] : []),
    ];
    console.log(flags.json ? JSON.stringify({ ...summary, tasksDone, baseline }) : parts.join("\n\n"));
    return summary.gridlock ? Exit.failed : Exit.held;
  } catch (error) {
    if (!(error instanceof NoOrderError)) throw error;
    console.error(`error: ${visible(error.message)}`);
    return Exit.undecided;
  }
}
