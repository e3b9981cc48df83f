import { InputError } from "../../models/io/input-error.js";
import { MAX_MESSAGE } from "../mqtt/link.js";
import { booking, MAX_ENTRIES, misfit, type Entry, type Receipt } from "./entries.js";

/** Entries as messages for the accountant, until each has its receipt. A restart makes the same ones again. */
export class Bookings {
  private readonly unanswered = new Map<string, string>();

  /**
   * @param t The step that the run has reached.
   * @param after The last step that the ledger must have closed already.
   */
  constructor(
    entries: readonly Entry[],
    private readonly t: number,
    after?: number,
  ) {
    const parts: Entry[][] = [];
    let room = 0;
    for (const entry of entries) {
      const size = Buffer.byteLength(JSON.stringify(entry)) + 1;
      if (size > room || parts[parts.length - 1].length === MAX_ENTRIES) {
        parts.push([]);
        room = MAX_MESSAGE - booking([], after).text.length;
      }
      parts[parts.length - 1].push(entry);
      room -= size;
    }
    for (const { ref, text } of parts.map((part) => booking(part, after))) this.unanswered.set(ref, text);
  }

  get texts(): string[] {
    return [...this.unanswered.values()];
  }

  isAnsweredBy({ ref }: Receipt): boolean {
    return this.unanswered.has(ref);
  }

  /** @throws InputError if the ledger cannot be this run's. */
  hear(receipt: Receipt, mechanism: string): void {
    const { ref, refused } = receipt;
    if (!this.unanswered.has(ref)) return;
    const reason = misfit(receipt, mechanism, this.t);
    if (reason) throw new InputError(reason);
    if (refused !== undefined)
      throw new InputError(`the accountant refuses step ${this.t}: ${JSON.stringify(refused)}`);
    this.unanswered.delete(ref);
  }
}
