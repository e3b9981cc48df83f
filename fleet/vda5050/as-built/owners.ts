// What each owner is told of its jobs and its money, and what is remembered so that a repeat makes no second job.
import type { OpenJob } from "../../../models/as-built/control/vehicle.js";
import { resultsOf } from "../../../models/as-built/order/auction.js";
import { topicTo } from "../../mqtt/wire.js";
import { OWNER } from "./requests.js";
import type { EndedJob, Mutable, SavedOwner, Unbooked } from "./saved.js";

/** Of an owner's jobs that are over, so many with the highest ids are remembered, and so many that ended last. */
export const REMEMBERED = 200;

/** What has become of a job. */
export interface JobStatus {
  readonly id?: number;
  readonly status: "accepted" | EndedJob["status"];
  /** A transport has none until it is given to one. */
  readonly vehicle?: number;
  readonly paid: number;
  readonly got: number;
  /** Whether the job was cancelled with its load on the vehicle, or perhaps on it. */
  readonly loaded?: boolean;
  readonly reason?: string;
}

/** The answer to a message that has changed nothing. `job` is the status of the job that has this id, if any has. */
export interface Rejection {
  readonly id?: number;
  readonly status: "refused" | "ignored" | "forgotten";
  readonly job?: JobStatus["status"];
  readonly reason: string;
}

type Owner = Mutable<Required<Omit<SavedOwner, "recent">>>;

/** Journals before version 3 have a list of the jobs that are over, by rising id. */
function ownerOf({ recent = [], digests = {}, ended, ...rest }: SavedOwner): Owner {
  const listed = recent.map(([id, vehicle, paid, isDone, got = 0], serial): [number, EndedJob] => [
    id,
    { status: isDone ? "done" : "dropped", vehicle: vehicle ?? undefined, paid, got, serial },
  ]);
  return { ...rest, digests, ended: ended ?? Object.fromEntries(listed) };
}

const without = <T>(record: Readonly<Record<string, T>>, ids: readonly number[]): Record<string, T> =>
  Object.fromEntries(Object.entries(record).filter(([id]) => !ids.includes(Number(id))));

export class Owners {
  private readonly byName: Map<string, Owner>;

  constructor(
    private readonly send: (topic: string, text: string) => void,
    saved: readonly SavedOwner[] = [],
  ) {
    this.byName = new Map(saved.map((owner) => [owner.name, ownerOf(owner)]));
  }

  get saved(): SavedOwner[] {
    return [...this.byName.values()].map((owner) => ({ ...owner }));
  }

  tell(owner: string, notice: JobStatus | Rejection): void {
    this.notify(owner, { kind: "job", ...notice });
  }

  /** @param digest That of the message, which tells a repeat from another job with the same id. */
  accept(name: string, id: number, digest: string, vehicle: number | undefined): void {
    const owner = this.of(name);
    owner.digests = { ...owner.digests, [id]: digest };
    this.tell(name, { id, status: "accepted", vehicle, paid: 0, got: 0 });
  }

  /** There is none for a job that a release before version 3 of the journal has accepted. */
  digestOf(name: string, id: number): string | undefined {
    return this.byName.get(name)?.digests[id];
  }

  /** What became of a job that is over, if it is remembered. */
  recall(name: string, id: number): JobStatus | undefined {
    const job = this.byName.get(name)?.ended[id];
    return (
      job && {
        id,
        status: job.status,
        vehicle: job.vehicle,
        paid: job.paid,
        got: job.got,
        loaded: job.loaded,
      }
    );
  }

  /** The highest id of a job that is no longer remembered. */
  lastForgotten(name: string): number {
    return this.byName.get(name)?.forgotten ?? -1;
  }

  /** A job is over. */
  end(
    name: string | undefined,
    { id, paid, got }: Pick<OpenJob, "id" | "paid" | "got">,
    { reason, ...outcome }: Pick<EndedJob, "status" | "vehicle" | "loaded"> & { readonly reason?: string },
  ): void {
    if (name === undefined) return;
    this.tell(name, { id, ...outcome, paid, got, reason });
    if (id === undefined) return;
    const owner = this.of(name);
    const serial = 1 + Math.max(-1, ...Object.values(owner.ended).map((it) => it.serial));
    const ended: Owner["ended"] = { ...owner.ended, [id]: { ...outcome, paid, got, serial } };
    // The highest ids stay, so that one job with a high id does not shut out all below it.
    const old = Object.keys(ended)
      .map(Number)
      .sort((a, b) => a - b)
      .slice(0, -REMEMBERED)
      .filter((it) => ended[it].serial <= serial - REMEMBERED);
    owner.ended = without(ended, old);
    owner.digests = without(owner.digests, old);
    owner.forgotten = Math.max(owner.forgotten, ...old);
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

  private of(name: string): Owner {
    const owner = this.byName.get(name) ?? { name, paid: 0, digests: {}, ended: {}, forgotten: -1 };
    this.byName.set(name, owner);
    return owner;
  }
}
