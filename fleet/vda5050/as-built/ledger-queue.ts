import { Bookings } from "../../accounting/bookings.js";
import type { Receipt } from "../../accounting/entries.js";
import type { Saved, Unbooked } from "./saved.js";

/** What the header of a ledger names. Each `offers` entry names its own rule. */
export const MECHANISM = "sparcas";
const MOST_IN_A_BOOKING = 8;

type Draft<T> = T extends unknown ? Omit<T, "t"> : never;

/** What the accountant has still to acknowledge. Each entry has a step of the ledger to itself, so a repeat is known as one. */
export class LedgerQueue {
  private hasOldRebates?: boolean;
  private t: number;
  private readonly unbooked: Unbooked[];
  private sent?: { bookings: Bookings; count: number; since: number; text?: string };

  constructor({ t, unbooked, hasOldRebates }: Saved["books"] = { t: 0, unbooked: [] }) {
    this.t = t;
    this.unbooked = [...unbooked];
    this.hasOldRebates = hasOldRebates;
  }

  get saved(): Saved["books"] {
    return { t: this.t, unbooked: [...this.unbooked], hasOldRebates: this.hasOldRebates };
  }

  get backlog(): number {
    return this.unbooked.length;
  }

  /** True once, when all is booked and the ledger may have rebates that the controller does not know of. */
  settleOldRebates(): boolean {
    if (!this.hasOldRebates || this.backlog > 0) return false;
    this.hasOldRebates = undefined;
    return true;
  }

  waitedFor(now: number): number {
    return now - (this.sent?.since ?? now);
  }

  add(entry: Draft<Unbooked["entry"]>): void {
    this.unbooked.push({ entry: { ...entry, t: ++this.t } });
  }

  /** The message to send, if there is a new one or it is time to repeat. The next waits for its receipt. */
  due(now: number, again: boolean): string | undefined {
    const entries = this.unbooked.slice(0, MOST_IN_A_BOOKING).map(({ entry }) => entry);
    if (entries.length === 0) return undefined;
    this.sent ??= {
      bookings: new Bookings([...entries, { kind: "close", t: entries[entries.length - 1].t }], this.t),
      count: entries.length,
      since: now,
    };
    // The last message closes the steps of all, so they go one at a time.
    const [text] = this.sent.bookings.texts;
    if (text === this.sent.text && !again) return undefined;
    return (this.sent.text = text);
  }

  /** Returns what is now in the ledger. @throws InputError if the ledger cannot be this run's. */
  hear(receipt: Receipt): Unbooked[] {
    const { sent } = this;
    sent?.bookings.hear(receipt, MECHANISM);
    if (!sent || sent.bookings.texts.length > 0) return [];
    this.sent = undefined;
    return this.unbooked.splice(0, sent.count);
  }
}
