import type { ControlledVehicle } from "../../../models/as-built/control/vehicle.js";
import { mayUse } from "../../../models/as-built/floor/floor.js";
import { BACK_OFF, Contact } from "../contact.js";
import { agvName } from "../identities.js";
import { newActionId, type Messages } from "../messages.js";
import { complaint, hasLoad, hindrance, isAutomatic, quoted, whyHalted, type State } from "../state.js";
import type { Deployment, ListedVehicle } from "./deployment.js";
import { VehicleLimits } from "../limits.js";
import { OrderMaker } from "./order-maker.js";
import type { Way } from "./orders.js";
import { hasFailedAction } from "./progress.js";
import type { Mutable, SavedVehicle, SentOrder } from "./saved.js";
import type { SiteMap } from "./site-map.js";
import { Work } from "./work.js";

/** What all vehicles of a manager share. */
export interface Channel extends Pick<Deployment, "retry" | "silence"> {
  readonly map: SiteMap;
  readonly messages: Messages;
  readonly run: string;
  /** The message goes out once what led to it is saved. */
  send(topic: string, text: string): void;
}

/** A vehicle keeps an error for each order that it rejects, so each wait is longer, up to this many times the first. */
const MOST_PATIENCE = 64;
/** A vehicle that has answered this many copies of an order, and does not show it, has rejected it. */
const MOST_ANSWERS = 4;

/** The `trouble` of a paused vehicle that has no other. */
export const PAUSED = "is paused";

/** The manager's dealings with one vehicle: its contact, and the orders that hand it what has been released. */
export class ManagedVehicle {
  private readonly stored: Mutable<SavedVehicle>;
  readonly contact: Contact;
  readonly work: Work;
  /** Why it is not where the passing order has it, or why it is not in the order. */
  astray?: string;
  /** Whether it may have been carried or driven by hand since it was last seen on its way. */
  mayBeMoved = true;
  sentAt = -Infinity;
  /** An edge of its way that is closed to the load that it has come to report. */
  private barredEdge?: number;
  private readonly limits: VehicleLimits;
  private readonly maker: OrderMaker;
  /** The limit of its factsheet for which the order that is due is not sent. */
  private breach?: string;
  private copies = 0;
  private answers = 0;
  private shortfalls = 0;
  private answered?: State;

  constructor(
    saved: SavedVehicle,
    readonly listed: ListedVehicle | undefined,
    private readonly channel: Channel,
  ) {
    this.stored = { ...saved };
    this.contact = new Contact(saved.agv, channel.messages, channel.silence, (state) =>
      this.maker.adapt(state),
    );
    this.limits = new VehicleLimits(saved.agv, channel.messages, channel.retry, saved.factsheet);
    this.work = new Work(this.stored, channel.map, this.fleet);
    this.maker = new OrderMaker(this.stored, this.work, this.fleet, channel);
  }

  get saved(): SavedVehicle {
    return this.stored;
  }

  get id(): number {
    return this.saved.id;
  }

  /** An index into the floor's fleets. */
  get fleet(): number {
    return this.listed?.fleet ?? this.saved.fleet;
  }

  /** What the controller is to know of it. */
  get controlled(): ControlledVehicle {
    return { ...this.listed, id: this.id, owner: this.saved.agv.owner, fleet: this.fleet };
  }

  get name(): string {
    return agvName(this.saved.agv);
  }

  get label(): string {
    return `robot ${this.listed?.name ?? this.id} (${this.name})`;
  }

  /** The order that it holds, by the id under which it knows it. */
  get heldOrderId(): string {
    return this.maker.heldOrderId;
  }

  /** Takes a message on one of its topics, and returns the state if it is a live one. */
  hear(topic: string, text: string, isRetained: boolean, now: number): State | undefined {
    const state = this.contact.hear(topic, text, isRetained, now);
    this.stored.factsheet = this.limits.factsheet;
    this.mayBeMoved ||= this.contact.isGone;
    return state;
  }

  /** Its state agrees with the passing order, or does not for a reason. */
  noteFound(state: State, astray: string | undefined): void {
    const hasRestarted = this.stored.orders > 0 && state.orderId === "";
    this.astray = astray;
    this.mayBeMoved = !isAutomatic(state) || (astray !== undefined && (this.mayBeMoved || hasRestarted));
  }

  /** It could not be put into the passing order. */
  noteUnplaced(reason: string): void {
    this.astray = reason;
  }

  /** It has been put into the passing order, and is on this edge if it is not on its place. */
  notePlaced(entry: number | undefined): void {
    this.stored.entry = entry;
    this.astray = undefined;
    this.mayBeMoved = false;
  }

  /** It has reached the next node of its order. */
  noteArrival(): void {
    const { stored } = this;
    stored.order &&= { ...stored.order, at: stored.order.at + 1 };
    stored.entry = undefined;
  }

  /** It is out of the passing order, so nothing that it was sent counts any more. */
  noteLifted(): void {
    this.stored.order = this.stored.entry = undefined;
    this.work.expect(undefined);
  }

  /**
   * It has been told to cancel its order, which gets no more updates.
   * @param mayGoOn Whether the actions that fail from now on are no fault.
   */
  noteCancelled(state: State, mayGoOn: boolean): void {
    const { stored } = this;
    if (stored.order && mayGoOn) stored.order = { ...stored.order, isResumed: true };
    if (stored.order && this.maker.showsLastOrder(state))
      stored.order = { ...stored.order, cancelledAt: state.orderUpdateId };
  }

  /** The operator lets it go on from where it reports itself. */
  resume(areActionsDone: boolean): void {
    const { stored } = this;
    const { state } = this.contact;
    this.work.resume(state, areActionsDone);
    if (state && isAutomatic(state) && whyHalted(state)) {
      this.noteCancelled(state, false);
      this.channel.send(
        ...this.channel.messages.instantAction(stored.agv, newActionId(), "cancelOrder", this.heldOrderId),
      );
    }
    stored.order &&= { ...stored.order, isResumed: true };
    this.mayBeMoved = true;
  }

  /** The operator takes it off the floor, or puts it back. Once off, it must say anew where it is. */
  setOff(isOff: boolean): void {
    this.stored.isOff = isOff;
    if (!isOff) return;
    this.astray = undefined;
    this.contact.forgetState();
  }

  /** Why nothing more is released to it. */
  trouble(now: number): string | undefined {
    const { contact, saved } = this;
    const { state } = contact;
    if (!state) return contact.isGone || contact.isSilent(now) ? contact.absence : undefined;
    if (contact.isSilent(now)) return "is silent";
    const unfinished = this.work.trouble(state);
    if (unfinished) return unfinished;
    if (hasFailedAction(state, saved.order))
      return `has failed a required action${complaint(state)}; the operator's resume lets it go on`;
    const cause = this.astray ?? hindrance(state) ?? (state.paused ? PAUSED : undefined);
    if (cause && cause === whyHalted(state))
      return `${cause}; the operator's resume cancels its order, so that it takes a new one`;
    if (cause) return cause;
    if (this.breach) return `cannot be sent its order, as ${this.breach}`;
    if (this.barredEdge !== undefined)
      return `reports a load, and was given the edge ${quoted(this.channel.map.edgeId(this.barredEdge))} for empty vehicles before`;
    if (this.shortfalls >= MOST_ANSWERS)
      return `ends its orders short of the next node${complaint(state) || "; see --tolerance"}`;
    return this.answers >= MOST_ANSWERS ? `does not take its order${complaint(state)}` : undefined;
  }

  /** Sends the order that is due, or repeats the last. */
  command(way: Way, now: number): void {
    const { channel, stored: saved, work, limits, maker } = this;
    const { state } = this.contact;
    this.breach = undefined;
    const request = state && limits.request(state, now);
    if (request) channel.send(...request);
    if (!state || limits.areAwaited) return;
    if (this.astray || hindrance(state) || hasFailedAction(state, saved.order)) return;
    const { edges } = channel.map.site.floor;
    this.barredEdge = hasLoad(state)
      ? way.edges.find((it) => !mayUse(edges[it], this.fleet, true))
      : undefined;
    if (this.barredEdge !== undefined || work.trouble(state)) return;
    const { order, breach } = maker.next(state, way, this.answers >= MOST_ANSWERS);
    this.breach = breach;
    const isNew = order !== undefined && order !== saved.order;
    // A vehicle that ends each order short of its next node must not get new ones as fast as it answers.
    const fellShort = isNew && order.update === 0 && saved.order?.at === 0 && saved.order.to > 0;
    if (saved.order?.at !== 0) this.shortfalls = 0;
    if (isNew || !order) this.copies = this.answers = 0;
    const tries = isNew ? this.shortfalls : this.copies;
    const patience =
      tries === 0 && isNew ? 0 : Math.min(MOST_PATIENCE, BACK_OFF ** (tries - 1)) * channel.retry;
    if (!order || ((fellShort || !isNew) && now - this.sentAt < patience)) return;
    if (!isNew && !this.mayRepeat(order, now)) return;
    if (saved.orders > 0 && limits.isTooSoon(now, this.sentAt)) {
      this.breach = limits.longInterval;
      return;
    }
    const content = maker.contentOf(order, state, way);
    if (isNew && maker.hasWork(order, state)) work.send(order.orderId, state);
    if (fellShort) this.shortfalls++;
    if (isNew && order.update === 0) saved.orders++;
    if (this.copies++ > 0 && state !== this.answered && state.errors.length > 0) this.answers++;
    [saved.order, this.sentAt, this.answered] = [order, now, state];
    channel.send(
      ...channel.messages.order(saved.agv, { ...content, ...maker.idsOf(order, this.copies) }, state),
    );
  }

  ask(now: number, isAwaited: boolean): void {
    const { state } = this.contact;
    const request = (state && this.limits.request(state, now)) ?? this.contact.request(now, isAwaited);
    if (request) this.channel.send(...request);
  }

  /**
   * Some copies would be taken as new orders: that of a job's actions by a vehicle that has restarted, and any by some
   * vehicles. So only a fresh report brings one, and for those vehicles only one that is well later than the last copy.
   */
  private mayRepeat(order: SentOrder, now: number): boolean {
    const { retry } = this.channel;
    const age = this.contact.silentFor(now);
    if (order.alias ?? this.maker.habits.takesNoUpdates)
      return age < retry && now - age >= this.sentAt + retry;
    return !this.work.isIn(order) || age < retry;
  }
}
