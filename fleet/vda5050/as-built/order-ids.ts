// The ids under which a vehicle gets its orders.
import type { Order } from "../order.js";
import type { State } from "../state.js";
import type { SentOrder } from "./saved.js";

const PREFIX = "sparcas.";
/** An action's id is that of its order and at most about this many characters. */
const ACTION_SUFFIX = 12;

/**
 * The id of a vehicle's order of this number.
 * @param most The length of ids that the vehicle allows. Where that is little, only the end of the run's name is kept.
 */
export function orderIdOf(run: string, vehicle: number, count: number, most = Infinity): string {
  const id = `${PREFIX}${run}.${vehicle}.${count}`;
  return id.length + ACTION_SUFFIX <= most ? id : `${run.slice(most < 16 ? -2 : -4)}${count.toString(36)}`;
}

/** What the ids of a job's actions in this order begin with. They are on its node 0. */
export const jobActionPrefix = (orderId: string): string =>
  `${orderId}.0.${orderId.startsWith(PREFIX) ? "job." : "j"}`;

export type Ids = Pick<Order, "orderId" | "orderUpdateId">;

/**
 * A vehicle that keeps the nodes which it has passed may take itself to be busy for ever, and reject every new order.
 * It can still be given one under the id that it holds, as the next update.
 * @param shown The ids in its last state, as it sent them.
 */
export function aliasFor(state: State, shown: Ids, last?: SentOrder): SentOrder["alias"] {
  if (!state.keepsPassedNodes || shown.orderId === "") return undefined;
  const used = last?.alias?.orderId === shown.orderId ? last.alias.orderUpdateId : 0;
  return {
    orderId: shown.orderId,
    orderUpdateId: Math.max(shown.orderUpdateId, used, last?.update ?? 0) + 1,
    after: state.orderId,
  };
}

/** A state with the manager's own id for an order that went out under an alias. */
export function withoutAlias(state: State, order?: SentOrder): State {
  const alias = order?.alias;
  if (!order || alias?.orderId !== state.orderId) return state;
  const isTaken = state.orderUpdateId >= alias.orderUpdateId;
  return isTaken
    ? { ...state, orderId: order.orderId, orderUpdateId: 0 }
    : { ...state, orderId: alias.after };
}
