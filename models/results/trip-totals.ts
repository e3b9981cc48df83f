// Adds trips up one at a time, so that a long run need not keep them.
import type { Summary, Trip, Wait } from "./summary.js";

class Sums {
  robots = 0;
  trips = 0;
  arrived = 0;
  travel = 0;
  shortest = 0;
  value = 0;
  paid = 0;
  rebated = 0;

  add({ key, job, arrivedAt, shortest, value, paid, rebate }: Trip): void {
    // A robot's first trip has its id for a key.
    if (key === job.id) this.robots++;
    this.trips++;
    this.value += value;
    this.paid += paid;
    this.rebated += rebate;
    if (arrivedAt === null) return;
    this.arrived++;
    this.travel += arrivedAt - (job.start ?? 0);
    this.shortest += shortest;
  }

  /** The mean over the trips that ended. */
  mean(of: "travel" | "shortest"): number | null {
    return this.arrived > 0 ? this[of] / this.arrived : null;
  }
}

export interface Ending {
  readonly mechanism: string;
  readonly time: number;
  readonly held: number;
  readonly breakdowns: number;
  readonly continuous: boolean;
  readonly waiting?: readonly Wait[];
}

export class TripTotals {
  private readonly all = new Sums();
  private readonly owners = new Map<string, Sums>();
  private readonly named = new Map<number, { name: string; sums: Sums }>();
  private neverPaid = 0;
  private lifted = 0;
  private longestDockWait = 0;
  private longestRoadWait = 0;

  add(trip: Trip): void {
    const { id, name, owner } = trip.job;
    this.all.add(trip);
    if (owner !== undefined && !this.owners.has(owner)) this.owners.set(owner, new Sums());
    if (owner !== undefined) this.owners.get(owner)?.add(trip);
    if (name !== undefined && !this.named.has(id)) this.named.set(id, { name, sums: new Sums() });
    this.named.get(id)?.sums.add(trip);
    if (trip.paid === 0) this.neverPaid++;
    if (trip.lifted) this.lifted++;
    this.longestDockWait = Math.max(this.longestDockWait, trip.dockWait);
    this.longestRoadWait = Math.max(this.longestRoadWait, trip.longestStand);
  }

  summary({ mechanism, time, held, breakdowns, continuous, waiting }: Ending): Summary {
    const { all, longestRoadWait } = this;
    const owners = [...this.owners]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([owner, it]) => {
        const { robots, arrived, value, paid, rebated } = it;
        return { owner, robots, arrived, meanTravel: it.mean("travel"), value, paid, rebated };
      });
    const named = [...this.named]
      .sort(([a], [b]) => a - b)
      .map(([id, { name, sums }]) => ({
        id,
        name,
        arrived: sums.arrived,
        meanTravel: sums.mean("travel"),
        paid: sums.paid,
      }));
    return {
      format: "sparcas-summary",
      version: 1,
      mechanism,
      robots: all.robots,
      arrived: all.arrived,
      gridlock: waiting !== undefined,
      makespan: time,
      meanTravel: all.mean("travel"),
      meanShortest: all.mean("shortest"),
      meanValue: all.value / all.trips,
      meanPayment: all.paid / all.trips,
      neverPaid: this.neverPaid / all.trips,
      paid: all.paid,
      // Added up from what each robot was credited, so that the books can be seen to balance.
      rebated: all.rebated,
      held,
      longestWait: Math.max(longestRoadWait, this.longestDockWait),
      longestRoadWait,
      breakdowns,
      lifted: this.lifted,
      ...(continuous && { throughput: all.arrived / time }),
      ...(waiting && { waiting }),
      ...(owners.length > 0 && { owners }),
      ...(named.length > 0 && { named }),
    };
  }
}
