// One run of one fleet, with what the sizing needs of it.
import type { RightOfWayRule } from "../../kernel/right-of-way.js";
import type { BuiltSummary } from "../as-built/control/summary.js";
import type { TransportSummary } from "../as-built/control/transport-summary.js";
import type { BuiltFloor } from "../as-built/floor/floor.js";
import type { Flow } from "../as-built/robots/flow.js";
import { placedFleet } from "../as-built/robots/starting-fleet.js";
import { NoOrderError } from "../as-built/simulation/no-order.js";
import type { BuiltSimulation, TrafficRule } from "../as-built/simulation/setup.js";
import { simulateAsBuilt } from "../as-built/simulation/simulate.js";
import { InputError } from "../io/input-error.js";
import { addTo } from "../math/lists.js";
import { mean } from "../math/statistics.js";

/** What all runs on one layout have in common. */
export interface SizingSite extends Pick<BuiltSimulation, "owners" | "price" | "warmUp"> {
  readonly floor: BuiltFloor;
  readonly demand: readonly Flow[];
  readonly steps: number;
}

export interface SizingTask {
  /** An index into the sites. */
  readonly site: number;
  readonly vehicles: number;
  /** A rule's name, or the path of the user's own. */
  readonly traffic: string;
  readonly seed: number;
  /** Whether more is requested than the demand says. */
  readonly isRush?: boolean;
}

export interface FinishedRun extends Pick<BuiltSummary, "owners" | "bottlenecks"> {
  readonly transports: TransportSummary;
  /** For the vehicles of each owner and type, the share of their time that was not idle. */
  readonly busyShares: readonly number[];
}

export interface FailedRun {
  readonly problem: string;
  /** Whether the cause is in the input, and not in the traffic. */
  readonly isRefused?: boolean;
}

export type SizingRun = FinishedRun | FailedRun;

export const isFinished = (run: SizingRun): run is FinishedRun => "transports" in run;

function busySharesOf(simulation: BuiltSimulation, { vehicles }: TransportSummary): number[] {
  const robots = simulation.floor.fleets.length > 1 ? placedFleet(simulation).robots : [];
  const groups = new Map<string, number[]>();
  for (const { id, owner, idle } of vehicles)
    addTo(groups, `${robots.find((it) => it.id === id)?.fleet} ${owner}`, 1 - idle);
  return [...groups.values()].map(mean);
}

/** A rush has this many times the requests of the demand. */
export const RUSH = 1.5;

/** @param rule The user's own, if the task names one. */
export function measureFleet(
  site: SizingSite,
  { vehicles, traffic, seed, isRush }: SizingTask,
  rule?: RightOfWayRule,
): SizingRun {
  const simulation = {
    ...site,
    demand: site.demand.map((flow) => (isRush ? { ...flow, perHour: RUSH * flow.perHour } : flow)),
    robots: vehicles,
    traffic: rule ? undefined : (traffic as TrafficRule),
    rule,
    seed,
  };
  try {
    const { transports, owners, bottlenecks, gridlock } = simulateAsBuilt(simulation).summary;
    if (gridlock) return { problem: "the vehicles ended in a deadlock" };
    if (!transports)
      return { problem: "no transport was requested; give a longer --duration", isRefused: true };
    return { transports, owners, bottlenecks, busyShares: busySharesOf(simulation, transports) };
  } catch (error) {
    if (error instanceof NoOrderError) return { problem: error.message };
    if (error instanceof InputError) return { problem: error.message, isRefused: true };
    throw error;
  }
}
