import { isIdle, type State } from "../state.js";
import { InstantActions } from "./instant-actions.js";
import type { Locator } from "./locator.js";
import type { SavedPauses } from "./saved.js";
import type { Channel, ManagedVehicle } from "./vehicle.js";

/** The operator has paused the vehicle or the whole site, or something stands on what was released to it. */
export type PauseCause = "operator" | "occupied" | "site";

const COPIES_BEFORE_CANCELLING = 3;

/** Pauses vehicles, and lets them go on. It ends no pause that began at the vehicle's own switch. */
export class Pauses {
  isSitePaused: boolean;
  private readonly byOperator: Set<number>;
  /** The vehicles that were sent `startPause`, and when the last copy went. A new process counts from its first look. */
  private readonly sent: Map<number, number | undefined>;
  private readonly actions: InstantActions;

  constructor(
    private readonly channel: Channel,
    private readonly locator: Locator,
    saved: SavedPauses = { isSitePaused: false, byOperator: [], sent: [] },
  ) {
    this.isSitePaused = saved.isSitePaused;
    this.byOperator = new Set(saved.byOperator);
    this.sent = new Map(saved.sent.map((id) => [id, undefined]));
    this.actions = new InstantActions(channel);
  }

  get saved(): SavedPauses {
    return { isSitePaused: this.isSitePaused, byOperator: [...this.byOperator], sent: [...this.sent.keys()] };
  }

  /** The operator pauses one vehicle or, with none, the site. Each of the two pauses is ended by itself. */
  set(vehicle: ManagedVehicle | undefined, isPaused: boolean): void {
    if (!vehicle) this.isSitePaused = isPaused;
    else if (isPaused) this.byOperator.add(vehicle.id);
    else this.byOperator.delete(vehicle.id);
  }

  causeFor(vehicle: ManagedVehicle): PauseCause | undefined {
    if (this.byOperator.has(vehicle.id)) return "operator";
    if (this.locator.occupiersOf(vehicle).length > 0) return "occupied";
    return this.isSitePaused ? "site" : undefined;
  }

  /** Whether the vehicle is to be paused, or has still to leave a pause that the manager began. */
  has(vehicle: ManagedVehicle): boolean {
    const isLeaving = this.sent.has(vehicle.id) && vehicle.contact.state?.paused === true;
    return isLeaving || this.causeFor(vehicle) !== undefined;
  }

  /** Whether the vehicle is to be paused, has an order to carry out, and by now should have said that it is paused. */
  isIgnoredBy(vehicle: ManagedVehicle): boolean {
    const { state } = vehicle.contact;
    const copies = this.actions.copiesOf(vehicle, "startPause");
    if (!state || state.paused || isIdle(state) || !this.causeFor(vehicle)) return false;
    return copies >= (state.paused === false ? COPIES_BEFORE_CANCELLING : 1);
  }

  trouble(vehicle: ManagedVehicle): string | undefined {
    return this.actions.trouble(vehicle);
  }

  /** Sends the vehicle what it needs to be paused, or to go on. */
  follow(vehicle: ManagedVehicle, now: number): void {
    const { state } = vehicle.contact;
    if (!state) return;
    if (this.causeFor(vehicle)) this.start(vehicle, state, now);
    else if (this.sent.has(vehicle.id)) this.end(vehicle, state, now);
  }

  private start(vehicle: ManagedVehicle, state: State, now: number): void {
    const { actions } = this;
    // `paused` is optional, and then only the action's status tells.
    if (actions.statusOf(vehicle, state, "startPause") === "FINISHED" && state.paused !== false) return;
    if (state.paused) actions.forget(vehicle);
    else if (actions.send(vehicle, state, "startPause", now)) this.sent.set(vehicle.id, now);
  }

  private end(vehicle: ManagedVehicle, state: State, now: number): void {
    const { actions, sent } = this;
    const isPaused = state.paused ?? actions.statusOf(vehicle, state, "stopPause") !== "FINISHED";
    if (isPaused) return void actions.send(vehicle, state, "stopPause", now);
    // A copy of `startPause` may still be on its way, until a report that is well later than the last.
    const sentAt = sent.get(vehicle.id) ?? now;
    const isOver = now - vehicle.contact.silentFor(now) - sentAt >= this.channel.silence;
    if (isOver || state.paused === false) actions.forget(vehicle);
    if (isOver) sent.delete(vehicle.id);
    else sent.set(vehicle.id, sentAt);
  }
}
