import type { Wait } from "../simulation/jam.js";
import type { Job } from "../simulation/jobs.js";
import { addTo } from "../math/lists.js";
import type { Robot } from "../simulation/robot.js";

/** How one trip went. Money is in whole units, time in steps. */
export interface Trip {
  /** Its key in a trace: the robot's id for its first trip, and a new number for each later one. */
  readonly key: number;
  readonly job: Job;
  /** The step at which it reached its goal, or `null`. */
  readonly arrivedAt: number | null;
  /** Steps from start to arrival with the roads empty. */
  readonly shortest: number;
  /** Steps spent in the dock after the start time, and standing on the road. */
  readonly dockWait: number;
  readonly roadWait: number;
  /** The most steps that it stood on one cell. */
  readonly longestStand: number;
  readonly value: number;
  readonly paid: number;
  readonly rebate: number;
  readonly lifted: boolean;
}

/** One owner's share of a run. */
export interface OwnerSummary {
  readonly owner: string;
  readonly robots: number;
  readonly arrived: number;
  readonly meanTravel: number | null;
  readonly value: number;
  readonly paid: number;
  readonly rebated: number;
}

/** A run in figures. The manual's page on the simulator defines each. */
export interface Summary {
  readonly format: "sparcas-summary";
  readonly version: 1;
  readonly mechanism: string;
  readonly robots: number;
  readonly arrived: number;
  readonly gridlock: boolean;
  readonly makespan: number;
  readonly meanTravel: number | null;
  readonly meanShortest: number | null;
  readonly meanValue: number;
  readonly meanPayment: number;
  readonly neverPaid: number;
  readonly paid: number;
  readonly rebated: number;
  readonly held: number;
  readonly longestWait: number;
  readonly longestRoadWait: number;
  readonly breakdowns: number;
  readonly lifted: number;
  /** In continuous operation: trips completed in a step. */
  readonly throughput?: number;
  /** In a gridlock: the robots that wait for each other. */
  readonly waiting?: readonly Wait[];
  /** When jobs name owners. */
  readonly owners?: readonly OwnerSummary[];
}

export function tripOf(robot: Robot, now: number): Trip {
  const { job, start, departedAt, value, paid, rebate, lifted, longestStand } = robot;
  return {
    key: robot.trip,
    job,
    arrivedAt: robot.arrivedAt || null,
    // The first step is the one from the dock onto the road.
    shortest: robot.route.length + 1,
    dockWait: Math.max(0, (departedAt ? departedAt - 1 : now) - start),
    roadWait: robot.waited,
    longestStand,
    value,
    paid,
    rebate,
    lifted,
  };
}

const total = (trips: readonly Trip[], of: (trip: Trip) => number): number =>
  trips.reduce((sum, trip) => sum + of(trip), 0);
const most = (trips: readonly Trip[], of: (trip: Trip) => number): number =>
  trips.reduce((highest, trip) => Math.max(highest, of(trip)), 0);
const mean = (trips: readonly Trip[], of: (trip: Trip) => number): number | null =>
  trips.length > 0 ? total(trips, of) / trips.length : null;

const arrivals = (trips: readonly Trip[]): Trip[] => trips.filter(({ arrivedAt }) => arrivedAt !== null);
const travel = ({ arrivedAt, job }: Trip): number => (arrivedAt ?? NaN) - (job.start ?? 0);
const robotsIn = (trips: readonly Trip[]): number => new Set(trips.map(({ job }) => job.id)).size;

function byOwner(trips: readonly Trip[]): OwnerSummary[] {
  const groups = new Map<string, Trip[]>();
  for (const trip of trips) {
    const { owner } = trip.job;
    if (owner !== undefined) addTo(groups, owner, trip);
  }
  return [...groups]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([owner, own]) => ({
      owner,
      robots: robotsIn(own),
      arrived: arrivals(own).length,
      meanTravel: mean(arrivals(own), travel),
      value: total(own, ({ value }) => value),
      paid: total(own, ({ paid }) => paid),
      rebated: total(own, ({ rebate }) => rebate),
    }));
}

interface Ending {
  readonly mechanism: string;
  readonly time: number;
  readonly held: number;
  readonly breakdowns: number;
  readonly continuous: boolean;
  readonly waiting?: readonly Wait[];
}

export function summarise(trips: readonly Trip[], ending: Ending): Summary {
  const { mechanism, time, held, breakdowns, continuous, waiting } = ending;
  const done = arrivals(trips);
  const owners = byOwner(trips);
  const longestRoadWait = most(trips, ({ longestStand }) => longestStand);
  return {
    format: "sparcas-summary",
    version: 1,
    mechanism,
    robots: robotsIn(trips),
    arrived: done.length,
    gridlock: waiting !== undefined,
    makespan: time,
    meanTravel: mean(done, travel),
    meanShortest: mean(done, ({ shortest }) => shortest),
    meanValue: total(trips, ({ value }) => value) / trips.length,
    meanPayment: total(trips, ({ paid }) => paid) / trips.length,
    neverPaid: trips.filter(({ paid }) => paid === 0).length / trips.length,
    paid: total(trips, ({ paid }) => paid),
    // Added up from what each robot was credited, so that the books can be seen to balance.
    rebated: total(trips, ({ rebate }) => rebate),
    held,
    longestWait: Math.max(
      longestRoadWait,
      most(trips, ({ dockWait }) => dockWait),
    ),
    longestRoadWait,
    breakdowns,
    lifted: trips.filter(({ lifted }) => lifted).length,
    ...(continuous && { throughput: done.length / time }),
    ...(waiting && { waiting }),
    ...(owners.length > 0 && { owners }),
  };
}
