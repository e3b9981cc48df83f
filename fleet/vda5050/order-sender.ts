import type { Identity } from "./identities.js";
import { VehicleLimits } from "./limits.js";
import type { Message, Messages } from "./messages.js";
import type { Order } from "./order.js";
import type { State } from "./state.js";

/** Sends one vehicle on a paved site its orders, as far as its factsheet allows. Times are in milliseconds. */
export class OrderSender {
  /** Why the last order was not sent, if a limit is the cause and waiting a moment will not help. */
  refusal?: string;
  private readonly limits: VehicleLimits;
  private shownOrder?: string;
  /** No order has gone to the vehicle since then, from any manager. */
  private orderedAt = -Infinity;

  constructor(
    private readonly agv: Identity,
    private readonly messages: Messages,
    retry: number,
    private readonly publish: (message: Message) => void,
  ) {
    this.limits = new VehicleLimits(agv, messages, retry);
  }

  get idLength(): number | undefined {
    return this.limits.factsheet?.limits.idLength?.value;
  }

  /** Another manager's order is known of only when the vehicle shows it. */
  note({ orderId, orderUpdateId }: State, now: number): void {
    const shown = `${orderId} ${orderUpdateId}`;
    if (shown !== this.shownOrder) this.orderedAt = now;
    this.shownOrder = shown;
  }

  /** Tells whether it has sent the order. It leaves out the unreleased nodes that do not fit. */
  send(order: Order, state: State, now: number): boolean {
    const { agv, messages, limits } = this;
    const request = limits.request(state, now);
    if (request) this.publish(request);
    if (limits.areAwaited) return false;
    if (limits.isTooSoon(now, this.orderedAt)) {
      this.refusal = limits.longInterval;
      return false;
    }
    for (let edges = order.edges.length; edges > 0; edges--) {
      const part = { ...order, nodes: order.nodes.slice(0, edges + 1), edges: order.edges.slice(0, edges) };
      this.refusal = messages.breach(agv, part, state, edges);
      if (this.refusal) continue;
      this.publish(messages.order(agv, part, state));
      this.orderedAt = now;
      return true;
    }
    return false;
  }
}
