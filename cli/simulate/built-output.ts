import type { BuiltSimulation } from "../../models/as-built/simulation/setup.js";
import type { BuiltSummary } from "../../models/as-built/control/summary.js";
import { BuiltRecorder } from "../replay/built/recorder.js";
import { builtHeadline } from "./as-built-text.js";
import { line, writeRunFiles, type FileFlags, type InputFlags } from "./run-files.js";

/** Those that are set must be called with the header first, and then with each step in turn. */
export type BuiltWatchers = Pick<BuiltSimulation, "onHeader" | "onStep">;

/** Writes the files that the flags ask for, of the run as built that `drive` makes or replays. */
export function writeBuiltRun(
  flags: FileFlags & InputFlags,
  up: 1 | -1,
  drive: (watchers: BuiltWatchers) => BuiltSummary,
): BuiltSummary {
  return writeRunFiles(flags, (writeStep) => {
    let head = "";
    let recorder: BuiltRecorder | undefined;
    const watchers: BuiltWatchers = {
      onHeader(header) {
        if (flags.trace !== undefined) head = line(header);
        if (flags.html !== undefined) recorder = new BuiltRecorder(header, { layout: flags.layout, up });
      },
      onStep(step) {
        recorder?.step(step);
        writeStep?.(step);
      },
    };
    const summary = drive(writeStep ? watchers : {});
    return {
      result: summary,
      header: () => [head],
      page: recorder?.page(builtHeadline(summary), summary.waiting),
    };
  });
}
