import { majorOf } from "./dialect.js";
import { limitText, type Factsheet } from "./factsheet.js";
import type { Identity } from "./identities.js";
import { newActionId, type Message, type Messages } from "./messages.js";
import { isAutomatic, type State } from "./state.js";

/** A vehicle lists each request in its state, so it gets few, and each wait is twice the last. */
const MOST_REQUESTS = 6;
/** Its orders wait for the answers to this many. */
const AWAITED_REQUESTS = 2;
/** An order is held back until the journal is saved, so two may come closer together than they were made. */
const INTERVAL_MARGIN_MS = 50;
/** A longer interval between orders is kept to as well, but the operator is told why the vehicle stands. */
const LONG_INTERVAL_MS = 30_000;

/** One vehicle's limits, from the factsheet that the broker has retained or that it is asked for. Times are in milliseconds. */
export class VehicleLimits {
  private requests = 0;
  private nextRequestAt = -Infinity;
  private requestId?: string;
  private isRefused = false;
  /** When this process first had a state of it. An earlier one may have sent it an order just before. */
  private firstHeardAt = Infinity;

  /** @param saved The factsheet in the journal. It holds at once, and the vehicle is still asked for today's. */
  constructor(
    private readonly agv: Identity,
    private readonly messages: Messages,
    private readonly retry: number,
    private readonly saved?: Factsheet,
  ) {
    if (saved) messages.setFactsheet(agv, saved);
  }

  get factsheet(): Factsheet | undefined {
    return this.messages.factsheetOf(this.agv);
  }

  /** Whether orders should wait, as the limits may be known in a moment. */
  get areAwaited(): boolean {
    return !this.saved && this.isMissing && this.requests <= AWAITED_REQUESTS;
  }

  /** Why the vehicle may stand for long between two orders, if it may. */
  get longInterval(): string | undefined {
    const limit = this.factsheet?.limits.orderInterval;
    return limit && 1000 * limit.value > LONG_INTERVAL_MS ? `${limitText(limit)} seconds` : undefined;
  }

  /** The request for its factsheet, if one is due. */
  request(state: State, now: number): Message | undefined {
    this.firstHeardAt = Math.min(this.firstHeardAt, now);
    this.isRefused ||= !!state.actionStates?.some(
      ({ actionId, actionStatus }) => actionId === this.requestId && actionStatus === "FAILED",
    );
    if (!this.isMissing || !isAutomatic(state) || this.requests >= MOST_REQUESTS || now < this.nextRequestAt)
      return undefined;
    this.nextRequestAt = now + this.retry * 2 ** this.requests++;
    this.requestId = newActionId();
    return this.messages.instantAction(this.agv, this.requestId, "factsheetRequest");
  }

  /** Whether the interval that it asks for between orders has yet to pass. */
  isTooSoon(now: number, sentAt: number): boolean {
    const seconds = this.factsheet?.limits.orderInterval?.value;
    return !!seconds && now - Math.max(sentAt, this.firstHeardAt) < 1000 * seconds + INTERVAL_MARGIN_MS;
  }

  /** Version 1.1 has no factsheets. */
  private get isMissing(): boolean {
    return !this.isRefused && this.factsheet === this.saved && majorOf(this.messages.dialectOf(this.agv)) > 1;
  }
}
