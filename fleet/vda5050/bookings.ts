import type { HeldAuction } from "../../models/simulation/auction-record.js";
import { InputError } from "../../models/io/input-error.js";
import { booking, MAX_ENTRIES, misfit, type Entry, type Receipt } from "../accounting/entries.js";
import { MAX_MESSAGE } from "../mqtt/link.js";
import type { Vehicle } from "../floor/roster.js";

/** What one manager's rings add to the ledger at step `t`. */
export interface StepFacts {
  readonly t: number;
  /** The run's last step, once it is known. */
  readonly last?: number;
  readonly joining: readonly Vehicle[];
  readonly auctions: readonly HeldAuction[];
  readonly docking: readonly Vehicle[];
}

function entriesOf({ t, last = Infinity, joining, auctions, docking }: StepFacts): Entry[] {
  // Closing step t - 1 is safe, since every manager has booked it. The last step closes later, once the vehicles have
  // parked.
  const closes = t === last + 2 ? last : t <= last ? t - 1 : 0;
  return [
    ...joining.map(({ job: { id, owner } }) => ({ kind: "join" as const, t, id, owner })),
    ...auctions.map((held) => ({ kind: "auction" as const, ...held })),
    ...docking.map(({ job: { id } }) => ({ kind: "leave" as const, t: Math.min(t, last), id })),
    ...(closes > 0 ? [{ kind: "close" as const, t: closes }] : []),
  ];
}

/** One step's messages for the accountant, until each has its receipt. A restart makes the same ones again. */
export class Bookings {
  private readonly unanswered = new Map<string, string>();
  private readonly t: number;

  constructor(facts: StepFacts) {
    this.t = facts.t;
    const parts: Entry[][] = [];
    let room = 0;
    for (const entry of entriesOf(facts)) {
      const size = Buffer.byteLength(JSON.stringify(entry)) + 1;
      if (size > room || parts[parts.length - 1].length === MAX_ENTRIES) {
        parts.push([]);
        room = MAX_MESSAGE - booking([]).text.length;
      }
      parts[parts.length - 1].push(entry);
      room -= size;
    }
    for (const { ref, text } of parts.map(booking)) this.unanswered.set(ref, text);
  }

  get texts(): string[] {
    return [...this.unanswered.values()];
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
