// What every run on one machine does, whether robots or managers hold the auctions.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { LaunchOptions } from "../../fleet/launch/launch.js";
import { InputError, requireSeconds, requireWhole } from "../../models/io/input-error.js";
import type { Own } from "../../models/io/scope.js";
import { temporaryFolder } from "../../models/io/temporary-folder.js";
import { Exit } from "../shared/exit.js";
import { makeFolder } from "../../models/io/folders.js";
import { ProgressBar } from "../shared/progress.js";
import { signalExit } from "../shared/signals.js";
import { indent } from "../shared/table.js";

const MOST_PROCESSES = 200;

type LaunchFlags = Partial<Pick<LaunchOptions, "ledger" | "processes" | "timeout">> & { state?: string };

/** A run begins with a new ledger and an empty folder. */
function checkLaunch({ ledger, state, processes = 1, timeout = 1 }: LaunchFlags): void {
  requireWhole("--processes", processes, 1, MOST_PROCESSES);
  requireSeconds("--timeout", timeout);
  if (ledger !== undefined && existsSync(ledger))
    throw new InputError(`cannot write ${ledger}: it exists, and a ledger is never written over`);
  if (state === undefined) return;
  makeFolder(state);
  if (readdirSync(state).length > 0) throw new InputError(`--state: the folder ${state} is not empty`);
}

/** The launch's options, with defaults for the flags that are not given. Files that no flag names are temporary. */
export function launchOptions(
  flags: LaunchFlags,
  ending: AbortController,
  own: Own,
): Omit<LaunchOptions, "mechanism"> & { bar: ProgressBar } {
  checkLaunch(flags);
  const { state: folder = temporaryFolder(own, "sparcas-live-"), timeout = 60 } = flags;
  const { ledger = join(folder, "ledger.jsonl") } = flags;
  const bar = new ProgressBar();
  return { folder, ledger, timeout, ending, bar, onProgress: (...progress) => bar.update(...progress) };
}

/** Says why a run stopped early, and returns its exit code. */
export function reportStop(when: string, signal: AbortSignal, otherwise = ""): number {
  const exit = signalExit(signal);
  console.error(`stopped ${when}: ${exit ? "interrupted" : otherwise}`);
  return exit ?? Exit.undecided;
}

/** Prints the verdicts after the summary, or with `--json` on standard error. */
export function printVerdicts(lines: readonly string[], json?: boolean): void {
  if (json) console.error(lines.join("\n"));
  else console.log(`\n${indent(lines.join("\n"))}`);
}
