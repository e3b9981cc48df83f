import type { Job } from "../simulation/jobs.js";
import type { Network } from "../network/network.js";
import { Roads } from "../network/roads.js";
import type { Run } from "../simulation/simulate.js";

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

/** The header for a run's steps. It comes last, since continuous operation draws jobs as it goes. */
export function traceHeader(network: Network, { summary, trips }: Run): TraceHeader {
  const roads = new Roads(network);
  return {
    format: "sparcas-trace",
    version: 1,
    cells: network.cells.map(({ x, y }, cell) => ({ x, y, next: roads.next(cell) })),
    rings: network.rings,
    robots: trips.map(({ key, job }) => ({ ...job, id: key, ...(key !== job.id && { robot: job.id }) })),
    ...(summary.throughput !== undefined && !summary.gridlock && { steps: summary.makespan }),
  };
}
