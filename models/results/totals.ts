// Running totals for each robot, so that a long run need not keep its jobs, and the summary that they come to.
import { addTo } from "../math/lists.js";
import type { Summary, Trip, Wait } from "./summary.js";

export interface Totals {
  /** The jobs that it was given, and those of them during which it paid. */
  given: number;
  paying: number;
  /** The jobs that it did, their steps, and their steps on an empty floor. */
  arrived: number;
  travel: number;
  shortest: number;
  value: number;
  paid: number;
  rebated: number;
}

export const noTotals = (): Totals => ({
  given: 0,
  paying: 0,
  arrived: 0,
  travel: 0,
  shortest: 0,
  value: 0,
  paid: 0,
  rebated: 0,
});

export interface RobotTotals<T extends Totals = Totals> {
  readonly id: number;
  readonly name?: string;
  readonly owner?: string;
  readonly totals: T;
}

export function addTrip(totals: Totals, { job, arrivedAt, shortest, value, paid, rebate }: Trip): void {
  totals.given++;
  totals.paying += Number(paid !== 0);
  totals.value += value;
  totals.paid += paid;
  totals.rebated += rebate;
  if (arrivedAt === null) return;
  totals.arrived++;
  totals.travel += arrivedAt - (job.start ?? 0);
  totals.shortest += shortest;
}

function sumOf(robots: readonly RobotTotals[]): Totals {
  const sum = noTotals();
  const keys = Object.keys(sum) as (keyof Totals)[];
  for (const { totals } of robots) for (const key of keys) sum[key] += totals[key];
  return sum;
}

/** The mean over the jobs that were done. */
export const perJob = (total: number, arrived: number): number | null =>
  arrived > 0 ? total / arrived : null;

/** Each owner with its robots, in the order of their names. */
export function byOwner<R extends RobotTotals>(robots: readonly R[]): [owner: string, robots: R[]][] {
  const groups = new Map<string, R[]>();
  for (const robot of robots) if (robot.owner !== undefined) addTo(groups, robot.owner, robot);
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** What a summary says that is no sum over robots. */
export interface Ending extends Pick<
  Summary,
  "mechanism" | "makespan" | "held" | "longestWait" | "longestRoadWait" | "breakdowns" | "lifted"
> {
  readonly hasThroughput: boolean;
  readonly waiting?: readonly Wait[];
}

export function summaryOf(robots: readonly RobotTotals[], ending: Ending): Summary {
  const { mechanism, makespan, held, longestWait, longestRoadWait, breakdowns, lifted, waiting } = ending;
  const all = sumOf(robots);
  const given = Math.max(1, all.given);
  const owners = byOwner(robots).map(([owner, own]) => {
    const { arrived, travel, value, paid, rebated } = sumOf(own);
    return { owner, robots: own.length, arrived, meanTravel: perJob(travel, arrived), value, paid, rebated };
  });
  const named = robots.flatMap(({ id, name, totals: { arrived, travel, paid } }) =>
    name === undefined ? [] : { id, name, arrived, meanTravel: perJob(travel, arrived), paid },
  );
  return {
    format: "sparcas-summary",
    version: 1,
    mechanism,
    robots: robots.length,
    arrived: all.arrived,
    gridlock: waiting !== undefined,
    makespan,
    meanTravel: perJob(all.travel, all.arrived),
    meanShortest: perJob(all.shortest, all.arrived),
    meanValue: all.value / given,
    meanPayment: all.paid / given,
    neverPaid: (given - all.paying) / given,
    paid: all.paid,
    // Added up from what each robot was credited, so that the books can be seen to balance.
    rebated: all.rebated,
    held,
    longestWait,
    longestRoadWait,
    breakdowns,
    lifted,
    ...(ending.hasThroughput && { throughput: all.arrived / Math.max(1, makespan) }),
    ...(waiting && { waiting }),
    ...(owners.length > 0 && { owners }),
    ...(named.length > 0 && { named }),
  };
}
