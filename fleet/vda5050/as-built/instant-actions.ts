// The instant actions that stop and start a vehicle. Each is sent again until the vehicle has obeyed it.
import { BACK_OFF } from "../contact.js";
import { newActionId } from "../messages.js";
import { complaint, isAutomatic, type State } from "../state.js";
import type { Channel, ManagedVehicle } from "./vehicle.js";

export type InstantAction = "cancelOrder" | "startPause" | "stopPause";

/** A vehicle keeps each copy in its state, so each wait is longer than the last, up to this many times the first. */
const MOST_PATIENCE = 16;
/** A vehicle that reports after so many copies, and has not obeyed, does not obey. */
const MOST_COPIES = 6;

interface Sent {
  readonly type: InstantAction;
  readonly actionId: string;
  readonly at: number;
  readonly copies: number;
  /** The vehicle's last report before that many copies had been sent. */
  readonly lastExcused?: State;
}

/** For each vehicle, at most one action is under way. */
export class InstantActions {
  private readonly last = new Map<ManagedVehicle, Sent>();

  constructor(private readonly channel: Channel) {}

  /** Sends the action, unless the last copy is recent or is being carried out. Returns whether it did. */
  send(vehicle: ManagedVehicle, state: State, type: InstantAction, now: number): boolean {
    const { channel } = this;
    const last = this.last.get(vehicle);
    const { copies = 0, at = -Infinity, lastExcused }: Partial<Sent> = last?.type === type ? last : {};
    const patience = Math.min(MOST_PATIENCE, BACK_OFF ** copies) * channel.retry;
    const isUnderWay = /^(INITIALIZING|RUNNING)$/.test(this.statusOf(vehicle, state, type) ?? "");
    if (!isAutomatic(state) || isUnderWay || now - at < patience) return false;
    // A new id each time, since a vehicle may ignore one that it has seen, even if that failed.
    const actionId = newActionId();
    this.last.set(vehicle, {
      type,
      actionId,
      at: now,
      copies: copies + 1,
      lastExcused: copies < MOST_COPIES ? state : lastExcused,
    });
    channel.send(...channel.messages.instantAction(vehicle.saved.agv, actionId, type, vehicle.heldOrderId));
    return true;
  }

  /** What the vehicle says of the last copy. */
  statusOf(vehicle: ManagedVehicle, { actionStates }: State, type: InstantAction): string | undefined {
    const last = this.last.get(vehicle);
    if (last?.type !== type) return undefined;
    return actionStates?.find(({ actionId }) => actionId === last.actionId)?.actionStatus;
  }

  copiesOf(vehicle: ManagedVehicle, type: InstantAction): number {
    const last = this.last.get(vehicle);
    return last?.type === type ? last.copies : 0;
  }

  /** The vehicle has obeyed, or need not any more. */
  forget(vehicle: ManagedVehicle): void {
    this.last.delete(vehicle);
  }

  /** What the vehicle does not obey, as an alarm says it. */
  trouble(vehicle: ManagedVehicle): string | undefined {
    const [last, { state }] = [this.last.get(vehicle), vehicle.contact];
    if (!state || !last || last.copies < MOST_COPIES || state === last.lastExcused) return undefined;
    return `does not obey ${last.type}${complaint({ ...state, paused: false })}`;
  }
}
