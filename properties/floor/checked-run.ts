import type { BuiltSimulation } from "../../models/as-built/simulation/setup.js";
import { simulateAsBuilt, type BuiltRun } from "../../models/as-built/simulation/simulate.js";
import { BuiltTraceChecker } from "../as-built/trace-checker.js";
import type { TraceVerdict } from "../report/trace-verdict.js";

/** Simulates a site as built, while the trace checker judges each line. */
export function checkedRun(simulation: BuiltSimulation): BuiltRun & { readonly verdict: TraceVerdict } {
  let checker!: BuiltTraceChecker;
  const run = simulateAsBuilt({
    ...simulation,
    // The checker takes what a file would hold.
    onHeader: (header) => (checker = new BuiltTraceChecker(JSON.parse(JSON.stringify(header)))),
    onStep: (step) => checker.step(step),
  });
  return { ...run, verdict: checker.verdict() };
}
