import type { BuiltFloor } from "../../../models/as-built/floor/floor.js";
import type { Coordinator } from "../../../models/as-built/order/coordinator.js";
import { builtTraceHeader, type BuiltTraceStep } from "../../../models/as-built/simulation/trace.js";
import type { Driver } from "./driver.js";
import type { Saved } from "./saved.js";

export type TraceEvent = Omit<BuiltTraceStep, "t" | "at"> & { readonly added?: readonly number[] };

/** Makes a trace of version 2 with a line for each event, such as a node that a vehicle has reported. */
export class Tracer {
  private text = "";

  /** @param saved How much of the trace an earlier process has written. */
  constructor(
    private readonly keeper: Coordinator,
    public saved?: Saved["trace"],
  ) {}

  begin(path: string, floor: BuiltFloor, drivers: readonly Driver[]): void {
    const { keeper } = this;
    const placed = drivers.filter(({ id }) => keeper.ids().includes(id));
    const robots = placed.map(({ id, listed, saved: { agv, fleet } }) => ({
      id,
      from: keeper.view(id).place,
      name: listed?.name,
      owner: agv.owner,
      ...(floor.fleets.length > 1 && { fleet }),
    }));
    const jobs = placed.flatMap(({ id, saved: { jobs } }) =>
      keeper.view(id).jobs.length > 0 && jobs[0].via === undefined
        ? { robot: id, to: jobs[0].to, weight: jobs[0].weight }
        : [],
    );
    this.saved = { path, t: -1, bytes: 0 };
    this.write({ ...builtTraceHeader(floor, robots), live: true }, -1);
    this.note(jobs.length > 0 ? { jobs } : {});
  }

  note(event: TraceEvent): void {
    const { keeper, saved } = this;
    if (!saved) return;
    const at = Object.fromEntries(keeper.ids().map((id) => [id, keeper.view(id).place]));
    this.write({ t: saved.t + 1, at, ...event }, saved.t + 1);
  }

  /** The lines since the last call. */
  take(): string {
    const { text } = this;
    this.text = "";
    return text;
  }

  private write(line: object, t: number): void {
    const text = `${JSON.stringify(line)}\n`;
    this.text += text;
    this.saved &&= { ...this.saved, t, bytes: this.saved.bytes + Buffer.byteLength(text) };
  }
}
