// `sparcas ros`: a live run in which each robot is a ROS node, and one more node stands in for their bases.
import { launchStandIn, StandInLost } from "../../fleet/launch/stand-in.js";
import { dockedAt } from "../../fleet/ros/drive.js";
import { findRos } from "../../fleet/ros/installation.js";
import { requireBetween, tuningFor } from "../../fleet/ros/steering.js";
import { topicsOf } from "../../fleet/ros/trial-robot.js";
import { requireWhole } from "../../models/io/input-error.js";
import { printLive, runLive, type LiveFlags } from "../live/live.js";
import { reportStop } from "../live/one-machine.js";
import { Exit } from "../shared/exit.js";
import { loadRoster } from "../shared/roster-input.js";
import { interruptible } from "../shared/signals.js";
import { indent } from "../shared/table.js";
import { findingsOf, findingsText } from "./findings.js";
import type { DriveFlags } from "./options.js";

interface TrialFlags extends LiveFlags, DriveFlags {
  readonly speedup?: number;
  readonly clearance?: number;
  readonly slip?: number;
}

/** The limit is low because each robot is a process. */
const MOST_ROBOTS = 50;

const withPaperWorkspace = (flags: TrialFlags): TrialFlags =>
  (flags.layout ?? flags.grid ?? flags.laneLength) === undefined
    ? { ...flags, grid: 14, laneLength: 4 }
    : flags;

export async function runTrial(given: TrialFlags): Promise<number> {
  const flags = withPaperWorkspace(given);
  const { roster, options } = await loadRoster({ ...flags, tolerance: undefined });
  const { simulation, floor, narrowest } = roster;
  const { jobs } = simulation;
  requireWhole("number of robots in the trial", jobs.length, 1, MOST_ROBOTS);
  const tuning = tuningFor(narrowest?.metres ?? floor.stride, flags);
  const speedup = requireBetween("--speedup", flags.speedup ?? 20, 1, 100);
  const slip = requireBetween("--slip", flags.slip ?? 0, 0, 0.9);
  const clearance = requireBetween("--clearance", flags.clearance ?? floor.stride / 2, 0.001, 1000);
  const ros = await findRos(flags.master);
  // Nodes would call each other by the machine's name, which need not lead anywhere in a network namespace.
  if (!process.env.ROS_HOSTNAME && /^(localhost|127\.[\d.]+)$/.test(new URL(ros.master).hostname))
    process.env.ROS_IP ||= "127.0.0.1";

  const bases = jobs.map((job) => ({ topics: topicsOf(job), start: dockedAt(floor, job.from) }));
  const drive = { ros, tuning, floor: options };
  const outcome = await interruptible(async (ending, own) => {
    const stopStandIn = await launchStandIn({ ros, bases, speedup, slip }, ending, own);
    if (ending.signal.aborted) return reportStop("before the first step", ending.signal);
    const run = await runLive({ ...flags, processes: jobs.length, drive }, simulation, ending, own);
    return typeof run === "number" ? run : { run, observed: await stopStandIn() };
  }).catch((error: unknown) => {
    if (!(error instanceof StandInLost)) throw error;
    console.error(`stopped: ${error.message}`);
    return Exit.undecided;
  });
  if (typeof outcome === "number") return outcome;

  const { run, observed } = outcome;
  const findings = findingsOf(roster, run, observed, clearance);
  const summary = { ...run.summary, ros: findings };
  const exit = printLive({ ...run, summary }, flags);
  if (flags.json) console.error(findingsText(findings));
  else console.log(indent(findingsText(findings)));
  return findings.keptApart && findings.sameAsSimulator ? exit : Exit.failed;
}
