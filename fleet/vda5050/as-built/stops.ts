// A vehicle whose job is cancelled, or whose way is closed, is told to cancel its order. What was released to it
// stays held until it has stopped.
import type { SiteController } from "../../../models/as-built/control/controller.js";
import type { State } from "../state.js";
import { InstantActions } from "./instant-actions.js";
import type { Locator } from "./locator.js";
import { hasFailedAction, isAtRest } from "./progress.js";
import type { Channel, ManagedVehicle } from "./vehicle.js";

type ShownOrder = Pick<State, "orderId" | "orderUpdateId">;

const showsLast = ({ saved: { order } }: ManagedVehicle, { orderId, orderUpdateId }: ShownOrder): boolean =>
  !order || (order.orderId === orderId && orderUpdateId >= order.update);

export class Stops {
  private readonly ids: Set<number>;
  private readonly actions: InstantActions;
  /** The last order that each of those vehicles has shown. Some clear their `orderId` when they cancel. */
  private readonly shown = new Map<number, ShownOrder>();

  constructor(
    private readonly channel: Channel,
    private readonly controller: SiteController,
    private readonly locator: Locator,
    saved: readonly number[] = [],
  ) {
    this.ids = new Set(saved);
    this.actions = new InstantActions(channel);
  }

  get saved(): number[] {
    return [...this.ids];
  }

  add({ id }: ManagedVehicle): void {
    this.ids.add(id);
  }

  /** Whether the vehicle is to stop, and is not known to have. Nothing more is released to it meanwhile. */
  has({ id }: ManagedVehicle): boolean {
    return this.ids.has(id);
  }

  /** Whether it is to stop and still has an order to carry out. */
  isUnderWay(vehicle: ManagedVehicle): boolean {
    const { state } = vehicle.contact;
    return this.has(vehicle) && state !== undefined && !isAtRest(state, vehicle.saved.order);
  }

  /**
   * Orders and instant actions have different topics, so an order may come after its cancellation. A vehicle that is
   * to stop and has not shown its last order is therefore sent that as usual, and it is then cancelled.
   */
  needsOrder(vehicle: ManagedVehicle): boolean {
    const states = [vehicle.contact.state, this.shown.get(vehicle.id)];
    const hasWay = this.locator.has(vehicle) && this.locator.wayOf(vehicle).edges.length > 0;
    return hasWay && !this.isUnderWay(vehicle) && !states.some((it) => it && showsLast(vehicle, it));
  }

  trouble(vehicle: ManagedVehicle): string | undefined {
    return this.actions.trouble(vehicle);
  }

  /** Cancels the vehicle's order, or frees its way once it has stopped. */
  follow(vehicle: ManagedVehicle, now: number): void {
    const { state } = vehicle.contact;
    if (!state || !this.has(vehicle)) return;
    if (this.isUnderWay(vehicle)) {
      this.shown.set(vehicle.id, state);
      // An action that failed by itself waits for the operator. Those that the cancellation fails do not.
      const mayGoOn = !hasFailedAction(state, vehicle.saved.order);
      if (this.actions.send(vehicle, state, "cancelOrder", now)) vehicle.noteCancelled(state, mayGoOn);
      return;
    }
    this.actions.forget(vehicle);
    if (this.locator.has(vehicle)) {
      if (vehicle.astray || this.mayGetOrder(vehicle, state, now)) return;
      const { map } = this.channel;
      const { agvPosition: here } = state;
      const isOnPlace = !!here && map.toPlace(here, this.locator.wayOf(vehicle).place) <= map.reach;
      this.controller.takeBack(vehicle.id, isOnPlace);
    }
    this.ids.delete(vehicle.id);
    this.shown.delete(vehicle.id);
  }

  /** A copy that the vehicle would take as new, or an order with no edge, is only waited for. */
  private mayGetOrder(vehicle: ManagedVehicle, state: State, now: number): boolean {
    if (showsLast(vehicle, state)) return false;
    return this.needsOrder(vehicle) || now - vehicle.sentAt < this.channel.silence;
  }
}
