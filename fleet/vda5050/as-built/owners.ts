// What each owner is told of its jobs and its money, and what is remembered so that a repeat makes no second job.
import type { PooledTransport } from "../../../models/as-built/control/pool.js";
import type { OpenJob } from "../../../models/as-built/control/vehicle.js";
import { resultsOf } from "../../../models/as-built/order/auction.js";
import { topicTo } from "../../mqtt/wire.js";
import { OWNER } from "./requests.js";
import type { Mutable, SavedOwner, Unbooked } from "./saved.js";

/** So many of an owner's jobs are remembered once they are over. Of the others, only the highest id is. */
export const REMEMBERED = 200;

export type JobNotice = { readonly id?: number } & (
  | {
      readonly status: "accepted" | "done" | "dropped";
      /** A transport has none until it is given to one. */
      vehicle?: number;
      paid: number;
      got: number;
      reason?: string;
    }
  | { readonly status: "refused" | "forgotten"; readonly reason: string }
);

export class Owners {
  private readonly byName: Map<string, Mutable<SavedOwner>>;

  constructor(
    private readonly send: (topic: string, text: string) => void,
    saved: readonly SavedOwner[] = [],
  ) {
    this.byName = new Map(saved.map((owner) => [owner.name, { ...owner }]));
  }

  get saved(): SavedOwner[] {
    return [...this.byName.values()].map((owner) => ({ ...owner }));
  }

  tell(owner: string, notice: JobNotice): void {
    this.notify(owner, { kind: "job", ...notice });
  }

  /** What became of a job, unless its id is new. */
  recall(
    owner: string,
    id: number,
    openJobs: ReadonlyMap<number, readonly OpenJob[]>,
    pooled: readonly PooledTransport[],
  ): JobNotice | undefined {
    if (pooled.some((it) => it.owner === owner && it.id === id))
      return { id, status: "accepted", paid: 0, got: 0 };
    for (const [vehicle, open] of openJobs) {
      const job = open.find((it) => it.id === id);
      if (job) return { id, status: "accepted", vehicle, paid: job.paid, got: job.got };
    }
    const { recent, forgotten } = this.of(owner);
    const over = recent.find(([known]) => known === id);
    if (over) {
      const [, vehicle, paid, isDone, got = 0] = over;
      return { id, status: isDone ? "done" : "dropped", vehicle: vehicle ?? undefined, paid, got };
    }
    const reason = `it may be a repeat, as the jobs up to ${forgotten} are forgotten; a new job needs a higher id`;
    return id <= forgotten ? { id, status: "forgotten", reason } : undefined;
  }

  /** A job is done, or dropped for a reason. */
  end(
    name: string | undefined,
    vehicle: number | undefined,
    { id, paid, got }: Pick<OpenJob, "id" | "paid" | "got">,
    reason?: string,
  ): void {
    if (name === undefined) return;
    const owner = this.of(name);
    this.tell(name, {
      id,
      status: reason === undefined ? "done" : "dropped",
      vehicle,
      paid,
      got,
      reason,
    });
    if (id === undefined) return;
    // The lowest id goes first, so that one job with a high id does not shut out all below it.
    const recent = [...owner.recent, [id, vehicle ?? null, paid, reason === undefined, got] as const].sort(
      ([a], [b]) => a - b,
    );
    if (recent.length > REMEMBERED) owner.forgotten = Math.max(owner.forgotten, recent[0][0]);
    owner.recent = recent.slice(-REMEMBERED);
  }

  /** Tells who paid and who gave way in an entry that is now in the ledger. No notice names a rival or a bid. */
  booked({ entry, jobs }: Unbooked, rebatedTo: (owner: string) => number): void {
    if (entry.kind !== "offers") return;
    for (const { robot: vehicle, owner, pay: amount, yields, lost, gets: got } of resultsOf(entry)) {
      if (owner === undefined) continue;
      const i = entry.payments.findIndex(({ robot }) => robot === vehicle);
      const { job: id = jobs?.[i] ?? undefined, jobNumber } = entry.payments[i];
      const about = { step: entry.t, vehicle, id, jobNumber };
      if (yields) this.notify(owner, { kind: "yield", ...about, lost, got });
      if (amount === 0) continue;
      const total = (this.of(owner).paid += amount);
      const rebated = rebatedTo(owner);
      this.notify(owner, { kind: "payment", ...about, amount, total, rebated });
    }
  }

  private notify(owner: string, notice: object): void {
    this.send(topicTo(OWNER + owner, "manager"), JSON.stringify(notice));
  }

  private of(name: string): Mutable<SavedOwner> {
    const owner = this.byName.get(name) ?? { name, paid: 0, recent: [], forgotten: -1 };
    this.byName.set(name, owner);
    return owner;
  }
}
