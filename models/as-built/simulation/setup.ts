// What to simulate on a site as built, and the robots that this comes to.
import type { RightOfWayRule } from "../../../kernel/right-of-way.js";
import { InputError, requireWhole } from "../../io/input-error.js";
import { seeded } from "../../math/random.js";
import type { Breakdown } from "../../simulation/breakdowns.js";
import { MAX_STEPS } from "../../simulation/jobs.js";
import type { ControllerEvent } from "../control/events.js";
import type { FleetSetup, StartingFleet } from "../robots/robots.js";
import { placedFleet } from "../robots/starting-fleet.js";
import { TRAFFIC_RULES, type TrafficRule } from "../order/traffic-rule.js";
import type { BuiltTraceHeader, BuiltTraceStep } from "../control/trace.js";

export type { TrafficRule };
export { robotLabel, robotsLabel, weightOf } from "../robots/robots.js";
export type { BuiltJob, BuiltRobot, StartingFleet, StartingRobot } from "../robots/robots.js";

/** No robot enters the file's edge between two places, from either end, in `steps` steps from step `at`. */
export interface Closure {
  readonly from: number;
  readonly to: number;
  readonly at: number;
  readonly steps: number;
}

/** What to simulate on a site as built. */
export interface BuiltSimulation extends FleetSetup {
  /** The steps spent at each goal. Default 0. */
  readonly dwell?: number;
  /** Default `auction`. */
  readonly traffic?: TrafficRule;
  /** Your own rule for right of way, instead. */
  readonly rule?: RightOfWayRule;
  /** What a yielder is paid for a step under `trade`. Default 65,000. */
  readonly price?: number;
  /** For an owner that lies, what it multiplies its weights by. The summary still counts the true ones. */
  readonly weightScales?: ReadonlyMap<string, number>;
  /** Default 1. */
  readonly seed?: number;
  /** The chance that a move which may start is put off by a step. */
  readonly late?: number;
  /** The metres released beyond the place that a robot drives to. Default: 5 on the manager's floor, else 0. */
  readonly ahead?: number;
  /** The figures of transports count from this step. Default 0. */
  readonly warmUp?: number;
  readonly closures?: readonly Closure[];
  readonly breakdowns?: readonly Breakdown[];
  /** Receives the trace's header, and then each of its lines. */
  readonly onHeader?: (header: BuiltTraceHeader) => void;
  readonly onStep?: (step: BuiltTraceStep) => void;
  /** Receives each event of the controller. */
  readonly onEvent?: (event: ControllerEvent) => void;
}

/** @throws InputError if a setting is out of range, or the robots do not fit on the floor. */
export function startingFleet(simulation: BuiltSimulation): StartingFleet {
  const { steps, dwell = 0, late = 0, traffic = "auction", seed = 1 } = simulation;
  if (steps !== undefined) requireWhole("steps", steps, 1, MAX_STEPS);
  requireWhole("dwell", dwell, 0, MAX_STEPS);
  seeded(seed);
  if (!(late >= 0 && late < 1)) throw new InputError(`late: expected a share from 0 to below 1, got ${late}`);
  if (!TRAFFIC_RULES.includes(traffic))
    throw new InputError(`traffic: expected ${TRAFFIC_RULES.join(", ")}, got ${traffic}`);
  if (simulation.rule && simulation.traffic) throw new InputError("expected traffic or a rule, not both");
  for (const [owner, scale] of simulation.weightScales ?? [])
    if (!(scale >= 0 && scale < Infinity))
      throw new InputError(`weightScales, ${owner}: expected a number from 0 up, got ${scale}`);
  return placedFleet(simulation);
}
