import type { OrderAuction } from "../order/auction.js";
import type { Activity } from "./activity.js";
import type { BuiltTraceStep, TracedActivity } from "./trace.js";

/** Makes the `states` of a trace's lines, which list a vehicle only when its activity changes. */
export class ActivityTrace {
  private readonly last = new Map<number, string>();
  private readonly auctions = new WeakMap<OrderAuction, readonly [t: number, index: number]>();

  /** These are the auctions of line `t`. */
  noteAuctions(t: number, auctions: readonly OrderAuction[] = []): void {
    auctions.forEach((auction, index) => this.auctions.set(auction, [t, index]));
  }

  /** @param activities Those of all vehicles on the floor. */
  changes(activities: ReadonlyMap<number, Activity>): NonNullable<BuiltTraceStep["states"]> {
    const changed: Record<string, TracedActivity> = {};
    for (const id of this.last.keys()) if (!activities.has(id)) this.last.delete(id);
    for (const [id, { contest, ...rest }] of activities) {
      const traced = { ...rest, contest: contest && this.auctions.get(contest.auction) };
      const text = JSON.stringify(traced);
      if (this.last.get(id) !== text) changed[id] = JSON.parse(text) as TracedActivity;
      this.last.set(id, text);
    }
    return changed;
  }
}
