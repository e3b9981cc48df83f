import type { HeldAuction } from "../../models/simulation/auction-record.js";
import type { Entry } from "../accounting/entries.js";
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

export function entriesOf({ t, last = Infinity, joining, auctions, docking }: StepFacts): Entry[] {
  // Closing step t - 1 is safe, since every manager has booked it. The last step closes once the vehicles have parked.
  const closes = t === last + 2 ? last : t <= last ? t - 1 : 0;
  return [
    ...joining.map(({ job: { id, owner } }) => ({ kind: "join" as const, t, id, owner })),
    ...auctions.map((held) => ({ kind: "auction" as const, ...held })),
    ...docking.map(({ job: { id } }) => ({ kind: "leave" as const, t: Math.min(t, last), id })),
    ...(closes > 0 ? [{ kind: "close" as const, t: closes }] : []),
  ];
}
