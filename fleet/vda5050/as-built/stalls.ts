// Finds the vehicles that report and do not get on, and those that have waited long for another.
import type { SiteController } from "../../../models/as-built/control/controller.js";
import { distance, type Point } from "../../../models/math/geometry.js";
import { addTo } from "../../../models/math/lists.js";
import { complaint, type State } from "../state.js";
import type { Deployment } from "./deployment.js";
import type { Way } from "./orders.js";
import type { ManagedVehicle } from "./vehicle.js";

export const DEFAULT_STALL_SECONDS = 30;
/** A vehicle that keeps moving may take this many times as long for an edge as its speed allows. */
const MOST_SLOWNESS = 4;

/** A vehicle has had one edge to drive since one time, and has been near one position since another. */
interface Leg {
  readonly edge: number;
  readonly since: number;
  readonly near?: Point;
  readonly nearSince: number;
}

export const isAtAction = ({ actionStates }: State): boolean =>
  actionStates?.some(({ actionStatus }) => actionStatus === "RUNNING") === true;

export class Stalls {
  private readonly legs = new Map<number, Leg>();
  private readonly waitingSince = new Map<number, number>();
  private readonly limit: number;

  constructor(
    private readonly deployment: Deployment,
    private readonly controller: SiteController,
  ) {
    this.limit = 1000 * (deployment.stall ?? DEFAULT_STALL_SECONDS);
  }

  /** Takes the way of a vehicle that nothing is known to keep from driving it. */
  note(vehicle: ManagedVehicle, { edges }: Way, now: number, step: number): void {
    const { id, contact, work } = vehicle;
    const { open, freeAt } = this.controller.view(id);
    const setsOutAt = Math.max(freeAt, open.at(0)?.begun?.at ?? Infinity);
    if (edges.length > 0 || work.due || setsOutAt > step) this.waitingSince.delete(id);
    else if (!this.waitingSince.has(id)) this.waitingSince.set(id, now);
    if (edges.length === 0 || !contact.state) return void this.legs.delete(id);
    const [last, here] = [this.legs.get(id), contact.state.agvPosition ?? undefined];
    if (last?.edge !== edges[0])
      this.legs.set(id, { edge: edges[0], since: now, near: here, nearSince: now });
    else if (!here || !last.near || distance(here, last.near) > this.deployment.site.tolerance)
      this.legs.set(id, { ...last, near: here, nearSince: now });
  }

  /** The vehicle stands for a known cause, or is not in the passing order. */
  forget({ id }: ManagedVehicle): void {
    this.legs.delete(id);
    this.waitingSince.delete(id);
  }

  /** Why the vehicle counts as stalled. It is judged as of its last report. */
  trouble(vehicle: ManagedVehicle, now: number): string | undefined {
    const { contact, saved } = vehicle;
    const [leg, { state }] = [this.legs.get(vehicle.id), contact];
    if (!leg || !state || isAtAction(state)) return undefined;
    const heardAt = now - contact.silentFor(now);
    const isLate = heardAt - leg.since > this.limit + MOST_SLOWNESS * this.timeFor(vehicle, leg.edge);
    if (!isLate && heardAt - leg.nearSince <= this.limit) return undefined;
    const what = state.orderId === saved.order?.orderId ? "makes no progress on" : "ignores";
    return `reports, but ${what} its order${complaint(state)}`;
  }

  /** The vehicles that have waited long, by the one at the head of their queue. That may be one of them. */
  queues(now: number): Map<number, number[]> {
    const { controller } = this;
    const queues = new Map<number, number[]>();
    for (const [id, since] of this.waitingSince) {
      if (now - since <= this.limit || controller.view(id).place === undefined) continue;
      const chain = new Set([id]);
      for (const each of chain) {
        const { state, waitsFor, stretch } = controller.activityOf(each);
        const lacksEdge = state === "no-route" && stretch !== undefined;
        if (waitsFor !== undefined && !lacksEdge) chain.add(waitsFor);
      }
      addTo(queues, [...chain].at(-1) as number, id);
    }
    return queues;
  }

  /** In milliseconds. */
  private timeFor({ listed }: ManagedVehicle, edge: number): number {
    const { edges, usualSpeed = 1 } = this.deployment.site.floor;
    const { length, speedLimit = Infinity } = edges[edge];
    return (1000 * length) / Math.min(listed?.speed ?? usualSpeed, speedLimit);
  }
}
