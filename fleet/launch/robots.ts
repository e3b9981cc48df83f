// A run in which the robots hold the auctions, and this process records it.
import { setTimeout as sleep } from "node:timers/promises";
import type { TraceStep } from "../../models/results/trace.js";
import { setUpLive, type Simulation } from "../../models/simulation/setup.js";
import { host } from "../mqtt/host.js";
import { listed, robotName } from "../mqtt/wire.js";
import { Recorder } from "../robots/recorder.js";
import { addUp, type Measurements } from "../robots/measurements.js";
import type { TrialDrive } from "../ros/trial-robot.js";
import { dealt, launch, type LaunchOptions } from "./launch.js";
import type { Role } from "./roles.js";

export interface RobotsOptions extends LaunchOptions {
  /** The robots that are started elsewhere. */
  readonly remote?: readonly number[];
  readonly period?: number;
  readonly drive?: TrialDrive;
}

export interface RecordedRun {
  /** It is not done if the run was interrupted or given up. */
  readonly recorder: Recorder;
  readonly steps: readonly TraceStep[];
  readonly measured: Measurements;
}

/** Milliseconds between retries. Without `drop` only a restart loses messages, so the wait is long. It grows with the fleet. */
const retryFor = (robots: number, drop = 0): number => (drop > 0 ? 10 + 2 * robots : 500 + 5 * robots);

function rolesOf(simulation: Simulation, options: RobotsOptions): [string, Role][] {
  const { folder, mechanism, drive, processes = 10, remote = [], period = 0 } = options;
  const local = simulation.jobs.filter(({ id }) => !remote.includes(id));
  return [
    ["clock", { clock: { folder, flush: false, period, quorum: simulation.jobs.length, recorded: true } }],
    ...dealt(local, processes).map((jobs): [string, Role] => [
      listed(jobs.map(({ id }) => robotName(id))),
      { robots: { simulation: { ...simulation, mechanism, jobs }, folder, drive } },
    ]),
  ];
}

export async function launchRobots(simulation: Simulation, options: RobotsOptions): Promise<RecordedRun> {
  const { jobs, steps: length } = simulation;
  const { retry = retryFor(jobs.length, options.drop), remote = [], period = 0 } = options;
  const run = { ...options, retry, timeout: options.timeout + period / 1000 };
  const steps: TraceStep[] = [];
  const perRobot: Measurements[] = [];
  const recorder = await launch(simulation, run, async ({ connection, start, advance }) => {
    const begun = new Set<string>();
    const onStep = (step: TraceStep): void => {
      steps.push(step);
      for (const trip in step.at) begun.add(trip);
      if (length !== undefined) advance("steps", step.t, length);
      else advance("robots home", begun.size - Object.keys(step.at).length, jobs.length);
    };
    const { machine } = await host("recorder", connection, (port) => {
      // The recorder listens once it has accepted the jobs and the broker has accepted it. Only then do the rest start.
      const listen = (filters: readonly string[]): void => {
        port.listen(filters);
        for (const result of start<Measurements[] | undefined>(rolesOf(simulation, options)))
          void result.then((more = []) => perRobot.push(...more));
      };
      return new Recorder(setUpLive(simulation), { ...simulation, onStep }, { ...port, listen });
    });
    // This process cannot stop remote robots, so the clock stays up to repeat the end of the run to any that missed it.
    if (machine.isDone && remote.length > 0) await sleep(Math.min(3000, 20 * retry));
    return machine;
  });
  return { recorder, steps, measured: addUp(perRobot) };
}
