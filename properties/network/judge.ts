import { counted } from "../../models/io/figure.js";
import type { Run, TraceStep, Wait } from "../../models/index.js";
import { traceHeader } from "../../models/results/trace.js";
import type { Site } from "../../models/simulation/setup.js";
import { run } from "../../models/simulation/simulate.js";
import { Collision } from "../../models/simulation/traffic.js";
import { TraceChecker } from "./trace-checker.js";
import type { Scenario } from "./scenarios.js";

/** What went wrong in a run. */
export interface Fault {
  readonly kind: "gridlock" | "collision";
  readonly explanation: string;
  readonly waiting?: readonly Wait[];
}

/** The robots wait for the mechanism, not for each other. */
export const isStall = (waiting: readonly Wait[] = []): boolean =>
  waiting.every(({ waitsFor }) => waitsFor === null);

/** Runs a scenario and has the trace checker judge it. The simulator's own word is not taken for success. */
export function judge(site: Site, scenario: Scenario): Fault | undefined {
  const steps: TraceStep[] = [];
  let result: Run;
  try {
    result = run(site, { ...scenario, onStep: (step) => steps.push(step) });
  } catch (error) {
    if (error instanceof Collision)
      return { kind: "collision", explanation: `At ${error.message.split(";")[0]}.` };
    throw error;
  }
  const checker = new TraceChecker(traceHeader(scenario.network, result));
  for (const step of steps) checker.step(step);
  const { violations, unfinished, robots } = checker.verdict();
  // A full ring is no collision, and counts here only if it locks.
  const breach = violations.find(({ rule }) => rule !== "full-ring");
  if (breach) return { kind: "collision", explanation: `At step ${breach.step}, ${breach.message}.` };
  if (unfinished.length === 0) return undefined;
  const { waiting } = result.summary;
  const fate = isStall(waiting) ? "stood for long with the way clear" : "stopped for good";
  const explanation = `By step ${steps.length}, ${unfinished.length} of ${counted(robots, "robot")} had ${fate}.`;
  return { kind: "gridlock", explanation, waiting };
}
