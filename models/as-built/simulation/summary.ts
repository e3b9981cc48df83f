// A run in figures, kept as running totals so that memory does not grow with the jobs done.
import { distance } from "../../math/geometry.js";
import { addTo } from "../../math/lists.js";
import type { OwnerSummary, Summary, Wait } from "../../results/summary.js";
import { CLASS_WEIGHTS } from "../../simulation/jobs.js";
import { placeLabel, type BuiltFloor } from "../floor/floor.js";
import type { TrafficRule } from "./setup.js";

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
  readonly throughput: number;
  readonly auctions: number;
  /** The jobs of each class. Those of any other weight are the class `other`. */
  readonly classes: readonly (Delays & { readonly class: string })[];
  readonly owners?: readonly BuiltOwnerSummary[];
  /** Where most time was lost, the worst first. */
  readonly bottlenecks: readonly WaitingPlace[];
}

export interface DoneJob {
  readonly weight: number;
  readonly travel: number;
  readonly shortest: number;
}

/** A robot, as the summary sees it. */
export interface Account {
  readonly id: number;
  readonly name: string | undefined;
  readonly owner: string | undefined;
  readonly value: number;
  readonly paid: number;
  readonly rebate: number;
}

const MOST_PLACES = 10;

class Totals {
  private jobs: number;
  private travel: number;
  private shortest: number;
  private weighted: number;
  private longest: number;

  constructor(saved: readonly number[] = [0, 0, 0, 0, 0]) {
    [this.jobs, this.travel, this.shortest, this.weighted, this.longest] = saved;
  }

  get saved(): number[] {
    return [this.jobs, this.travel, this.shortest, this.weighted, this.longest];
  }

  add({ weight, travel, shortest }: DoneJob): void {
    this.jobs++;
    this.travel += travel;
    this.shortest += shortest;
    this.weighted += weight * (travel - shortest);
    this.longest = Math.max(this.longest, travel - shortest);
  }

  get meanTravel(): number | null {
    return this.mean(this.travel);
  }

  get meanShortest(): number | null {
    return this.mean(this.shortest);
  }

  get delays(): Delays {
    const meanDelay = this.mean(this.travel - this.shortest);
    return {
      arrived: this.jobs,
      meanDelay,
      longestDelay: this.longest,
      weightedDelay: this.mean(this.weighted),
    };
  }

  private mean(total: number): number | null {
    return this.jobs > 0 ? total / this.jobs : null;
  }
}

const totalsOf = <K>(all: Map<K, Totals>, key: K): Totals =>
  all.get(key) ?? (all.set(key, new Totals()).get(key) as Totals);

interface Ending {
  readonly traffic: TrafficRule;
  readonly rule?: string;
  readonly time: number;
  readonly held: number;
  readonly breakdowns: number;
  readonly lifted: number;
  readonly waiting?: readonly Wait[];
}

const total = (accounts: readonly Account[], key: "value" | "paid" | "rebate"): number =>
  accounts.reduce((sum, account) => sum + account[key], 0);

type SavedTotals<K> = readonly (readonly [K, readonly number[]])[];

/** A tally as plain JSON, for a run that outlives its process. */
export interface SavedTally {
  readonly counts: readonly [auctions: number, given: number, paying: number, longestWait: number];
  readonly lost: readonly (readonly [place: number, steps: number])[];
  readonly all: readonly number[];
  readonly classes: SavedTotals<string>;
  readonly owners: SavedTotals<string>;
  readonly named: SavedTotals<number>;
}

export class Tally {
  auctions = 0;
  /** The jobs that were given out, and those of them during which the robot paid. */
  given = 0;
  paying = 0;
  private longestWait = 0;
  private readonly lost: Float64Array;
  private readonly all: Totals;
  private readonly classes = new Map(
    [...Object.keys(CLASS_WEIGHTS), "other"].map((name) => [name, new Totals()]),
  );
  private readonly owners = new Map<string, Totals>();
  private readonly named = new Map<number, Totals>();

  constructor(
    private readonly floor: BuiltFloor,
    saved?: SavedTally,
  ) {
    this.lost = new Float64Array(floor.places.length);
    this.all = new Totals(saved?.all);
    if (!saved) return;
    [this.auctions, this.given, this.paying, this.longestWait] = saved.counts;
    for (const [place, steps] of saved.lost) this.lost[place] = steps;
    for (const [name, totals] of saved.classes) this.classes.set(name, new Totals(totals));
    for (const [name, totals] of saved.owners) this.owners.set(name, new Totals(totals));
    for (const [id, totals] of saved.named) this.named.set(id, new Totals(totals));
  }

  get saved(): SavedTally {
    const listed = <K>(all: Map<K, Totals>): SavedTotals<K> =>
      [...all].map(([key, { saved }]) => [key, saved]);
    const lost: [number, number][] = [];
    this.lost.forEach((steps, place) => steps > 0 && lost.push([place, steps]));
    return {
      counts: [this.auctions, this.given, this.paying, this.longestWait],
      lost,
      all: this.all.saved,
      classes: listed(this.classes),
      owners: listed(this.owners),
      named: listed(this.named),
    };
  }

  /** A robot with a job has stood on a place for one more step, and for `steps` in a row. */
  stood(place: number, steps: number): void {
    this.lost[place]++;
    this.longestWait = Math.max(this.longestWait, steps);
  }

  done({ id, name, owner }: Account, job: DoneJob): void {
    const kind = Object.entries(CLASS_WEIGHTS).find(([, weight]) => weight === job.weight)?.[0] ?? "other";
    this.all.add(job);
    totalsOf(this.classes, kind).add(job);
    if (owner !== undefined) totalsOf(this.owners, owner).add(job);
    if (name !== undefined) totalsOf(this.named, id).add(job);
  }

  summary(
    accounts: readonly Account[],
    { traffic, rule, time, held, breakdowns, lifted, waiting }: Ending,
  ): BuiltSummary {
    const { all, longestWait } = this;
    const { arrived, ...delays } = all.delays;
    const given = Math.max(1, this.given);
    const owners = this.byOwner(accounts);
    const named = accounts.flatMap(({ id, name, paid }) => {
      if (name === undefined) return [];
      const { delays, meanTravel } = totalsOf(this.named, id);
      return { id, name, arrived: delays.arrived, meanTravel, paid };
    });
    return {
      format: "sparcas-summary",
      version: 1,
      mechanism: rule ?? (traffic === "auction" ? "sparcas" : traffic),
      traffic,
      ...(rule !== undefined && { rule }),
      robots: accounts.length,
      arrived,
      gridlock: waiting !== undefined,
      makespan: time,
      meanTravel: all.meanTravel,
      meanShortest: all.meanShortest,
      ...delays,
      meanValue: total(accounts, "value") / given,
      meanPayment: total(accounts, "paid") / given,
      neverPaid: 1 - this.paying / given,
      paid: total(accounts, "paid"),
      rebated: total(accounts, "rebate"),
      held,
      auctions: this.auctions,
      longestWait,
      longestRoadWait: longestWait,
      breakdowns,
      lifted,
      throughput: arrived / Math.max(1, time),
      classes: [...this.classes]
        .map(([name, it]) => ({ class: name, ...it.delays }))
        .filter((it) => it.arrived > 0),
      bottlenecks: this.bottlenecks(),
      ...(waiting && { waiting }),
      ...(owners.length > 0 && { owners }),
      ...(named.length > 0 && { named }),
    };
  }

  private byOwner(accounts: readonly Account[]): BuiltOwnerSummary[] {
    const groups = new Map<string, Account[]>();
    for (const account of accounts) if (account.owner !== undefined) addTo(groups, account.owner, account);
    return [...groups]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([owner, own]) => {
        const { delays, meanTravel } = totalsOf(this.owners, owner);
        const [value, paid, rebated] = (["value", "paid", "rebate"] as const).map((key) => total(own, key));
        const { arrived, weightedDelay } = delays;
        const cost = weightedDelay === null ? null : weightedDelay + (paid - rebated) / arrived;
        return { owner, robots: own.length, ...delays, meanTravel, value, paid, rebated, cost };
      });
  }

  private bottlenecks(): WaitingPlace[] {
    const { floor, lost } = this;
    return [...lost.keys()]
      .filter((cell) => lost[cell] > 0)
      .sort((a, b) => lost[b] - lost[a])
      .slice(0, MOST_PLACES)
      .map((cell) => {
        const here = floor.places[cell];
        const named = floor.places.filter(({ name, level }) => name !== undefined && level === here.level);
        const near = named.sort((a, b) => distance(a, here) - distance(b, here)).at(0)?.name;
        return {
          cell,
          at: placeLabel(floor, cell),
          ...(here.name === undefined && near && { near }),
          steps: lost[cell],
        };
      });
  }
}
