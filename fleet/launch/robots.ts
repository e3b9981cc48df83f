// Starts the processes of a live run, records it, and leaves none behind.
import { randomBytes } from "node:crypto";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import type { Simulation, TraceStep } from "../../models/index.js";
import { startBroker } from "../mqtt/broker.js";
import { Children } from "./children.js";
import { host } from "../mqtt/host.js";
import { Recorder } from "../robots/recorder.js";
import { listed, robotName } from "../mqtt/wire.js";
import { setUp } from "../../models/simulation/simulate.js";
import { ProgressBar } from "../../cli/shared/progress.js";
import { warn } from "../../models/io/warn.js";
import type { Driver, Task } from "../../cli/live/child.js";
import type { BrokerFlags } from "../../cli/shared/broker-options.js";
import { addUp, type Tally } from "../robots/tally.js";

export interface Staging extends BrokerFlags {
  /** A name or a file. */
  readonly mechanism: string;
  readonly folder: string;
  readonly ledger: string;
  readonly processes: number;
  /** The robots that are started elsewhere. */
  readonly remote: readonly number[];
  readonly period: number;
  /** Seconds without a step after which the run is given up. */
  readonly timeout: number;
  readonly driver?: Driver;
  readonly signal: AbortSignal;
}

export interface Recording {
  /** It is not done if the run was interrupted or given up. */
  readonly recorder: Recorder;
  readonly steps: readonly TraceStep[];
  readonly tally: Tally;
}

/** On a sound connection nothing is lost, so a retry is for restarts alone. A larger fleet takes longer to hear. */
const retryFor = (robots: number, drop: number): number => (drop > 0 ? 10 + 2 * robots : 500 + 5 * robots);

function startRoles(
  children: Children,
  simulation: Simulation,
  staging: Staging,
  connection: Task["connection"],
  tallies: Tally[],
): void {
  const { network, jobs, steps, metering, routes, breakdowns = [] } = simulation;
  const { folder, ledger, period, mechanism, driver } = staging;
  const module = createRequire(import.meta.url).resolve("#dist/cli/live/child.js");
  const start = (name: string, task: Task): void =>
    children.start(name, module, task, (result) => tallies.push(...((result as Tally[] | null) ?? [])));
  start("clock", {
    role: "clock",
    connection,
    folder,
    flush: false,
    period,
    quorum: jobs.length,
    recorded: true,
  });
  start("accountant", {
    role: "accountant",
    connection,
    ledger,
    mechanism: simulation.mechanism?.name ?? "sparcas",
  });
  const local = jobs.filter(({ id }) => !staging.remote.includes(id));
  const processes = Math.min(staging.processes, local.length);
  for (let p = 0; p < processes; p++) {
    const own = local.filter((_, i) => i % processes === p);
    start(listed(own.map(({ id }) => robotName(id))), {
      ...{ role: "robots", connection, folder, mechanism, driver, network, steps, metering, routes },
      jobs: own,
      breakdowns: breakdowns.filter(({ robot }) => own.some(({ id }) => id === robot)),
    });
  }
}

export async function demonstrate(simulation: Simulation, staging: Staging): Promise<Recording> {
  const { jobs, steps: length } = simulation;
  const { drop = 0, seed, retry = retryFor(jobs.length, drop) } = staging;
  const { site = `live-${randomBytes(6).toString("hex")}` } = staging;
  const embedded = staging.broker === undefined ? await startBroker() : undefined;
  const connection = { broker: embedded?.url ?? staging.broker ?? "", site, drop, seed, retry };
  const children = new Children(warn);
  const ending = new AbortController();
  const end = (): void => ending.abort();
  staging.signal.addEventListener("abort", end);
  if (staging.signal.aborted) end();
  const watchdog = setTimeout(end, staging.timeout * 1000 + staging.period);
  const bar = new ProgressBar();
  const steps: TraceStep[] = [];
  const tallies: Tally[] = [];
  const begun = new Set<string>();
  const onStep = (step: TraceStep): void => {
    steps.push(step);
    watchdog.refresh();
    for (const trip in step.at) begun.add(trip);
    if (length !== undefined) bar.update("steps", step.t, length);
    else bar.update("robots home", begun.size - Object.keys(step.at).length, jobs.length);
  };

  let recorder!: Recorder;
  const recording = host("recorder", { ...connection, warn, signal: ending.signal }, (port) => {
    let isFirst = true;
    // The recorder listens once it has accepted the jobs and the broker has accepted it. Only then do the rest start.
    const listen = (filters: readonly string[]): void => {
      port.listen(filters);
      if (isFirst) startRoles(children, simulation, staging, { ...connection, patient: true }, tallies);
      isFirst = false;
    };
    return (recorder = new Recorder(setUp(simulation), { ...simulation, onStep }, { ...port, listen }));
  });
  try {
    await Promise.race([recording, children.failure]);
    // Nobody stops the remote robots, so the clock stays a while for those that missed its last word.
    if (recorder.isDone && staging.remote.length > 0) await sleep(Math.min(3000, 20 * retry));
  } finally {
    end();
    clearTimeout(watchdog);
    bar.stop();
    await children.stop();
    await recording.catch(() => undefined);
    await embedded?.close();
  }
  return { recorder, steps, tally: addUp(tallies) };
}
