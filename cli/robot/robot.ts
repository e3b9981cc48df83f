import { rmSync } from "node:fs";
import { stringify } from "csv-stringify/sync";
import type { RobotState } from "../../fleet/robots/robot-state.js";
import { fleetRules, robotFile, runRobot, unfinishedIn, type Drive } from "../../fleet/robots/run-robot.js";
import { figure } from "../../models/io/figure.js";
import type { Job, Simulation } from "../../models/index.js";
import { InputError, requireWhole } from "../../models/io/input-error.js";
import { warn } from "../../models/io/warn.js";
import { Breakdowns } from "../../models/simulation/breakdowns.js";
import { parseJobs } from "../../models/simulation/jobs-file.js";
import { checkJobs } from "../../models/simulation/run-lifecycle.js";
import { connectionOf, type BrokerFlags } from "../shared/broker-options.js";
import { Exit } from "../shared/exit.js";
import { loadSimulation, type RunFlags } from "../shared/run-input.js";
import { interruptible } from "../shared/signals.js";
import { withStoredPaving, type StoredFile } from "../shared/stored-paving.js";

export interface RobotFlags extends RunFlags, BrokerFlags {
  readonly id?: number[];
  readonly from?: string;
  readonly to?: string;
  readonly start?: string;
  readonly weight?: string;
  readonly owner?: string;
  readonly state: string;
  readonly lift?: boolean;
  readonly json?: boolean;
}

const MOST_IN_A_PROCESS = 1000;

/** The one job that the flags spell out, read as a row of a jobs file would be. */
function ownJob({ id = [], from, to, start, weight, owner }: RobotFlags, { network }: Simulation): Job[] {
  if (id.length !== 1 || from === undefined || to === undefined)
    throw new InputError("expected one --id with --from and --to, or else --jobs or --robots");
  const row = stringify([{ id: id[0], from, to, start, weight, owner }], {
    header: true,
    escape_formulas: true,
  });
  try {
    return parseJobs(row, network, "flags", warn);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.message.replace(/^flags, line \d+, /, "--"))
      : error;
  }
}

function resultOf({ job, t, stage, figures }: RobotState): { result: object; text: string } {
  const { arrivedAt, paid, value } = figures;
  const end = stage === "lifted" ? "lifted" : arrivedAt ? "home" : "stopped";
  const step = end === "home" ? arrivedAt : t - 1;
  const what = { home: "home at", lifted: "lifted off at", stopped: "stopped after" }[end];
  return {
    result: { id: job.id, state: end, step, value, paid },
    text: `robot ${job.id}: ${what} step ${step}; value ${figure(value)}, paid ${figure(paid)}`,
  };
}

function storedState({ state, id, layout }: RobotFlags): StoredFile<RobotFlags> | undefined {
  const old = layout === undefined ? undefined : unfinishedIn(state, id);
  return (
    old && {
      path: old.path,
      fits: async (flags, say) => fleetRules(await loadSimulation(flags, say)).digest === old.digest,
    }
  );
}

/** Runs the robots that the flags name, each on a connection of its own. */
export async function driveRobots(
  flags: RobotFlags,
  open?: (job: Job, simulation: Simulation) => Promise<Drive>,
): Promise<Exit> {
  const simulation = await loadSimulation(await withStoredPaving(flags, storedState(flags)));
  const { breakdowns = [] } = simulation;
  const isListed = flags.jobs !== undefined || flags.robots !== undefined;
  const all = isListed ? simulation.jobs : ownJob(flags, simulation);
  const rules = { ...fleetRules(simulation), isLifted: flags.lift };
  const ids = checkJobs(rules.roads, all);
  new Breakdowns(breakdowns, ids);
  const stranger = flags.id?.find((id) => !ids.has(id));
  if (stranger !== undefined) throw new InputError(`--id: there is no robot ${stranger} among the jobs`);
  const jobs = all.filter(({ id }) => flags.id?.includes(id) ?? true);
  requireWhole("number of robots in one process", jobs.length, 1, MOST_IN_A_PROCESS);

  const states = await interruptible((ending, own) => {
    const connection = connectionOf(flags, ending.signal);
    const runs = jobs.map(async (job) => {
      const openDrive = open && (() => open(job, simulation));
      return (
        await runRobot(rules, { job, breakdowns, folder: flags.state, flush: true, openDrive }, connection)
      ).state;
    });
    // If one fails, the others are stopped and waited for.
    own({ close: () => Promise.allSettled(runs) });
    return Promise.all(runs).finally(() => ending.abort());
  });
  const results = states.map(resultOf);
  const robots = results.map(({ result }) => result);
  console.log(flags.json ? JSON.stringify({ robots }) : results.map(({ text }) => text).join("\n"));
  if (states.some(({ isEnded }) => !isEnded)) {
    warn(
      "the fleet waits for a robot that stops; run the same command to go on, or add --lift once it is off the road",
    );
    return Exit.undecided;
  }
  for (const { id } of jobs) rmSync(robotFile(flags.state, id), { force: true });
  return Exit.held;
}
