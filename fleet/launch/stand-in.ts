// Keeps the stand-in's process for as long as a trial lasts.
import { createRequire } from "node:module";
import { constants } from "node:os";
import { Children } from "./children.js";
import type { Observed, StandInOptions } from "../ros/stand-in.js";
import type { LiveRun } from "../../cli/live/live.js";

export const built = (name: string): string =>
  createRequire(import.meta.url).resolve(`#dist/cli/ros/${name}.js`);

/** One that was started again would have forgotten where the robots stand, and how near they came. */
export class StandInLost extends Error {}

function stoppedEarly({ reason }: AbortSignal): number {
  if (reason instanceof Error) throw reason;
  console.error("stopped before the first step: interrupted");
  return 128 + constants.signals[reason as NodeJS.Signals];
}

/**
 * Does `work` once the stand-in is up, and stops the stand-in after it. Its failure aborts `ending`, and is thrown.
 * @returns an exit code if the run was interrupted or given up.
 */
export async function besideStandIn(
  options: StandInOptions,
  ending: AbortController,
  work: () => Promise<LiveRun | number>,
): Promise<{ run: LiveRun; observed: Observed } | number> {
  let observed: Observed | undefined;
  let start = (): void => undefined;
  const started = new Promise<void>((resolve) => (start = resolve));
  const lost = new StandInLost("the stand-in was killed, so the trial is void");
  const children = new Children((word) => (word === "ready" ? start() : ending.abort(lost)));
  children.failure.catch((error: unknown) => ending.abort(error));
  ending.signal.addEventListener("abort", start);
  children.start("stand-in", built("stand-in-child"), options, (seen) => (observed = seen as Observed));
  let run: LiveRun | number;
  try {
    await started;
    run = ending.signal.aborted ? stoppedEarly(ending.signal) : await work();
  } finally {
    await children.stop();
  }
  if (typeof run === "number") return run;
  if (!observed) throw lost;
  return { run, observed };
}
