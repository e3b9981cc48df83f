import type { Job } from "../network/job.js";
import type { TraceHeader, TraceStep } from "../results/trace.js";
import type { RoadMap } from "./road-map.js";

/** A robot's place at each step from 0 on. It ends when the robot reaches its goal. */
export type Path = readonly number[];

/** What one run of a planner may use. */
export interface Caps {
  readonly seconds: number;
  /** For the search's own tables. */
  readonly megabytes: number;
}

export type Cap = "time-cap" | "memory-cap";

/** Finds a path for each job, in their order. */
export type Planner = (map: RoadMap, jobs: readonly Job[], budget: Budget) => Path[];

class Capped extends Error {
  constructor(readonly cap: Cap) {
    super(cap);
  }
}

/** Ends a search that has passed a cap. */
export class Budget {
  private readonly deadline: number;
  private bytesLeft: number;
  private calls = 0;

  constructor({ seconds, megabytes }: Caps) {
    this.deadline = performance.now() + 1000 * seconds;
    this.bytesLeft = megabytes * 2 ** 20;
  }

  /** Books memory that is held until the run ends. */
  keep(bytes: number): void {
    this.bytesLeft -= bytes;
    this.calls = 0;
    this.check(0);
  }

  /** To be called for each small piece of work, with the bytes that the search now holds. */
  check(bytes: number): void {
    if (bytes > this.bytesLeft) throw new Capped("memory-cap");
    if (this.calls++ % 256 === 0 && performance.now() > this.deadline) throw new Capped("time-cap");
  }
}

/** Runs a planner, and returns its paths or the cap that stopped it. */
export function plan(planner: Planner, map: RoadMap, jobs: readonly Job[], caps: Caps): Path[] | Cap {
  try {
    return planner(map, jobs, new Budget(caps));
  } catch (error) {
    if (error instanceof Capped) return error.cap;
    throw error;
  }
}

export const stepsOf = (paths: readonly Path[]): number =>
  paths.reduce((sum, path) => sum + path.length - 1, 0);

/** A plan as a trace. */
export function traceOf(
  { network, moves }: RoadMap,
  jobs: readonly Job[],
  paths: readonly Path[],
): { header: TraceHeader; steps: TraceStep[] } {
  const cells = network.cells.map(({ x, y }, cell) => ({ x, y, next: moves[cell].slice(0, -1) }));
  const steps: { t: number; at: Record<string, number> }[] = [];
  paths.forEach((path, i) => {
    for (let t = 1; t < path.length; t++) {
      steps[t - 1] ??= { t, at: {} };
      if (path[t] >= 0) steps[t - 1].at[jobs[i].id] = path[t];
    }
  });
  return {
    header: { format: "sparcas-trace", version: 1, cells, rings: network.rings, robots: jobs },
    steps,
  };
}
