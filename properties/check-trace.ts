import { InputError } from "../models/io/input-error.js";
import { BuiltTraceChecker } from "./as-built/trace-checker.js";
import { TraceChecker } from "./network/trace-checker.js";
import type { TraceVerdict } from "./report/trace-verdict.js";

export interface CheckOptions {
  /** For a site as built, the least distance between two robots' centres, in metres. By default the header's. */
  readonly clearance?: number;
}

/**
 * The checker for the version that a header names.
 * @throws InputError if the line is no header of a known version.
 */
export function traceCheckerFor(
  header: unknown,
  { clearance }: CheckOptions = {},
): TraceChecker | BuiltTraceChecker {
  const { format, version, rings } = Object(header) as Record<string, unknown>;
  if (clearance !== undefined && !(clearance >= 0 && clearance < Infinity))
    throw new InputError(`clearance: expected a number of metres, got ${clearance}`);
  if (version === 2 && Array.isArray(rings) && rings.length > 0)
    throw new InputError("version: expected 1 for a trace with rings, got 2");
  if (version === 2) return new BuiltTraceChecker(header, clearance);
  if (format === "sparcas-trace" && typeof version === "number" && version !== 1)
    throw new InputError(`version: expected 1 or 2, got ${version}`);
  const checker = new TraceChecker(header);
  if (clearance !== undefined)
    throw new InputError("a clearance is only for a trace of a site as built, and this one is of version 1");
  return checker;
}

/**
 * Checks a trace, given as its parsed lines: the header, then the steps.
 * @throws InputError if a line does not have the format.
 */
export function checkTrace(lines: Iterable<unknown>, options?: CheckOptions): TraceVerdict {
  let checker: ReturnType<typeof traceCheckerFor> | undefined;
  for (const line of lines) {
    if (checker) checker.line(line);
    else checker = traceCheckerFor(line, options);
  }
  if (!checker) throw new InputError("the trace is empty");
  return checker.verdict();
}
