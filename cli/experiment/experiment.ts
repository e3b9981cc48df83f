import { existsSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";
import {
  ALL_EXPERIMENTS,
  checkSettings,
  DEFAULT,
  EXPERIMENTS,
  FULL,
  keyOf,
} from "../../models/experiments/design.js";
import type { Experiment, Settings, Task } from "../../models/experiments/design.js";
import type { Row } from "../../models/experiments/row.js";
import type { ExperimentSite } from "../../models/experiments/sites.js";
import { InputError, requireWhole } from "../../models/io/input-error.js";
import { warn } from "../../models/io/warn.js";
import { Exit } from "../shared/exit.js";
import { makeFolder } from "../../models/io/folders.js";
import { journalFolder, journalWriter, readJournal } from "./journal.js";
import { OUTPUTS, writeOutputs } from "./outputs.js";
import { reportJson, reportText } from "./report-text.js";
import { plannedTasks, reportOf, type Report } from "./report.js";
import { withRunner, type Run } from "./runner.js";
import { exampleSite, loadSites, SHARED_FLAGS, type SharedSiteFlags } from "./site-input.js";

interface ExperimentFlags extends Partial<Settings>, SharedSiteFlags {
  readonly name: string;
  readonly out: string;
  readonly site?: readonly string[];
  readonly full?: boolean;
  readonly shard?: { readonly index: number; readonly count: number };
  readonly workers?: number;
  readonly json?: boolean;
}

function experimentsOf(flags: ExperimentFlags): readonly Experiment[] {
  const { name, site, grid } = flags;
  const stray = SHARED_FLAGS.find((key) => flags[key] !== undefined)
    ?.replace(/[A-Z]/g, "-$&")
    .toLowerCase();
  if (stray && name !== "as-built" && !site)
    throw new InputError(`--${stray} goes with as-built, or with all and a --site`);
  if (name === "all") return site ? ALL_EXPERIMENTS : EXPERIMENTS;
  const named = ALL_EXPERIMENTS.filter((experiment) => name === experiment);
  if (name === "as-built" && grid) throw new InputError("--grid does not go with as-built; give --site");
  if (name !== "as-built" && site) throw new InputError("--site goes with as-built or all");
  if (named.length > 0) return named;
  throw new InputError(
    `unknown experiment ${JSON.stringify(name)}; expected ${ALL_EXPERIMENTS.join(", ")} or all`,
  );
}

function settingsOf(flags: ExperimentFlags): Settings {
  const { runs, seed, timeout, memory, robots, grid } = { ...(flags.full ? FULL : DEFAULT), ...flags };
  const settings = { runs, seed, timeout, memory, robots, grid };
  checkSettings(settings);
  return settings;
}

/** The memory that a thread needs beyond a search's own tables: for a network, a trace and garbage. */
const SPARE_MEGABYTES = 4096;

/** Makes the runs, and records each. */
function record(
  tasks: readonly Task[],
  out: string,
  settings: Settings,
  sites: readonly ExperimentSite[],
  workers: number,
): Promise<unknown> {
  const write = journalWriter(out, settings, Math.min(workers, tasks.length));
  const threads = {
    module: "#dist/cli/experiment/worker.js",
    workers,
    workerData: { settings, sites },
    resourceLimits: { maxOldGenerationSizeMb: settings.memory + SPARE_MEGABYTES },
  };
  return withRunner(threads, (run: Run<Task, Row>) =>
    Promise.all(tasks.map(async (task) => write(await run(task)))),
  );
}

/** Writes the files from all the rows in the folder. */
function publish(
  out: string,
  experiments: readonly Experiment[],
  settings: Settings,
  sites: readonly ExperimentSite[],
): Report {
  const current = (): Report => reportOf(experiments, settings, readJournal(out, settings), sites);
  const report = current();
  writeOutputs(out, report);
  // If the last shard has ended meanwhile, this shard must not leave files of fewer rows in place of the complete ones.
  return report.missing > 0 && current().missing === 0 ? publish(out, experiments, settings, sites) : report;
}

export async function runExperiment(flags: ExperimentFlags): Promise<Exit> {
  const { out, shard = { index: 1, count: 1 }, workers = availableParallelism() } = flags;
  const experiments = experimentsOf(flags);
  const settings = settingsOf(flags);
  requireWhole("shard count", shard.count, 1, 1_000_000);
  requireWhole("shard index", shard.index, 1, shard.count);
  requireWhole("--workers", workers, 1, 1024);
  if (out === "") throw new InputError("--out: expected the name of a folder");
  const foreign = OUTPUTS.map((file) => join(out, file)).find(existsSync);
  if (foreign && !existsSync(journalFolder(out)))
    throw new InputError(
      `cannot write ${foreign}: it exists, with no journal beside it; choose another --out`,
    );

  const sites = experiments.includes("as-built")
    ? await loadSites(flags.site ?? [exampleSite()], settings.robots, flags)
    : [];
  const tasksOf = (experiment: Experiment): Task[] => plannedTasks(experiment, settings, sites);
  const held = readJournal(out, settings).rows;
  const designed = new Set(EXPERIMENTS.flatMap(tasksOf).map(keyOf));
  // One folder may hold the runs of several sites, so a row of another site gets no warning.
  const strays = [...held].flatMap(([key, { site }]) => (designed.has(key) || site !== undefined ? [] : key));
  if (strays.length > 0)
    warn(
      `${journalFolder(out)}: rows that these settings do not ask for are counted too: ${strays.length}, such as "${strays[0]}"`,
    );
  const share = experiments.flatMap(tasksOf).filter((_, i) => i % shard.count === shard.index - 1);
  const tasks = share.filter((task) => !held.has(keyOf(task)));
  makeFolder(journalFolder(out));
  if (tasks.length < share.length)
    console.error(`${share.length - tasks.length} of ${share.length} runs are in ${out} already`);
  if (
    workers * settings.memory * 2 ** 20 > totalmem() &&
    tasks.some(({ method }) => method.endsWith("m-star"))
  )
    warn(`${workers} searches of ${settings.memory} MB may not fit in memory; lower --workers or --memory`);
  if (tasks.length > 0) await record(tasks, out, settings, sites, workers);

  const report = publish(out, experiments, settings, sites);
  console.log(flags.json ? JSON.stringify(reportJson(report, out)) : reportText(report, experiments, out));
  const made = new Set(report.rows.map(keyOf));
  const left = share.filter((task) => !made.has(keyOf(task))).length;
  if (left > 0) warn(`stopped with ${left} runs to go; the same command takes them up`);
  if (report.rows.some(({ outcome }) => outcome === "rejected")) return Exit.failed;
  return left > 0 ? Exit.undecided : Exit.held;
}
