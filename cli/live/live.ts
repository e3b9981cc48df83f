import type { HeldAuction, Run, Simulation, TraceStep } from "../../models/index.js";
import { InputError, requireSeconds, requireWhole } from "../../models/io/input-error.js";
import { auditLedger, type Audit } from "../../fleet/accounting/audit.js";
import { MOST_ON_A_LANE } from "../../fleet/robots/messages.js";
import { checkOwner } from "../../fleet/robots/run-robot.js";
import { traceHeader } from "../../models/results/trace.js";
import { checkTrace, type TraceVerdict } from "../../properties/network/trace-checker.js";
import { Exit } from "../shared/exit.js";
import { checkOutputs } from "../shared/files.js";
import { loadSimulation, type RunFlags } from "../shared/run-input.js";
import {
  checkRunOutputs,
  printSummary,
  warnOfMissedBreakdowns,
  writeRun,
  type OutputFlags,
} from "../simulate/run-output.js";
import { figure } from "../shared/table.js";
import { auditText } from "../audit/audit.js";
import type { Driver } from "./child.js";
import { interruption } from "./connection.js";
import { demonstrate, type Recording } from "../../fleet/launch/robots.js";
import { MOST_PROCESSES, printVerdicts, requireFresh, stoppedExit, withRunFolder } from "./one-machine.js";
import type { BrokerFlags } from "../shared/broker-options.js";
import type { Tally } from "../../fleet/robots/tally.js";

export interface LiveFlags extends RunFlags, OutputFlags, BrokerFlags {
  readonly ledger?: string;
  readonly state?: string;
  readonly processes?: number;
  readonly remote?: number[];
  readonly period?: number;
  readonly timeout?: number;
}

export interface LiveRun extends Run {
  readonly steps: readonly TraceStep[];
  readonly check: TraceVerdict;
  readonly audit: Audit;
  /** The robots whose own count of their payments is not the ledger's. */
  readonly disagreeing: readonly number[];
  readonly tally: Tally;
}

/** Each robot has a connection to the broker, and the embedded one has a socket for each. */
const MOST_ROBOTS = 1000;

function checkFlags(flags: LiveFlags, { network, jobs }: Simulation): void {
  const { ledger, remote = [], broker, site } = flags;
  requireWhole("number of robots on a live run", jobs.length, 1, MOST_ROBOTS);
  requireWhole("--processes", flags.processes ?? 1, 1, MOST_PROCESSES);
  requireSeconds("--timeout", flags.timeout ?? 1);
  jobs.forEach(checkOwner);
  if (jobs.length > MOST_ON_A_LANE && network.lanes.some(({ cells }) => cells.length > MOST_ON_A_LANE))
    throw new InputError(
      `a live run allows ${MOST_ON_A_LANE} robots on a lane, and here one could hold more`,
    );
  const stranger = remote.find((id) => !jobs.some((job) => job.id === id));
  if (stranger !== undefined) throw new InputError(`--remote: there is no robot ${stranger}`);
  if (remote.length > 0 && (broker === undefined || site === undefined))
    throw new InputError("--remote needs --broker and --site, for the other robots to find the run");
  checkOutputs([ledger, flags.trace, flags.itf, flags.html], [flags.layout, flags.jobs, flags.mechanism]);
  requireFresh(flags);
}

/** Audits the ledger, writes the outputs and checks the trace. */
async function conclude(
  flags: LiveFlags,
  simulation: Simulation,
  ledger: string,
  recording: Recording,
): Promise<LiveRun> {
  const { recorder, steps, tally } = recording;
  const { network, mechanism } = simulation;
  const auctions = steps.map((): HeldAuction[] => []);
  const audit = await auditLedger(ledger, {
    mechanism,
    onAuction: (held) => auctions[held.t - 1]?.push(held),
  });
  const { disagreeing, ...run } = recorder.result(audit);
  writeRun(flags, network, ({ onStep, onAuction }) => {
    for (const step of steps) {
      for (const held of auctions[step.t - 1].sort((a, b) => a.ring - b.ring)) onAuction?.(held);
      onStep?.(step);
    }
    return run;
  });
  return {
    ...run,
    steps,
    audit,
    disagreeing,
    tally,
    check: checkTrace([traceHeader(network, run), ...steps]),
  };
}

/** Makes the run and writes its files. If it is interrupted or given up, it says why and returns the exit code. */
export async function runLive(
  flags: LiveFlags,
  driver?: Driver,
  given: { simulation?: Simulation; ending?: AbortController } = {},
): Promise<LiveRun | number> {
  const simulation = given.simulation ?? (await loadSimulation(flags));
  checkRunOutputs(flags, simulation);
  checkFlags(flags, simulation);
  const signal = interruption(given.ending);
  const { processes = 10, remote = [], period = 0, timeout = 60 } = flags;
  return withRunFolder(flags, async (folder, ledger) => {
    const staging = { ...flags, folder, ledger, processes, remote, period, timeout, driver, signal };
    const recording = await demonstrate(simulation, staging);
    const { steps, recorder } = recording;
    if (recorder.isDone) return await conclude(flags, simulation, ledger, recording);
    if (signal.reason instanceof Error) throw signal.reason;
    const why = signal.aborted ? "interrupted" : `no step for ${timeout} s, waiting for ${recorder.silent}`;
    console.error(`stopped after step ${steps.length}: ${why}`);
    return stoppedExit(signal);
  });
}

/** Prints the summary as `simulate` does, and then the verdicts, which with `--json` go to standard error. */
export function printLive({ summary, check, audit, disagreeing, tally }: LiveRun, flags: LiveFlags): Exit {
  warnOfMissedBreakdowns(summary, flags);
  const exit = printSummary(summary, flags);
  const breaches = check.violations.map(({ step, message }) => `\n  step ${step}: ${message}`).join("");
  const each = (count: number): string => figure(count / Math.max(1, tally.steps), 1);
  const lines = [
    `trace check   ${check.ok ? "passed" : `failed${breaches || `: ${check.unfinished.length} never got home`}`}`,
    `audit         ${auditText(audit)}`,
    ...disagreeing.map((id) => `audit         failed: robot ${id} counts other payments than the ledger`),
    `messages      ${each(tally.sent)} sent and ${each(tally.received)} received per robot and step; the largest had ${figure(tally.largest)} bytes`,
  ];
  printVerdicts(lines, flags.json);
  return check.ok && audit.ok && disagreeing.length === 0 ? exit : Exit.failed;
}

export async function liveRun(flags: LiveFlags): Promise<number> {
  const run = await runLive(flags);
  return typeof run === "number" ? run : printLive(run, flags);
}
