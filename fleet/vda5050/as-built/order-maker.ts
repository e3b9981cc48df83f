import { habitsOf, type Habits } from "../dialect.js";
import type { Messages } from "../messages.js";
import type { Order } from "../order.js";
import { onMap, type State } from "../state.js";
import { aliasFor, orderIdOf, withoutAlias, type Ids } from "./order-ids.js";
import { endsOf, headingsOf, orderOf, type Way } from "./orders.js";
import { isAtRest } from "./progress.js";
import type { SavedVehicle, SentOrder } from "./saved.js";
import type { SiteMap } from "./site-map.js";
import type { Work } from "./work.js";

interface NextOrder {
  /** The saved order itself if that is to be repeated. */
  readonly order?: SentOrder;
  /** The limit of the vehicle's factsheet for which there is none. */
  readonly breach?: string;
}

/** Says which order is due to one vehicle, and what it holds. It sends and saves nothing. */
export class OrderMaker {
  /** The ids in the vehicle's last state, as it sent them. */
  private shown: Ids = { orderId: "", orderUpdateId: 0 };
  /** Whether the last order that it took had gone out under an alias. */
  private prefersAlias = false;
  /** Whether it has taken a new order while it listed the nodes of the last, and so needs no alias. */
  private takesNewOrders = false;
  private emptyOrderId?: string;

  constructor(
    private readonly saved: SavedVehicle,
    private readonly work: Work,
    private readonly fleet: number,
    private readonly channel: { readonly map: SiteMap; readonly messages: Messages; readonly run: string },
  ) {}

  get heldOrderId(): string {
    return this.shown.orderId;
  }

  get habits(): Habits {
    return habitsOf(this.channel.messages.dialectOf(this.saved.agv));
  }

  /** Takes each of the vehicle's states, and returns it with the site's map and the manager's own id for its order. */
  adapt(state: State): State {
    const { order } = this.saved;
    const adapted = withoutAlias(onMap(state, this.channel.map.onlyMapId), order);
    this.shown = { orderId: state.orderId, orderUpdateId: state.orderUpdateId };
    if (adapted.orderId === order?.orderId) this.prefersAlias = state.orderId !== order.orderId;
    this.takesNewOrders ||= !!order?.alias && state.orderId === order.orderId;
    const isForgotten = state.orderId === "" && this.habits.forgetsCancelledOrder;
    return isForgotten && order?.cancelledAt !== undefined
      ? { ...adapted, orderId: order.orderId, orderUpdateId: order.cancelledAt }
      : adapted;
  }

  /** @param isRejected Whether the vehicle has rejected the last order. */
  next(state: State, way: Way, isRejected: boolean): NextOrder {
    const order = this.work.due ? this.dueForWork(state, way) : this.due(state, way, isRejected);
    return order ? this.withinLimits(order, state, way) : {};
  }

  /** The ids of an order's first, second or later copy. One with an alias goes out under each of its two in turn. */
  idsOf(order: SentOrder, copy: number): Ids {
    const isAliased = this.prefersAlias === (copy % 2 === 1);
    const { orderId, orderUpdateId } = (isAliased && order.alias) || {
      ...order,
      orderUpdateId: order.update,
    };
    return { orderId, orderUpdateId };
  }

  /** Whether an order is the one for a job's actions, or is about to become that. */
  hasWork(order: SentOrder, state: State): boolean {
    return order === this.saved.order ? this.work.isIn(order) : !!this.work.due && this.showsLastOrder(state);
  }

  contentOf(order: SentOrder, state: State, way: Way): Order {
    const { map, messages } = this.channel;
    const actions = this.hasWork(order, state) ? this.work.actionsIn(order) : [];
    return orderOf(map, this.fleet, messages.dialectOf(this.saved.agv), order, way, actions);
  }

  showsLastOrder({ orderId }: State): boolean {
    return orderId === this.saved.order?.orderId;
  }

  /** As much of an order as keeps to the vehicle's factsheet. One that has been sent cannot be changed. */
  private withinLimits(order: SentOrder, state: State, way: Way): NextOrder {
    const { map, messages } = this.channel;
    const isNew = order !== this.saved.order;
    let breach: string | undefined;
    for (const to of isNew ? endsOf(map, order, way) : [order.to]) {
      const part = isNew ? this.withHeadings({ ...order, to }, state, way) : order;
      breach = messages.factsheetOf(this.saved.agv) && this.breachOf(part, state, way);
      if (!breach) return { order: part };
    }
    // A factsheet may come after an order that it forbids.
    const isReplaced = !isNew && !this.work.due && isAtRest(state, order) && way.edges.length > 0;
    if (isReplaced) return this.withinLimits(this.newOrder(state, way), state, way);
    // An update may fit once the vehicle has driven on.
    return order.update === 0 ? { breach } : {};
  }

  private breachOf(order: SentOrder, state: State, way: Way): string | undefined {
    const content = this.contentOf(order, state, way);
    return this.channel.messages.breach(this.saved.agv, content, state, order.to - order.at);
  }

  /** An update must repeat its first node unchanged, when the edge that led there may be forgotten. */
  private withHeadings(order: SentOrder, { agvPosition: here }: State, way: Way): SentOrder {
    if (!this.channel.messages.needsTheta(this.saved.agv)) return order;
    const first = order.update > 0 ? order.headings?.[1] : here?.theta;
    return {
      ...order,
      headings: headingsOf(this.channel.map, order, way, typeof first === "number" ? first : 0),
    };
  }

  private due(state: State, way: Way, isRejected: boolean): SentOrder | undefined {
    const { order } = this.saved;
    const rests = isAtRest(state, order);
    const anew = (): SentOrder | undefined =>
      rests && way.edges.length > 0 ? this.newOrder(state, way) : undefined;
    if (order?.orderId !== state.orderId) {
      const start = this.startOf(state, way);
      const isMoved = Math.hypot(
        (start?.x ?? 0) - (order?.start?.x ?? 0),
        (start?.y ?? 0) - (order?.start?.y ?? 0),
      );
      return order?.update === 0 &&
        order.at === 0 &&
        order.to > 0 &&
        isMoved < this.channel.map.site.tolerance / 2
        ? order
        : anew();
    }
    if (order.cancelledAt !== undefined) return anew();
    const end = state.nodeStates.findLast(({ released }) => released)?.sequenceId ?? state.lastNodeSequenceId;
    if (state.orderUpdateId < order.update) {
      // Some vehicles take no update of an order that they have finished, or that was cancelled on its last node.
      const isTaken = end === 2 * order.from && order.at <= order.from && !(rests && isRejected);
      return isTaken ? order : anew();
    }
    const to = order.at + way.edges.length;
    const takesUpdates = !this.prefersAlias && !this.habits.takesNoUpdates;
    const goesOn = takesUpdates && !rests && to > order.to && end === 2 * order.to;
    return goesOn ? { ...order, update: order.update + 1, from: order.to, to, alias: undefined } : anew();
  }

  /**
   * The actions go in an order of their own, with one node. A vehicle that shows no order of this manager first gets an
   * empty one, since nothing else tells an order that never came from one that a restart has wiped out.
   */
  private dueForWork(state: State, way: Way): SentOrder | undefined {
    const { order } = this.saved;
    if (order && this.work.isIn(order)) return order.orderId === state.orderId ? undefined : order;
    if (!isAtRest(state, order)) return undefined;
    if (this.showsLastOrder(state)) return { ...this.newOrder(state, way), startsActing: false };
    const isEmptyOneSent = order?.to === 0 && order.orderId === this.emptyOrderId;
    if (isEmptyOneSent) return order;
    const empty = this.newOrder(state, way);
    this.emptyOrderId = empty.orderId;
    return empty;
  }

  private newOrder(state: State, way: Way): SentOrder {
    const { saved } = this;
    const { run, messages } = this.channel;
    const idLength = messages.factsheetOf(saved.agv)?.limits.idLength?.value;
    return {
      orderId: orderIdOf(run, saved.id, saved.orders + 1, idLength),
      alias: this.takesNewOrders ? undefined : aliasFor(state, this.shown, saved.order),
      update: 0,
      from: 0,
      to: way.edges.length,
      at: 0,
      start: this.startOf(state, way),
      startsActing:
        saved.entry === undefined && (!saved.order || (saved.order.startsActing && saved.order.at === 0)),
    };
  }

  private startOf({ agvPosition: here }: State, { place }: Way): SentOrder["start"] {
    const { map } = this.channel;
    if (!here || map.toPlace(here, place) <= map.site.tolerance / 2) return undefined;
    return { x: here.x, y: here.y, mapId: here.mapId };
  }
}
