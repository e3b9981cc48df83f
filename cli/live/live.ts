import { auditLedger, type Audit } from "../../fleet/accounting/audit.js";
import { launchRobots, type RecordedRun, type RobotsOptions } from "../../fleet/launch/robots.js";
import { MOST_ON_A_LANE } from "../../fleet/robots/messages.js";
import { checkPeriod } from "../../fleet/robots/run-clock.js";
import { checkOwner } from "../../fleet/robots/run-robot.js";
import type { Measurements } from "../../fleet/robots/measurements.js";
import { figure } from "../../models/io/figure.js";
import type { HeldAuction, Run, Simulation, TraceStep } from "../../models/index.js";
import { InputError, requireWhole } from "../../models/io/input-error.js";
import type { Own } from "../../models/io/scope.js";
import { traceHeader } from "../../models/results/trace.js";
import { checkTrace } from "../../properties/check-trace.js";
import type { TraceVerdict } from "../../properties/report/trace-verdict.js";
import { auditText } from "../audit/audit.js";
import type { BrokerFlags } from "../shared/broker-options.js";
import { Exit } from "../shared/exit.js";
import { loadSimulation, type RunFlags } from "../shared/run-input.js";
import { interruptible } from "../shared/signals.js";
import { printSummary, warnOfMissedBreakdowns } from "../simulate/print-summary.js";
import { checkRunOutputs, writeRun, type OutputFlags } from "../simulate/run-output.js";
import { launchOptions, printVerdicts, reportStop } from "./one-machine.js";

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
  readonly measured: Measurements;
}

/** Each robot has a connection to the broker, and the embedded one has a socket for each. */
const MOST_ROBOTS = 1000;

function checkFlags(flags: LiveFlags, { network, jobs }: Simulation): void {
  const { remote = [], broker, site } = flags;
  requireWhole("number of robots on a live run", jobs.length, 1, MOST_ROBOTS);
  checkPeriod(flags.period ?? 0);
  jobs.forEach(checkOwner);
  if (jobs.length > MOST_ON_A_LANE && network.lanes.some(({ cells }) => cells.length > MOST_ON_A_LANE))
    throw new InputError(
      `a live run allows ${MOST_ON_A_LANE} robots on a lane, and here one could hold more`,
    );
  const stranger = remote.find((id) => !jobs.some((job) => job.id === id));
  if (stranger !== undefined) throw new InputError(`--remote: there is no robot ${stranger}`);
  if (remote.length > 0 && (broker === undefined || site === undefined))
    throw new InputError("--remote needs --broker and --site, for the other robots to find the run");
}

/** Audits the ledger, writes the outputs and checks the trace. */
function conclude(
  flags: LiveFlags,
  simulation: Simulation,
  ledger: string,
  { recorder, steps, measured }: RecordedRun,
): LiveRun {
  const { network, mechanism } = simulation;
  const auctions = steps.map((): HeldAuction[] => []);
  const audit = auditLedger(ledger, {
    mechanism,
    onAuction: (held) => auctions[held.t - 1]?.push(held),
  });
  const { disagreeing, ...run } = recorder.result(audit);
  writeRun({ ...flags, breakdown: [...(simulation.breakdowns ?? [])] }, network, ({ onStep, onAuction }) => {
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
    measured,
    check: checkTrace([traceHeader(network, run), ...steps]),
  };
}

/** Makes the run and writes its files. If it is interrupted or given up, it says why and returns the exit code. */
export async function runLive(
  flags: LiveFlags & Pick<RobotsOptions, "drive">,
  simulation: Simulation,
  ending: AbortController,
  own: Own,
): Promise<LiveRun | number> {
  checkRunOutputs(flags, simulation, flags.ledger);
  checkFlags(flags, simulation);
  const options = { ...flags, ...launchOptions(flags, ending, own) };
  const recorded = await launchRobots(simulation, options).finally(() => options.bar.stop());
  const { steps, recorder } = recorded;
  if (recorder.isDone) return conclude(flags, simulation, options.ledger, recorded);
  const silence = `no step for ${options.timeout} s, waiting for ${recorder.silent}`;
  return reportStop(`after step ${steps.length}`, ending.signal, silence);
}

/** Prints the summary as `simulate` does, and then the verdicts, which with `--json` go to standard error. */
export function printLive({ summary, check, audit, disagreeing, measured }: LiveRun, flags: LiveFlags): Exit {
  warnOfMissedBreakdowns(summary, flags);
  const exit = printSummary(summary, flags);
  const breaches = check.violations.map(({ step, message }) => `\n  step ${step}: ${message}`).join("");
  const each = (count: number): string => figure(count / Math.max(1, measured.steps), 1);
  const lines = [
    `trace check   ${check.ok ? "passed" : `failed${breaches || `: ${check.unfinished.length} never got home`}`}`,
    `audit         ${auditText(audit)}`,
    ...disagreeing.map((id) => `audit         failed: robot ${id} counts other payments than the ledger`),
    `messages      ${each(measured.sent)} sent and ${each(measured.received)} received per robot and step; the largest had ${figure(measured.largest)} bytes`,
  ];
  printVerdicts(lines, flags.json);
  return check.ok && audit.ok && disagreeing.length === 0 ? exit : Exit.failed;
}

export async function liveRun(flags: LiveFlags): Promise<number> {
  const simulation = await loadSimulation(flags);
  const run = await interruptible((ending, own) => runLive(flags, simulation, ending, own));
  return typeof run === "number" ? run : printLive(run, flags);
}
