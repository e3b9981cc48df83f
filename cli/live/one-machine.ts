// What every run on one machine does, whether robots or managers hold the auctions.
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../../models/io/input-error.js";
import { Exit } from "../shared/exit.js";
import { makeFolder } from "../shared/files.js";
import { indent } from "../shared/table.js";

export const MOST_PROCESSES = 200;

interface KeptFiles {
  readonly ledger?: string;
  readonly state?: string;
}

/** A run begins with a new ledger and an empty folder. */
export function requireFresh({ ledger, state }: KeptFiles): void {
  if (ledger !== undefined && existsSync(ledger))
    throw new InputError(`cannot write ${ledger}: it exists, and a ledger is never written over`);
  if (state === undefined) return;
  makeFolder(state);
  if (readdirSync(state).length > 0) throw new InputError(`--state: the folder ${state} is not empty`);
}

/** Lends the run its folder and ledger. What the user has not asked to keep goes afterwards. */
export async function withRunFolder<T>(
  { state, ledger }: KeptFiles,
  use: (folder: string, ledger: string) => Promise<T>,
): Promise<T> {
  const folder = state ?? mkdtempSync(join(tmpdir(), "sparcas-live-"));
  try {
    return await use(folder, ledger ?? join(folder, "ledger.jsonl"));
  } finally {
    if (state === undefined) rmSync(folder, { recursive: true, force: true });
  }
}

/** The exit code of a run that was interrupted, or else given up. */
export const stoppedExit = (signal: AbortSignal): number =>
  signal.aborted ? 128 + constants.signals[signal.reason as NodeJS.Signals] : Exit.undecided;

/** They follow the summary, or with `--json` go to standard error. */
export function printVerdicts(lines: readonly string[], json?: boolean): void {
  if (json) console.error(lines.join("\n"));
  else console.log(`\n${indent(lines.join("\n"))}`);
}
