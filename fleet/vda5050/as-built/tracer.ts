import type { Activity } from "../../../models/as-built/control/activity.js";
import { ActivityTrace } from "../../../models/as-built/control/activity-trace.js";
import type { SiteController } from "../../../models/as-built/control/controller.js";
import {
  tracedJob,
  traceEntryOf,
  type ControllerEvent,
  type TraceEntry,
} from "../../../models/as-built/control/events.js";
import type { BuiltFloor } from "../../../models/as-built/floor/floor.js";
import { builtTraceHeader, type BuiltTraceStep } from "../../../models/as-built/control/trace.js";
import type { Saved } from "./saved.js";
import type { ManagedVehicle } from "./vehicle.js";

/** Makes a trace of version 2 with a line for each event, such as a node that a vehicle has reported. */
export class Tracer {
  private text = "";
  private closed: NonNullable<BuiltTraceStep["closed"]> = [];
  private readonly states = new ActivityTrace();
  /** Each vehicle's place, as of the last event that was noted. */
  private readonly at = new Map<number, number>();

  /** @param saved How much of the trace an earlier process has written. */
  constructor(
    private readonly floor: BuiltFloor,
    private readonly controller: SiteController,
    private readonly vehicles: readonly ManagedVehicle[],
    public saved?: Saved["trace"],
  ) {
    for (const { id } of vehicles) {
      const { place } = controller.view(id);
      if (place !== undefined) this.at.set(id, place);
    }
  }

  /** Whether there are lines that have not been taken. */
  get hasNewLines(): boolean {
    return this.text !== "";
  }

  /** Call it only when every event has been noted. */
  begin(path: string): void {
    const { floor, controller, at } = this;
    const placed = this.vehicles.filter(({ id }) => at.has(id));
    const robots = placed.map(({ id, listed, fleet, saved: { agv } }) => ({
      id,
      from: at.get(id) as number,
      name: listed?.name,
      owner: agv.owner,
      ...(floor.fleets.length > 1 && { fleet }),
    }));
    const jobs = placed.flatMap(({ id }) => {
      const job = controller.view(id).open.at(0);
      return job?.begun ? tracedJob(id, job) : [];
    });
    const unlisted = this.vehicles.flatMap(({ id }) =>
      !at.has(id) && controller.view(id).open.at(0)?.begun ? id : [],
    );
    this.saved = { path, t: -1, bytes: 0, unlisted };
    this.write({ ...builtTraceHeader(floor, robots), live: true }, -1);
    this.writeLine(jobs.length > 0 ? { jobs } : {});
  }

  note(event: ControllerEvent): void {
    if (event.kind === "placed" || event.kind === "arrived") this.at.set(event.robot, event.place);
    if (event.kind === "lifted") this.at.delete(event.robot);
    const entry = this.entryOf(event);
    const added =
      event.kind === "placed" &&
      this.floor.fleets.length > 1 &&
      this.vehicles.find(({ id }) => id === event.robot);
    if (entry) this.writeLine({ ...entry, ...(added && { fleets: { [added.id]: added.fleet } }) });
  }

  /** Takes the edges that no vehicle may enter. One that a vehicle still holds is not among them. */
  noteClosed(edges: readonly number[]): void {
    const closed = edges.map((edge) => [this.floor.edges[edge].from, this.floor.edges[edge].to] as const);
    if (String(closed) === String(this.closed)) return;
    this.closed = closed;
    this.writeLine({});
  }

  /** What has changed goes on the line of the last event, unless that line has been taken. */
  noteActivities(activities: ReadonlyMap<number, Activity>): void {
    const states = this.states.changes(new Map([...activities].filter(([id]) => this.at.has(id))));
    if (!this.saved || Object.keys(states).length === 0) return;
    if (this.text === "") this.writeLine({});
    const more = `,"states":${JSON.stringify(states)}`;
    this.text = `${this.text.slice(0, -"}\n".length)}${more}}\n`;
    this.saved = { ...this.saved, bytes: this.saved.bytes + Buffer.byteLength(more) };
  }

  /** The lines since the last call. */
  take(): string {
    const { text } = this;
    this.text = "";
    return text;
  }

  /** A job that the trace has not listed cannot be resumed or given up in it. */
  private entryOf(event: ControllerEvent): TraceEntry | undefined {
    const { saved } = this;
    const isAboutJob = event.kind === "placed" || event.kind === "cancelled" || event.kind === "dropped";
    if (!isAboutJob || !event.job?.begun || !saved?.unlisted?.includes(event.robot))
      return traceEntryOf(event);
    this.saved = { ...saved, unlisted: saved.unlisted.filter((id) => id !== event.robot) };
    return event.kind === "placed"
      ? { added: [event.robot], jobs: tracedJob(event.robot, event.job) }
      : undefined;
  }

  private writeLine(entry: TraceEntry): void {
    if (!this.saved) return;
    const t = this.saved.t + 1;
    this.states.noteAuctions(t, entry.auctions);
    const closed = this.closed.length > 0 ? this.closed : undefined;
    this.write({ t, at: Object.fromEntries(this.at), closed, ...entry }, t);
  }

  private write(line: object, t: number): void {
    const text = `${JSON.stringify(line)}\n`;
    this.text += text;
    this.saved &&= { ...this.saved, t, bytes: this.saved.bytes + Buffer.byteLength(text) };
  }
}
