// A demand file, and the times of a run in steps.
import type { BuiltFloor } from "../../models/as-built/floor/floor.js";
import { stepSeconds } from "../../models/as-built/floor/time.js";
import type { Flow } from "../../models/as-built/robots/flow.js";
import { InputError } from "../../models/io/input-error.js";
import { readText } from "../../models/io/text.js";
import { warn, type Warn } from "../../models/io/warn.js";
import { readDemand } from "../../models/layouts/demand.js";
import type { SiteGraph } from "../../models/layouts/read-graph.js";
import { MAX_STEPS } from "../../models/simulation/jobs.js";
import type { DemandFlags } from "./demand-options.js";

export const SHIFT_SECONDS = 8 * 3600;

export const loadDemand = (
  path: string,
  site: SiteGraph,
  { pickTime, dropTime }: DemandFlags,
  say: Warn = warn,
): Flow[] =>
  readDemand(readText(path, 10, say), site, path, say).map((flow) => ({
    ...flow,
    pickSeconds: flow.pickSeconds ?? pickTime,
    dropSeconds: flow.dropSeconds ?? dropTime,
  }));

export function durationSteps(floor: BuiltFloor, seconds: number): number {
  const step = stepSeconds(floor);
  const count = Math.round(seconds / step);
  if (count >= 1 && count <= MAX_STEPS) return count;
  throw new InputError(`--duration: expected 1 to ${MAX_STEPS} steps of ${+step.toFixed(3)} s, got ${count}`);
}

/** @param steps The length of the whole run. */
export function warmUpSteps(floor: BuiltFloor, seconds: number, steps: number): number {
  const step = stepSeconds(floor);
  const count = Math.round(seconds / step);
  if (count < steps) return count;
  throw new InputError(
    `--warm-up: expected less than the run's ${+(steps * step).toFixed(3)} s, of which it is a part, got ${seconds} s`,
  );
}
