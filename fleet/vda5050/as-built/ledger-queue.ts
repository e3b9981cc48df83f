import { Bookings } from "../../accounting/bookings.js";
import { booking, lossText, type Receipt } from "../../accounting/entries.js";
import type { Saved, Unbooked } from "./saved.js";

/** What the header of a ledger names. Each `offers` entry names its own rule. */
export const MECHANISM = "sparcas";
const MOST_IN_A_BOOKING = 8;

/** With nothing to book, the accountant is asked so often whether its ledger still has all that it had. */
const CHECK_MS = 5000;

type Draft<T> = T extends unknown ? Omit<T, "t"> : never;

/** What the accountant has still to acknowledge. Each entry has a step of the ledger to itself, so a repeat is known as one. */
export class LedgerQueue {
  private hasOldRebates?: boolean;
  private t: number;
  /** The last step that the ledger must have closed. A journal before version 3 does not say, so it is 0 until the next receipt. */
  private booked: number;
  private readonly unbooked: Unbooked[];
  private checkedAt = -Infinity;
  /** The receipt of a ledger that lacks booked steps. Nothing is booked meanwhile, so that a newer copy can be put back. */
  private loss?: Receipt;
  private sent?: { bookings: Bookings; count: number; since: number; text?: string };

  constructor({ t, booked = 0, unbooked, hasOldRebates }: Saved["books"] = { t: 0, unbooked: [] }) {
    this.t = t;
    this.booked = booked;
    this.unbooked = [...unbooked];
    this.hasOldRebates = hasOldRebates;
  }

  get saved(): Saved["books"] {
    return {
      t: this.t,
      booked: this.booked,
      unbooked: [...this.unbooked],
      hasOldRebates: this.hasOldRebates,
    };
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

  /** What the ledger has lost, as an alarm says it. */
  get trouble(): string | undefined {
    const remedy =
      "nothing is booked until the accountant has the newest copy, or the operator sends accept-loss";
    return this.loss && `says that ${lossText(this.loss.closed + 1, this.booked)}; ${remedy}`;
  }

  /**
   * Goes on with a ledger that lacks steps. Vehicles that joined or left in those do so again.
   * @param fleet The vehicles that share in the rebates now.
   */
  acceptLoss(fleet: ReadonlySet<number>, ownerOf: (id: number) => string | undefined): void {
    if (!this.loss) return;
    const { closed, members = [] } = this.loss;
    const then = new Set(fleet);
    for (const { entry } of this.unbooked.toReversed())
      if (entry.kind === "join") then.delete(entry.id);
      else if (entry.kind === "leave") then.add(entry.id);
    const again = [
      ...members.filter((id) => !then.has(id)).map((id) => ({ kind: "leave" as const, id })),
      ...[...then]
        .filter((id) => !members.includes(id))
        .map((id) => ({ kind: "join" as const, id, owner: ownerOf(id) })),
    ].slice(0, this.booked - closed);
    this.unbooked.unshift(...again.map((entry, i) => ({ entry: { ...entry, t: closed + 1 + i } })));
    this.booked = closed;
    this.loss = undefined;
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
    if (entries.length === 0 || this.loss) return this.check(now);
    this.sent ??= {
      bookings: new Bookings(
        [...entries, { kind: "close", t: entries[entries.length - 1].t }],
        this.t,
        this.booked,
      ),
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
    const { sent, booked } = this;
    if (receipt.ref !== booking([], booked).ref && !sent?.bookings.isAnsweredBy(receipt)) return [];
    this.loss = receipt.closed < booked ? receipt : undefined;
    if (this.loss) {
      this.sent = undefined;
      return [];
    }
    sent?.bookings.hear(receipt, MECHANISM);
    if (!sent || sent.bookings.texts.length > 0) return [];
    this.sent = undefined;
    this.booked = this.unbooked[sent.count - 1].entry.t;
    return this.unbooked.splice(0, sent.count);
  }

  private check(now: number): string | undefined {
    if (this.booked === 0 || now - this.checkedAt < CHECK_MS) return undefined;
    this.checkedAt = now;
    return booking([], this.booked).text;
  }
}
