import { counted, figure } from "../../models/io/figure.js";
import { parseJson } from "../../models/io/decode.js";
import { InputError } from "../../models/io/input-error.js";
import { readLines } from "../../models/io/lines.js";
import { visible } from "../../models/io/warn.js";
import { ITF_END, ITF_START, itfStartAt, itfStep } from "../../models/results/itf.js";
import type { TraceStep } from "../../models/results/trace.js";
import { BuiltTraceChecker } from "../../properties/as-built/trace-checker.js";
import { traceCheckerFor } from "../../properties/check-trace.js";
import type { TraceVerdict } from "../../properties/report/trace-verdict.js";
import { Exit } from "../shared/exit.js";
import { Draft } from "../shared/files.js";

const MAX_LINE = 400_000_000;

interface CheckFlags {
  readonly trace: string;
  readonly clearance?: number;
  readonly itf?: string;
  readonly json?: boolean;
}

function judge(
  { trace: path, clearance }: CheckFlags,
  onStep?: (step: TraceStep, isAsBuilt: boolean) => void,
): TraceVerdict {
  let checker: ReturnType<typeof traceCheckerFor> | undefined;
  const onLine = (line: string): void => {
    if (line.trim() === "") return;
    const value = parseJson(line);
    if (checker) {
      checker.line(value);
      onStep?.(value as TraceStep, checker instanceof BuiltTraceChecker);
    } else checker = traceCheckerFor(value, { clearance });
  };
  // No kill can cut a trace's last line short, since the file is written whole. So such a line is an error.
  readLines(path, MAX_LINE, onLine, () => false);
  if (!checker) throw new InputError(`${path}: the file is empty`);
  return checker.verdict();
}

/** A trace that fails is converted too, since that is the one to study. */
function convert(flags: CheckFlags, itf: string): TraceVerdict {
  const draft = new Draft(itf, [flags.trace]);
  try {
    let index = 0;
    let start: string | undefined;
    const verdict = judge(flags, (step, isAsBuilt) => {
      if (isAsBuilt && start === undefined) start = itfStartAt(step);
      else draft.write(itfStep(step, ++index));
    });
    draft.write(ITF_END);
    draft.finish(start ?? ITF_START);
    return verdict;
  } finally {
    draft.close();
  }
}

export function verdictText({
  ok,
  steps,
  robots,
  arrived,
  jobs,
  cancelled,
  clearance,
  unfinished,
  violations,
}: TraceVerdict): string {
  const done =
    jobs === undefined
      ? `${arrived} of ${counted(robots, "trip")} ended at the goal`
      : `${counted(robots, "robot")} did ${figure(arrived)} of ${counted(jobs, "job")}${cancelled ? ` (${figure(cancelled)} cancelled)` : ""}`;
  const clean = `, and no rule is broken${clearance === undefined ? "" : ` at a clearance of ${clearance} m`}`;
  const left = `; ${counted(unfinished.length, "robot")} never ${jobs === undefined ? "got home" : "finished"}`;
  const breaches = violations.map(({ step, message }) => `\n  step ${step}: ${visible(message)}`).join("");
  return `${ok ? "passed" : "failed"}: ${done} in ${counted(steps, "step")}${breaches || (ok ? clean : left)}`;
}

export function checkTraceFile(flags: CheckFlags): Exit {
  const verdict = flags.itf === undefined ? judge(flags) : convert(flags, flags.itf);
  console.log(flags.json ? JSON.stringify(verdict) : verdictText(verdict));
  return verdict.ok ? Exit.held : Exit.failed;
}
