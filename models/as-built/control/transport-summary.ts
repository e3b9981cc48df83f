// The figures of transports. Those before the end of a warm-up do not count.
import { sum } from "../../math/statistics.js";
import { perJob } from "../../results/totals.js";

/** Shares of a vehicle's time, which add up to 1. */
export interface TimeShares {
  /** From the start of a pick to the end of the drop, but for waiting. */
  readonly loaded: number;
  /** Driving to a pickup. */
  readonly empty: number;
  /** Standing for others, with a job. */
  readonly waiting: number;
  /** With no job, which includes driving to a parking place. */
  readonly idle: number;
}

export interface TransportFigures extends TimeShares {
  readonly requested: number;
  readonly done: number;
  readonly requestedPerHour: number;
  readonly donePerHour: number;
  /** The transports that no vehicle has at the end, and those that are under way. */
  readonly backlog: number;
  readonly underWay: number;
  /** From the request to the end of the drop, over the transports done. */
  readonly meanLeadSeconds: number | null;
  readonly p95LeadSeconds: number | null;
  /** The share of the vehicles' time that is not idle. */
  readonly utilisation: number;
}

export interface TransportSummary extends TransportFigures {
  /** The time that the figures cover. */
  readonly seconds: number;
  readonly vehicles: readonly (TimeShares & {
    readonly id: number;
    readonly name?: string;
    readonly owner?: string;
  })[];
  readonly owners?: readonly (TransportFigures & { readonly owner: string })[];
}

/** The steps that a vehicle has spent on jobs. All others were idle. */
export interface BusySteps {
  loaded: number;
  empty: number;
  waiting: number;
}

/** One owner's transports, as plain JSON. */
export interface OwnerCounts {
  readonly owner?: string;
  requested: number;
  done: number;
  leadSteps: number;
  /** By lead time in steps, to three digits: how many took that long. */
  readonly leads: Record<string, number>;
}

export interface SavedTransportTotals {
  /** The step from which they count. There is none before the first request. */
  readonly from?: number;
  readonly owners: readonly Readonly<OwnerCounts>[];
}

interface Carrier {
  readonly id: number;
  readonly name?: string;
  readonly owner?: string;
  readonly busy: BusySteps;
  readonly open: readonly { readonly transport?: { readonly owner?: string } }[];
}

/** The least lead time that 95% of these did not exceed. */
function percentile95(counts: readonly OwnerCounts[]): number | null {
  const leads = counts
    .flatMap(({ leads }) => Object.entries(leads))
    .sort(([a], [b]) => Number(a) - Number(b));
  let left = 0.95 * sum(counts.map(({ done }) => done));
  for (const [steps, count] of leads) if ((left -= count) <= 1e-9) return Number(steps);
  return null;
}

function sharesOf(vehicles: readonly Carrier[], steps: number): TimeShares {
  const [loaded, empty, waiting] = (["loaded", "empty", "waiting"] as const).map(
    (key) => sum(vehicles.map(({ busy }) => busy[key])) / Math.max(1, vehicles.length * steps),
  );
  return { loaded, empty, waiting, idle: Math.max(0, 1 - loaded - empty - waiting) };
}

const copyOf = (counts: Readonly<OwnerCounts>): OwnerCounts => ({ ...counts, leads: { ...counts.leads } });

export class TransportTotals {
  from?: number;
  private readonly owners: Map<string | undefined, OwnerCounts>;

  constructor({ from, owners }: SavedTransportTotals) {
    this.from = from;
    this.owners = new Map(owners.map((counts) => [counts.owner, copyOf(counts)]));
  }

  get saved(): SavedTransportTotals {
    return { from: this.from, owners: [...this.owners.values()].map(copyOf) };
  }

  request(owner: string | undefined, now: number): void {
    this.from ??= now;
    this.of(owner).requested += Number(now >= this.from);
  }

  /** A vehicle has reached the drop of a transport. */
  finish(owner: string | undefined, now: number, lead: number): void {
    if (now < (this.from ?? 0)) return;
    const counts = this.of(owner);
    const rounded = Number(lead.toPrecision(3));
    counts.done++;
    counts.leadSteps += lead;
    counts.leads[rounded] = (counts.leads[rounded] ?? 0) + 1;
  }

  summary(
    vehicles: readonly Carrier[],
    backlogOf: (owner: string | undefined) => number,
    now: number,
    stepSeconds: number,
  ): TransportSummary | undefined {
    if (this.from === undefined) return undefined;
    const steps = Math.max(0, now - this.from);
    const hours = (Math.max(1, steps) * stepSeconds) / 3600;
    const underWay = vehicles.flatMap(({ open }) => open.flatMap(({ transport }) => transport ?? []));
    const inSeconds = (time: number | null): number | null => (time === null ? null : time * stepSeconds);
    const figuresOf = (counts: readonly OwnerCounts[], carriers: readonly Carrier[]): TransportFigures => {
      const [requested, done, leadSteps] = (["requested", "done", "leadSteps"] as const).map((key) =>
        sum(counts.map((it) => it[key])),
      );
      const shares = sharesOf(carriers, steps);
      return {
        requested,
        done,
        requestedPerHour: requested / hours,
        donePerHour: done / hours,
        backlog: sum(counts.map(({ owner }) => backlogOf(owner))),
        underWay: underWay.filter(({ owner }) => counts.some((it) => it.owner === owner)).length,
        meanLeadSeconds: inSeconds(perJob(leadSteps, done)),
        p95LeadSeconds: inSeconds(percentile95(counts)),
        ...shares,
        utilisation: 1 - shares.idle,
      };
    };
    const all = [...this.owners.values()];
    const owners = all
      .flatMap((counts) => {
        const { owner } = counts;
        if (owner === undefined) return [];
        return {
          owner,
          ...figuresOf(
            [counts],
            vehicles.filter((it) => it.owner === owner),
          ),
        };
      })
      .sort((a, b) => (a.owner < b.owner ? -1 : 1));
    return {
      seconds: steps * stepSeconds,
      ...figuresOf(all, vehicles),
      vehicles: vehicles.map((it) => ({
        id: it.id,
        name: it.name,
        owner: it.owner,
        ...sharesOf([it], steps),
      })),
      ...(owners.length > 0 && { owners }),
    };
  }

  private of(owner: string | undefined): OwnerCounts {
    const counts = this.owners.get(owner) ?? { owner, requested: 0, done: 0, leadSteps: 0, leads: {} };
    this.owners.set(owner, counts);
    return counts;
  }
}
