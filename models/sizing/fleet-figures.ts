// The figures of one fleet over its seeds, and whether it keeps up.
import type { TransportFigures } from "../as-built/control/transport-summary.js";
import type { Flow } from "../as-built/robots/flow.js";
import { ownersOf } from "../as-built/robots/workload.js";
import { figure } from "../io/figure.js";
import { margin, mean, sum } from "../math/statistics.js";
import { isFinished, type FailedRun, type SizingRun } from "./run.js";

/** A fleet keeps up if the demand takes at most this share of its time. */
export const MOST_LOAD = 0.95;
/** In a rush it must do this share more than the demand, so that it does not pass by chance. */
export const LEAST_RESERVE = 0.03;
/** Vehicles that are busy for more of their time than this have no end of work. */
const ALWAYS_BUSY = 0.99;
/** Vehicles that wait for more than this share of their busy time are held back by traffic. */
const MUCH_WAITING = 0.1;

/** The runs of one fleet under one rule, one for each seed in order. */
export interface Trial {
  readonly vehicles: number;
  readonly traffic: string;
  readonly runs: readonly SizingRun[];
  /** The same with more requests, if `needsRush` says so. */
  readonly rush?: readonly SizingRun[];
}

const MEANS = [
  "requestedPerHour",
  "donePerHour",
  "backlog",
  "meanLeadSeconds",
  "p95LeadSeconds",
  "utilisation",
  "loaded",
  "empty",
  "waiting",
  "idle",
] as const;

/** Means over the runs that finished, or `null`. A margin is half the 95% confidence interval. */
export interface Figures extends Readonly<Record<(typeof MEANS)[number], number | null>> {
  readonly demandPerHour: number;
  /** The share of the vehicles' time that the whole demand takes, at the time that they spent on each transport done. */
  readonly load: number | null;
  readonly donePerHourMargin: number | null;
  readonly meanLeadSecondsMargin: number | null;
}

export interface FleetFigures extends Figures {
  readonly vehicles: number;
  readonly traffic: string;
  readonly keepsUp: boolean;
  /** Why it does not. */
  readonly why?: string;
  /** The transports done in an hour of a rush, if one was run. */
  readonly rushPerHour?: number | null;
  /** The runs that did not finish. */
  readonly failedRuns: number;
  readonly owners?: readonly (Figures & { readonly owner: string; readonly vehicles: number })[];
}

export const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);

function figuresOf(runs: readonly TransportFigures[], flows: readonly Flow[]): Figures {
  const values = (key: (typeof MEANS)[number]): number[] => runs.flatMap((run) => run[key] ?? []);
  const means = Object.fromEntries(MEANS.map((key) => [key, finite(mean(values(key)))]));
  const demandPerHour = sum(flows.map(({ perHour }) => perHour));
  return {
    demandPerHour,
    ...(means as Record<(typeof MEANS)[number], number | null>),
    // How many requests the seeds happened to draw cancels out.
    load: finite((demandPerHour * mean(values("utilisation"))) / mean(values("donePerHour"))),
    donePerHourMargin: finite(margin(values("donePerHour"))),
    meanLeadSecondsMargin: finite(margin(values("meanLeadSeconds"))),
  };
}

function overload({ load, requestedPerHour, backlog }: Figures, whose: string): string | undefined {
  if (load === null) return requestedPerHour || backlog ? `${whose} finished no transport` : undefined;
  return load > MOST_LOAD
    ? `the demand takes ${Math.max(100 * MOST_LOAD + 1, Math.round(100 * load))}% of the time of ${whose}`
    : undefined;
}

export const waitsMuch = ({ waiting, utilisation }: Figures): boolean =>
  (waiting ?? 1) > MUCH_WAITING * (utilisation ?? 0);

/**
 * Where vehicles queue, a transport takes longer the more of them are at work. The load then overrates what they can
 * do, and a large fleet can hide a slowly growing backlog in that queue.
 */
export const needsRush = (fleet: FleetFigures): boolean => fleet.keepsUp && waitsMuch(fleet);

export function fleetFigures(
  { vehicles, traffic, runs, rush }: Trial,
  demand: readonly Flow[],
): FleetFigures {
  const finished = runs.filter(isFinished);
  const rushPerHour =
    rush && finite(mean(rush.filter(isFinished).map(({ transports }) => transports.donePerHour)));
  const failed = [...runs, ...(rush ?? [])].filter((run): run is FailedRun => !isFinished(run));
  const all = finished.map(({ transports }) => transports);
  const whole = figuresOf(all, demand);
  const owners = ownersOf(demand).map((owner) => ({
    owner,
    vehicles: all.at(0)?.vehicles.filter((it) => it.owner === owner).length ?? 0,
    ...figuresOf(
      all.flatMap((run) => run.owners?.filter((it) => it.owner === owner) ?? []),
      demand.filter((it) => it.owner === owner),
    ),
  }));
  const isAllOwned = demand.every(({ owner }) => owner !== undefined);
  const groups = finished.at(0)?.busyShares ?? [];
  // Where groups of vehicles share flows, no group has a demand of its own to set its time against.
  const isShared = groups.length > (isAllOwned ? owners.length : 1);
  const isGroupSwamped = groups.some(
    (_, i) => mean(finished.map(({ busyShares }) => busyShares[i])) > ALWAYS_BUSY,
  );
  const why = [
    failed.at(0)?.problem,
    whole.donePerHour ? overload(whole, "the vehicles") : "the vehicles finished no transport",
    ...(isAllOwned ? owners.map((it) => overload(it, `the vehicles of ${it.owner}`)) : []),
    isShared && isGroupSwamped ? "the vehicles of one owner or type were never idle" : undefined,
    rush && (rushPerHour ?? 0) < (1 + LEAST_RESERVE) * whole.demandPerHour
      ? `in a rush they do only ${figure(rushPerHour ?? 0, 1)} an hour, too few to clear a backlog`
      : undefined,
  ].find((it) => it !== undefined);
  return {
    vehicles,
    traffic,
    keepsUp: why === undefined,
    why,
    ...whole,
    rushPerHour,
    failedRuns: failed.length,
    ...(owners.length > 0 && { owners: owners.map((it) => (isAllOwned ? it : { ...it, load: null })) }),
  };
}
