import type { Deployment } from "../../fleet/vda5050/as-built/deployment.js";
import type { ManagerSummary } from "../../fleet/vda5050/as-built/manager.js";
import type { ManagerResult } from "../../fleet/vda5050/as-built/run-manager.js";
import type { BuiltFloor } from "../../models/as-built/floor/floor.js";
import { counted, figure } from "../../models/io/figure.js";
import type { BuiltTraceHeader, BuiltTraceStep } from "../../models/as-built/control/trace.js";
import { parseJson } from "../../models/io/decode.js";
import { readLines } from "../../models/io/lines.js";
import { visible } from "../../models/io/warn.js";
import { Exit } from "../shared/exit.js";
import { builtSummaryText } from "../simulate/as-built-text.js";
import { writeBuiltRun } from "../simulate/built-output.js";

const MAX_LINE = 400_000_000;

export function printManagerSummary(summary: ManagerSummary, floor: BuiltFloor, json?: boolean): void {
  const { dropped, cancelled = 0, open } = summary;
  const undone = `${counted(dropped, "job")} dropped, ${cancelled > 0 ? `${figure(cancelled)} cancelled, ` : ""}`;
  const rest = dropped + cancelled + open > 0 ? `\n\n${undone}and ${figure(open)} open` : "";
  console.log(json ? JSON.stringify(summary) : builtSummaryText(summary, floor) + rest);
}

export function reportNoOrder(why: string): Exit {
  console.error(`error: ${visible(why)}`);
  return Exit.undecided;
}

/** Passes on each line of a trace, and writes the ITF file and the page if the flags ask for them. */
export function convertTrace(
  trace: string,
  { itf, html, layout }: { itf?: string; html?: string; layout?: string },
  { summary, outlook }: Pick<ManagerResult, "summary" | "outlook">,
  { site: { up }, parking, traffic, rule }: Pick<Deployment, "site" | "parking" | "traffic" | "rule">,
  onLine?: (line: unknown) => void,
): void {
  const settings = { parking: [...new Set(parking.flat())], traffic, rule: rule?.name };
  writeBuiltRun({ itf, html, layout }, up, ({ onHeader, onStep }) => {
    let last: BuiltTraceStep | undefined;
    readLines(trace, MAX_LINE, (text, number) => {
      const line = parseJson(text);
      onLine?.(line);
      if (number === 1) return onHeader?.({ ...settings, ...(line as BuiltTraceHeader) });
      if (last) onStep?.(last);
      last = line as BuiltTraceStep;
    });
    if (last) onStep?.({ ...last, ...outlook });
    return summary;
  });
}
