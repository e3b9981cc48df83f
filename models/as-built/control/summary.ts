// A run in figures, kept as running totals so that memory does not grow with the jobs done.
import { distance } from "../../math/geometry.js";
import { sum } from "../../math/statistics.js";
import type { OwnerSummary, Summary } from "../../results/summary.js";
import { byOwner, perJob, summaryOf, type RobotTotals, type Totals } from "../../results/totals.js";
import { CLASS_WEIGHTS } from "../../simulation/jobs.js";
import { kindOf, placeLabel, type BuiltFloor, type FloorKind } from "../floor/floor.js";
import type { TrafficRule } from "../order/traffic-rule.js";
import type { TransportSummary } from "./transport-summary.js";

/** Delay is the steps that a job took beyond those on an empty floor. Means are over the jobs done, or `null`. */
export interface Delays {
  readonly arrived: number;
  readonly meanDelay: number | null;
  readonly longestDelay: number;
  /** The mean of weight times delay. */
  readonly weightedDelay: number | null;
}

/** A place where robots with a job had to stand. */
export interface WaitingPlace {
  readonly cell: number;
  readonly at: string;
  /** For a place with no name, the nearest that has one. */
  readonly near?: string;
  readonly steps: number;
}

/** One owner's part of a run on a site as built. */
export interface BuiltOwnerSummary extends OwnerSummary, Delays {
  /** Its weighted delay plus what it paid less what it got, for each job done. */
  readonly cost: number | null;
}

/** The summary of a run on a site as built. `arrived` counts jobs. */
export interface BuiltSummary extends Omit<Summary, "owners">, Delays {
  readonly traffic: TrafficRule;
  /** The name of your own rule, if one settled the auctions. `traffic` is then `auction`. */
  readonly rule?: string;
  readonly floor: FloorKind;
  readonly throughput: number;
  /** The length of a step, and the time from the start of the first job to the end. */
  readonly stepSeconds: number;
  readonly seconds: number;
  readonly jobsPerHour: number;
  readonly meanJobSeconds: number | null;
  readonly auctions: number;
  /** If there were any. */
  readonly transports?: TransportSummary;
  /** The jobs of each class. Those of any other weight are the class `other`. */
  readonly classes: readonly (Delays & { readonly class: string })[];
  readonly owners?: readonly BuiltOwnerSummary[];
  /** Where most time was lost, the worst first. */
  readonly bottlenecks: readonly WaitingPlace[];
}

interface DoneJob {
  readonly weight: number;
  readonly travel: number;
  readonly shortest: number;
}

export interface DelayTotals extends Pick<Totals, "arrived" | "travel" | "shortest"> {
  /** The sum of weight times delay, and the longest delay. */
  weighted: number;
  longest: number;
}

type Vehicle = RobotTotals<Totals & DelayTotals>;

/** The totals that belong to no one vehicle, as plain JSON. */
export interface SiteCounts {
  auctions: number;
  dropped: number;
  cancelled?: number;
  lifted: number;
  longestWait: number;
  /** The step at which the first job began. */
  firstJobAt?: number;
  /** In the order of `CLASSES`. */
  readonly classes: readonly DelayTotals[];
  /** By place, the steps that vehicles with a job have stood there. */
  readonly lost: Readonly<Record<string, number>>;
}

export const CLASSES = [...Object.keys(CLASS_WEIGHTS), "other"];
const WEIGHTS: readonly number[] = Object.values(CLASS_WEIGHTS);
const MOST_PLACES = 10;

const noCounts = (): SiteCounts => ({
  auctions: 0,
  dropped: 0,
  lifted: 0,
  longestWait: 0,
  classes: CLASSES.map(() => ({ arrived: 0, travel: 0, shortest: 0, weighted: 0, longest: 0 })),
  lost: {},
});

const copyOf = (counts: SiteCounts): SiteCounts => ({
  ...counts,
  classes: counts.classes.map((it) => ({ ...it })),
  lost: { ...counts.lost },
});

function delaysOf(all: readonly DelayTotals[]): Delays {
  const arrived = sum(all.map((it) => it.arrived));
  return {
    arrived,
    meanDelay: perJob(sum(all.map(({ travel, shortest }) => travel - shortest)), arrived),
    longestDelay: all.reduce((most, { longest }) => Math.max(most, longest), 0),
    weightedDelay: perJob(sum(all.map(({ weighted }) => weighted)), arrived),
  };
}

function nearestName({ places }: BuiltFloor, here: BuiltFloor["places"][number]): string | undefined {
  const named = places.filter(({ name, level }) => name !== undefined && level === here.level);
  return named.sort((a, b) => distance(a, here) - distance(b, here)).at(0)?.name;
}

export class SiteTotals {
  private readonly counts: SiteCounts;

  constructor(
    private readonly floor: BuiltFloor,
    saved = noCounts(),
  ) {
    this.counts = copyOf(saved);
  }

  get saved(): SiteCounts {
    return copyOf(this.counts);
  }

  get dropped(): number {
    return this.counts.dropped;
  }

  get cancelled(): number {
    return this.counts.cancelled ?? 0;
  }

  count(what: "auctions" | "dropped" | "cancelled" | "lifted", more = 1): void {
    this.counts[what] = (this.counts[what] ?? 0) + more;
  }

  begin({ totals }: Vehicle, at: number): void {
    totals.given++;
    this.counts.firstJobAt ??= at;
  }

  finish(vehicle: Vehicle, { weight, travel, shortest }: DoneJob): void {
    // A weight of no class has the index -1, and so counts as the last.
    const ofClass = this.counts.classes.at(WEIGHTS.indexOf(weight)) as DelayTotals;
    for (const totals of [vehicle.totals, ofClass]) {
      totals.arrived++;
      totals.travel += travel;
      totals.shortest += shortest;
      totals.weighted += weight * (travel - shortest);
      totals.longest = Math.max(totals.longest, travel - shortest);
    }
  }

  /** A vehicle with a job has stood on a place for `steps` more, and for `inARow` in all. */
  stood(place: number, steps: number, inARow: number): void {
    const lost = this.counts.lost as Record<string, number>;
    lost[place] = (lost[place] ?? 0) + steps;
    this.counts.longestWait = Math.max(this.counts.longestWait, inARow);
  }

  summary(
    vehicles: readonly Vehicle[],
    {
      traffic,
      rule,
      makespan,
      stepSeconds: step,
    }: Pick<BuiltSummary, "traffic" | "rule" | "makespan" | "stepSeconds">,
  ): BuiltSummary {
    const { floor } = this;
    const { auctions, lifted, longestWait, firstJobAt = makespan, classes } = this.counts;
    const {
      owners,
      throughput = 0,
      ...common
    } = summaryOf(vehicles, {
      mechanism: rule ?? (traffic === "auction" ? "sparcas" : traffic),
      makespan,
      held: sum(vehicles.map(({ totals }) => totals.paid - totals.rebated)),
      longestWait,
      longestRoadWait: longestWait,
      breakdowns: 0,
      lifted,
      hasThroughput: true,
    });
    const groups = byOwner(vehicles);
    const withDelays = owners?.map((owner, i): BuiltOwnerSummary => {
      const delays = delaysOf(groups[i][1].map(({ totals }) => totals));
      const { weightedDelay, arrived } = delays;
      const cost = weightedDelay === null ? null : weightedDelay + (owner.paid - owner.rebated) / arrived;
      return { ...owner, ...delays, cost };
    });
    const seconds = Math.max(0, makespan - firstJobAt) * step;
    return {
      ...common,
      ...delaysOf(classes),
      traffic,
      ...(rule !== undefined && { rule }),
      floor: kindOf(floor),
      throughput,
      stepSeconds: step,
      seconds,
      jobsPerHour: (3600 * common.arrived) / Math.max(step, seconds),
      meanJobSeconds: common.meanTravel === null ? null : common.meanTravel * step,
      auctions,
      classes: classes
        .map((it, i) => ({ class: CLASSES[i], ...delaysOf([it]) }))
        .filter((it) => it.arrived > 0),
      bottlenecks: this.bottlenecks(),
      ...(withDelays && { owners: withDelays }),
    };
  }

  private bottlenecks(): WaitingPlace[] {
    const { floor } = this;
    return Object.entries(this.counts.lost)
      .sort(([, a], [, b]) => b - a)
      .slice(0, MOST_PLACES)
      .map(([key, steps]) => {
        const cell = Number(key);
        const here = floor.places[cell];
        const near = here.name === undefined && nearestName(floor, here);
        return { cell, at: placeLabel(floor, cell), ...(near && { near }), steps };
      });
  }
}
