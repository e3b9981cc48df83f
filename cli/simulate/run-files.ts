// The writer of a run's trace, ITF file and page, for paved sites and sites as built alike.
import { ITF_END, itfStartAt, itfStep } from "../../models/results/itf.js";
import type { TraceStep } from "../../models/results/trace.js";
import { checkOutputs, Draft } from "../shared/files.js";

export interface FileFlags {
  readonly trace?: string;
  readonly itf?: string;
  readonly html?: string;
}

export type InputFlags = Readonly<
  Partial<Record<"layout" | "jobs" | "demand" | "mechanism" | "traffic" | "nodes" | "vehicles", string>>
>;

/** What is known only once a run has ended. */
export interface FinishedRun<Result> {
  readonly result: Result;
  /** The trace's first line. It is made last, since continuous operation draws jobs as it goes. */
  header(): (string | Draft)[];
  /** The start of the ITF file, if the run has no step 0 to give the initial state. */
  readonly itfStart?: string;
  readonly page?: string;
}

export const line = (value: unknown): string => `${JSON.stringify(value)}\n`;

export const outputsOf = ({ trace, itf, html }: FileFlags): (string | undefined)[] => [trace, itf, html];

export const inputsOf = (flags: InputFlags): (string | undefined)[] => [
  flags.layout,
  flags.jobs,
  flags.demand,
  flags.mechanism,
  flags.traffic,
  flags.nodes,
  flags.vehicles,
];

/**
 * Writes the files that the flags ask for, or none of them if `run` throws. `run` passes each step to `writeStep`,
 * which is undefined if no file is asked for.
 */
export function writeRunFiles<Result>(
  flags: FileFlags & InputFlags,
  run: (writeStep?: (step: TraceStep) => void) => FinishedRun<Result>,
): Result {
  checkOutputs(outputsOf(flags), inputsOf(flags));
  const drafts: (Draft | undefined)[] = [];
  try {
    for (const path of outputsOf(flags))
      drafts.push(path === undefined ? undefined : new Draft(path, inputsOf(flags)));
    if (!drafts.some(Boolean)) return run().result;
    const [trace, itf, html] = drafts;
    const finished = run((step) => {
      trace?.write(line(step));
      itf?.write(step.t === 0 ? itfStartAt(step) : itfStep(step));
    });
    html?.write(finished.page ?? "");
    itf?.write(ITF_END);
    trace?.finish(...finished.header());
    itf?.finish(finished.itfStart ?? "");
    html?.finish();
    return finished.result;
  } finally {
    for (const draft of drafts) draft?.close();
  }
}
