import type { Breakdown, Job, Network, RouteChoice, Run } from "../models/index.js";
import { InputError } from "../models/input-error.js";
import { randomJobs } from "../models/jobs.js";
import { simulate } from "../models/simulate.js";
import { readText } from "../models/text.js";
import { traceHeader } from "../models/trace.js";
import { Exit } from "./exit.js";
import { writeHeadLast } from "./files.js";
import { loadMechanism } from "./mechanism.js";
import { loadNetwork, type NetworkFlags } from "./network.js";
import { summaryText } from "./summary-text.js";
import { warn } from "./warn.js";

export interface SimulateFlags extends NetworkFlags {
  readonly robots?: number;
  readonly arrivals?: number;
  readonly jobs?: string;
  readonly steps?: number;
  readonly breakdown?: Breakdown[];
  readonly mechanism: string;
  readonly metering?: "on" | "off";
  readonly routes?: RouteChoice;
  readonly seed?: number;
  readonly trace?: string;
  readonly json?: boolean;
}

async function loadJobs(
  network: Network,
  { jobs, robots = 10, seed, arrivals }: SimulateFlags,
): Promise<Job[]> {
  if (jobs === undefined) return randomJobs(network, { robots, seed, arrivals });
  return (await import("../models/jobs-file.js")).parseJobs(readText(jobs, 100, warn), network, jobs, warn);
}

export async function simulateRun(flags: SimulateFlags): Promise<Exit> {
  const mechanism = await loadMechanism(flags.mechanism);
  const network = await loadNetwork(flags);
  if (!network) throw new InputError("expected a layout file or --grid WIDTH, such as --grid 100");
  const { steps, seed, routes, breakdown: breakdowns = [] } = flags;
  const metering = flags.metering && flags.metering === "on";
  const simulation = {
    network,
    jobs: await loadJobs(network, flags),
    mechanism,
    steps,
    seed,
    routes,
    breakdowns,
    metering,
  };

  const line = (value: unknown): string => `${JSON.stringify(value)}\n`;
  const { summary }: Run =
    flags.trace === undefined
      ? simulate(simulation)
      : writeHeadLast(
          flags.trace,
          [flags.layout, flags.jobs, flags.mechanism],
          (write) => simulate({ ...simulation, onStep: (step) => write(line(step)) }),
          (run) => line(traceHeader(network, run)),
        );
  const missed = breakdowns.length - summary.breakdowns;
  if (missed > 0)
    warn(`${missed} of the breakdowns did not happen, as the robot was not on the road by then or after`);
  console.log(flags.json ? JSON.stringify(summary) : summaryText(summary));
  return summary.gridlock ? Exit.failed : Exit.held;
}
