import type { Job } from "../network/job.js";
import type { Network } from "../network/network.js";
import { Roads } from "../network/roads.js";
import type { Summary, Trip } from "./summary.js";

/** The first line of a trace. Cells are indices into `cells`. */
export interface TraceHeader {
  readonly format: "sparcas-trace";
  readonly version: 1;
  readonly cells: readonly { readonly x: number; readonly y: number; readonly next: readonly number[] }[];
  readonly rings: readonly (readonly number[])[];
  /** One entry for each trip. `robot` is there when it is not that robot's first. */
  readonly robots: readonly (Job & { readonly robot?: number })[];
  /** In continuous operation, the step at which the run was cut off. */
  readonly steps?: number;
}

/** One line of a trace. */
export interface TraceStep {
  readonly t: number;
  /** The cell of every robot on the road, by id. */
  readonly at: Readonly<Record<string, number>>;
  /** Robots that were lifted off the road at this step. */
  readonly lifted?: readonly number[];
}

export const traceEntry = (key: number, job: Job): TraceHeader["robots"][number] => ({
  ...job,
  id: key,
  ...(key !== job.id && { robot: job.id }),
});

/** The header for a run's steps. It comes last, since continuous operation draws jobs as it goes. */
export function traceHeader(
  network: Network,
  { summary, trips }: { summary: Summary; trips: readonly Pick<Trip, "key" | "job">[] },
): TraceHeader {
  const roads = new Roads(network);
  return {
    format: "sparcas-trace",
    version: 1,
    cells: network.cells.map(({ x, y }, cell) => ({ x, y, next: roads.next(cell) })),
    rings: network.rings,
    robots: trips.map(({ key, job }) => traceEntry(key, job)),
    ...(summary.throughput !== undefined && !summary.gridlock && { steps: summary.makespan }),
  };
}
