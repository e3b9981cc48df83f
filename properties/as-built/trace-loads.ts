// Whether the robots of a trace keep to the edges for their loads.
import type { Holding, TraceFloor } from "./trace-floor.js";
import type { CheckedStep } from "./trace-format.js";

type Job = NonNullable<CheckedStep["jobs"]>[number];

/** A robot may pass its pickup without picking. So its load is sure only from its last visit there, once the job is done. */
export class LoadChecker {
  private readonly jobs = new Map<string, { readonly job: Job; barred?: Holding }>();

  /** @param isLive A real vehicle may carry a load of which its job says nothing. */
  constructor(
    private readonly floor: TraceFloor,
    private readonly isLive: boolean,
  ) {}

  begin(job: Job): void {
    this.jobs.set(`${job.robot}`, { job });
  }

  /** The robot enters an edge. Returns its fault, if that is sure already. */
  enter(id: string, fleet: number, edge: Holding): string | undefined {
    const known = this.jobs.get(id);
    if (!known) return undefined;
    const { loaded, via } = known.job;
    const ways = this.floor.waysOf(edge, fleet);
    const isClosed =
      ways.length > 0 && ways.every((it) => (loaded ? it.closedToLoaded : it.closedToEmpty)?.includes(fleet));
    if (edge.from === via) known.barred = undefined;
    if (isClosed && loaded) known.barred ??= edge;
    return isClosed && !loaded && !this.isLive
      ? `takes ${this.floor.label(edge)}, which is closed to empty robots`
      : undefined;
  }

  /** The robot's job is done. Returns its fault, if it had one. */
  end(id: string): string | undefined {
    const { job, barred } = this.jobs.get(id) ?? {};
    this.jobs.delete(id);
    if (!barred || job?.via === job?.to) return undefined;
    return `has taken ${this.floor.label(barred)}, which is closed to loaded robots`;
  }
}
