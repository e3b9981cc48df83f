import { parseJson } from "../../models/io/decode.js";
import { reading } from "../mqtt/wire.js";
import { decodeFactsheet } from "./factsheet.js";
import type { Identity } from "./identities.js";
import { newActionId, type Message, type Messages } from "./messages.js";
import { decodeConnection, isAutomatic, type State } from "./state.js";

/** A vehicle keeps every request in its state (6.10.6), so each wait is longer than the last, up to this many times the first. */
const MOST_PATIENCE = 64;
export const BACK_OFF = 1.5;
/** A vehicle that has not reported to this process is asked after this share of the silence. */
const FIRST_WAIT = 1 / 5;

/** It counts as silent when this many requests have no answer, or when its report is overdue by the standard (6.10). */
const MOST_UNANSWERED = 5;
const REPORT_MS = 30_000;

/** A 3.0 vehicle is told to clear its instant actions when this many are over, or half as many as it can list. */
const MOST_CLEARABLE = 8;

/** The default silence, in retries. */
export const RETRIES_OF_SILENCE = 20;

const progressOf = (state?: State): string =>
  [state?.orderId, state?.orderUpdateId, state?.lastNodeSequenceId, state?.lastNodeId].join();

/** Whether a vehicle is in touch, and when to ask for its state. Times are in milliseconds. */
export class Contact {
  /** Its last report, unless it has left the broker since. */
  state?: State;
  /** The state that the broker had retained, until a live one comes. */
  retained?: State;
  private connection = "ONLINE";
  private unanswered = 0;
  private header = { headerId: NaN, time: NaN };
  private mayAsk = true;
  private patience = FIRST_WAIT;
  private heardAt?: number;
  private askedAt?: number;
  private clearedAt = -Infinity;

  /** @param adapt Makes of each state what the manager is to see. */
  constructor(
    private readonly agv: Identity,
    private readonly messages: Messages,
    private readonly silence: number,
    private readonly adapt: (state: State) => State,
  ) {}

  get isGone(): boolean {
    return this.connection !== "ONLINE";
  }

  forgetState(): void {
    this.state = undefined;
  }

  /** Why there is no `state`. */
  get absence(): string {
    if (this.connection === "OFFLINE") return "is offline";
    if (this.connection === "HIBERNATING") return "is hibernating";
    if (this.isGone) return "has lost its connection";
    return `has not reported${this.retained ? "; the broker has only an old state of it" : ""}`;
  }

  /**
   * Takes a message on the vehicle's `state`, `connection` or `factsheet`, and returns the state if it is a live one.
   * @throws BadMessage if it is invalid.
   */
  hear(topic: string, text: string, isRetained: boolean, now: number): State | undefined {
    // An empty message only clears what the broker has retained.
    if (text === "") return undefined;
    const body = reading(() => parseJson(text));
    this.messages.noteTopic(this.agv, topic, isRetained);
    if (topic.endsWith("/factsheet")) {
      this.messages.setFactsheet(
        this.agv,
        reading(() => decodeFactsheet(body)),
      );
      return undefined;
    }
    if (topic.endsWith("/connection")) {
      const { connectionState } = reading(() => decodeConnection(body));
      if (connectionState !== "ONLINE") this.state = undefined;
      else if (this.connection !== "ONLINE") this.patience = FIRST_WAIT;
      this.connection = connectionState;
      return undefined;
    }
    const reported = reading(() => this.messages.readState(this.agv, body));
    if (!isRetained && this.isOvertaken(body)) return undefined;
    const state = this.adapt(reported);
    if (!isRetained || !this.state)
      [this.mayAsk, this.retained] = [isAutomatic(state), isRetained ? state : undefined];
    // The broker retains a state long after the vehicle is switched off and pushed away.
    if (isRetained) return undefined;
    if (progressOf(state) !== progressOf(this.state)) this.patience = 1;
    [this.state, this.connection, this.heardAt, this.unanswered] = [state, "ONLINE", now, 0];
    return state;
  }

  isSilent(now: number): boolean {
    return this.unanswered > MOST_UNANSWERED || this.silentFor(now) > REPORT_MS + this.silence;
  }

  /** The instant action that is due to keep in touch, if any. */
  request(now: number, isAwaited = true): Message | undefined {
    const { agv, messages } = this;
    if (this.asks(now, isAwaited)) return messages.stateRequest(agv);
    return this.clears(now) ? messages.instantAction(agv, newActionId(), "clearInstantActions") : undefined;
  }

  /** The time since its last report. */
  silentFor(now: number): number {
    return now - (this.heardAt ??= now);
  }

  /** One that has no news to give is asked only when its report is overdue. */
  private asks(now: number, isAwaited: boolean): boolean {
    const isOverdue = this.silentFor(now) > REPORT_MS;
    const patience = isOverdue && this.unanswered < MOST_UNANSWERED ? FIRST_WAIT : this.patience;
    const waited = Math.min(this.silentFor(now), now - (this.askedAt ?? -Infinity));
    if (!this.mayAsk || this.isGone || !(isAwaited || isOverdue) || waited < patience * this.silence)
      return false;
    this.patience = Math.min(MOST_PATIENCE, this.patience * BACK_OFF);
    this.askedAt = now;
    this.unanswered++;
    return true;
  }

  private clears(now: number): boolean {
    const room = this.messages.factsheetOf(this.agv)?.limits.instantActionStates?.value ?? Infinity;
    // The action that clears the list may stay in it.
    const isLong = (this.state?.clearable ?? 0) >= Math.max(2, Math.min(MOST_CLEARABLE, room / 2));
    const isStillSo = now - this.silentFor(now) >= this.clearedAt + this.silence;
    if (!isLong || !isStillSo || !this.mayAsk) return false;
    this.clearedAt = now;
    return true;
  }

  /** Whether a later state has come before this one. A restart also lowers the header id, and a reset clock the time. */
  private isOvertaken(body: unknown): boolean {
    const { headerId, timestamp } = body as Record<string, unknown>;
    const time = typeof timestamp === "string" ? Date.parse(timestamp) : NaN;
    const [header, last] = [{ headerId: typeof headerId === "number" ? headerId : NaN, time }, this.header];
    if (header.headerId < last.headerId && time < last.time && time > last.time - REPORT_MS) return true;
    this.header = header;
    return false;
  }
}
