import { existsSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";
import {
  checkSettings,
  DEFAULT,
  EXPERIMENTS,
  FULL,
  keyOf,
  tasksOf,
} from "../../models/experiments/design.js";
import type { Experiment, Settings, Task } from "../../models/experiments/design.js";
import { InputError, requireWhole } from "../../models/io/input-error.js";
import { Exit } from "../shared/exit.js";
import { makeFolder } from "../shared/files.js";
import { ProgressBar } from "../shared/progress.js";
import { warn } from "../../models/io/warn.js";
import { journalFolder, journalWriter, readJournal } from "./journal.js";
import { OUTPUTS, writeOutputs } from "./outputs.js";
import { runTasks } from "../../models/io/worker-pool.js";
import { reportOf, type Report } from "./report.js";
import { reportJson, reportText } from "./report-text.js";

export interface ExperimentFlags extends Partial<Settings> {
  readonly out: string;
  readonly full?: boolean;
  readonly shard?: { readonly index: number; readonly count: number };
  readonly workers?: number;
  readonly json?: boolean;
}

function experimentsOf(name: string): readonly Experiment[] {
  const named = EXPERIMENTS.filter((experiment) => name === "all" || name === experiment);
  if (named.length > 0) return named;
  throw new InputError(
    `unknown experiment ${JSON.stringify(name)}; expected ${EXPERIMENTS.join(", ")} or all`,
  );
}

function settingsOf(flags: ExperimentFlags): Settings {
  const { runs, seed, timeout, memory, robots, grid } = { ...(flags.full ? FULL : DEFAULT), ...flags };
  const settings = { runs, seed, timeout, memory, robots, grid };
  checkSettings(settings);
  return settings;
}

/** Makes the runs and records each. Ctrl-C, or a scheduler's notice, ends it early. */
async function record(
  tasks: readonly Task[],
  out: string,
  settings: Settings,
  workers: number,
): Promise<void> {
  const write = journalWriter(out, settings, Math.min(workers, tasks.length));
  const stop = new AbortController();
  const interrupt = (): void => stop.abort();
  const bar = new ProgressBar();
  let done = 0;
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  bar.update("runs", done, tasks.length);
  try {
    await runTasks(tasks, { settings, workers, signal: stop.signal }, (row) => {
      write(row);
      bar.update("runs", ++done, tasks.length);
    });
  } finally {
    bar.stop();
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}

/** Writes the files from all the rows in the folder. */
function publish(out: string, experiments: readonly Experiment[], settings: Settings): Report {
  const current = (): Report => reportOf(experiments, settings, readJournal(out, settings));
  const report = current();
  writeOutputs(out, report);
  // The last shard may have ended meanwhile, and this one must not leave its own older files over the whole ones.
  return report.missing > 0 && current().missing === 0 ? publish(out, experiments, settings) : report;
}

export async function runExperiment(name: string, flags: ExperimentFlags): Promise<Exit> {
  const { out, shard = { index: 1, count: 1 }, workers = availableParallelism() } = flags;
  const experiments = experimentsOf(name);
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

  const held = readJournal(out, settings).rows;
  const designed = new Set(EXPERIMENTS.flatMap((experiment) => tasksOf(experiment, settings)).map(keyOf));
  const strays = [...held.keys()].filter((key) => !designed.has(key));
  if (strays.length > 0)
    warn(
      `${journalFolder(out)}: rows that these settings do not ask for are counted too: ${strays.length}, such as "${strays[0]}"`,
    );
  const share = experiments
    .flatMap((experiment) => tasksOf(experiment, settings))
    .filter((_, i) => i % shard.count === shard.index - 1);
  const tasks = share.filter((task) => !held.has(keyOf(task)));
  makeFolder(journalFolder(out));
  if (tasks.length < share.length)
    console.error(`${share.length - tasks.length} of ${share.length} runs are in ${out} already`);
  if (
    workers * settings.memory * 2 ** 20 > totalmem() &&
    tasks.some(({ method }) => method.endsWith("m-star"))
  )
    warn(`${workers} searches of ${settings.memory} MB may not fit in memory; lower --workers or --memory`);
  if (tasks.length > 0) await record(tasks, out, settings, workers);

  const report = publish(out, experiments, settings);
  console.log(flags.json ? JSON.stringify(reportJson(report, out)) : reportText(report, experiments, out));
  const made = new Set(report.rows.map(keyOf));
  const left = share.filter((task) => !made.has(keyOf(task))).length;
  if (left > 0) warn(`stopped with ${left} runs to go; the same command takes them up`);
  if (report.rows.some(({ outcome }) => outcome === "rejected")) return Exit.failed;
  return left > 0 ? Exit.undecided : Exit.held;
}
