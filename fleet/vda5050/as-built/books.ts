import { InputError } from "../../../models/io/input-error.js";
import { booking, misfit, type Receipt } from "../../accounting/entries.js";
import { MAX_MESSAGE } from "../../mqtt/link.js";
import type { Saved, Unbooked } from "./saved.js";

/** What the header of a ledger names. Each `offers` entry names its own rule. */
export const MECHANISM = "sparcas";
const MOST_IN_A_BOOKING = 8;

type Draft<T> = T extends unknown ? Omit<T, "t"> : never;

/** A booking of as many of the first entries as fit in a message. The largest entry takes a third of one. */
function firstBooking(entries: readonly Unbooked["entry"][]): { text: string; ref: string; count: number } {
  const { text, ref } = booking([...entries, { kind: "close", t: entries[entries.length - 1].t }]);
  if (entries.length > 1 && Buffer.byteLength(text) > MAX_MESSAGE) return firstBooking(entries.slice(0, -1));
  return { text, ref, count: entries.length };
}

/** What the accountant has still to acknowledge. Each entry has a step of the ledger to itself, so a repeat is known as one. */
export class Books {
  private t: number;
  private readonly unbooked: Unbooked[];
  private sent?: { text: string; ref: string; count: number; since: number };

  constructor({ t, unbooked }: Saved["books"] = { t: 0, unbooked: [] }) {
    [this.t, this.unbooked] = [t, [...unbooked]];
  }

  get saved(): Saved["books"] {
    return { t: this.t, unbooked: this.unbooked };
  }

  get backlog(): number {
    return this.unbooked.length;
  }

  waitedFor(now: number): number {
    return now - (this.sent?.since ?? now);
  }

  add(entry: Draft<Unbooked["entry"]>): void {
    this.unbooked.push({ entry: { ...entry, t: ++this.t } });
  }

  /** The booking to send, if there is a new one or it is time to repeat. The next waits for its receipt. */
  due(now: number, again: boolean): string | undefined {
    if (this.sent) return again ? this.sent.text : undefined;
    const entries = this.unbooked.slice(0, MOST_IN_A_BOOKING).map(({ entry }) => entry);
    if (entries.length === 0) return undefined;
    this.sent = { ...firstBooking(entries), since: now };
    return this.sent.text;
  }

  /** Returns what is now in the ledger. @throws InputError if the ledger cannot be this run's. */
  hear(receipt: Receipt): Unbooked[] {
    const { sent, t } = this;
    if (receipt.ref !== sent?.ref) return [];
    const reason = misfit(receipt, MECHANISM, t);
    if (reason) throw new InputError(reason);
    if (receipt.refused !== undefined)
      throw new InputError(`the accountant refuses a booking: ${JSON.stringify(receipt.refused)}`);
    this.sent = undefined;
    return this.unbooked.splice(0, sent.count);
  }
}
