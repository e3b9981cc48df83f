import { MAX_BID } from "../../kernel/index.js";
import { InputError, requireWhole } from "../io/input-error.js";
import { seeded, type Random } from "../math/random.js";
import { componentsOf } from "../network/components.js";
import type { Job } from "../network/job.js";
import type { Network } from "../network/network.js";
import { CLASS_WEIGHTS } from "./classes.js";

export { CLASS_WEIGHTS };

export const MAX_ROBOTS = 1_000_000;
/** The latest start, and the longest run or breakdown, in steps. */
export const MAX_STEPS = 1_000_000;
const MAX_ID = 10 ** 15;

/** Throws an `InputError` that starts with `place` if a number of the job is out of range. */
export function checkJob(
  place: string,
  { id, start = 0, weight = 0 }: Pick<Job, "id" | "start" | "weight">,
): void {
  requireWhole(`${place}, id`, id, 0, MAX_ID);
  requireWhole(`${place}, start`, start, 0, MAX_STEPS);
  if (!(weight >= 0 && weight <= MAX_BID))
    throw new InputError(`${place}, weight: expected a number from 0 to ${MAX_BID}, got ${weight}`);
}

/** How to draw jobs. */
export interface RandomJobs {
  readonly robots: number;
  /** Default 1. */
  readonly seed?: number;
  /** If given, the second half of the robots start at random steps from 0 to this one, as in the paper. */
  readonly arrivals?: number;
}

/** The cell of a random dock of the largest part; or, with `from`, of another dock that a robot there can reach and leave. */
export function randomDock(network: Network, random: Random, from?: number): number {
  const { largest, around } = componentsOf(network);
  const docks = (from === undefined ? undefined : around(from)) ?? largest;
  for (;;) {
    const { cell } = docks[random(docks.length)];
    if (cell !== from) return cell;
  }
}

export function requireTwoDocks(network: Network, cause = "the roads leave no such pair"): void {
  const { docks } = network;
  if (docks.every(({ cell }) => cell === docks[0].cell))
    throw new InputError("random jobs need docks at two or more cells");
  if (componentsOf(network).largest.length === 0)
    throw new InputError(
      `random jobs need two docks with a road from each to the other, but ${cause}. With --jobs, simulate can run trips that need no way back`,
    );
}

/**
 * Jobs between docks drawn uniformly, each robot of a random class. Ids count from 1.
 * They keep to the largest part of the network in which every dock can reach every other.
 */
export function randomJobs(network: Network, { robots, seed = 1, arrivals = 0 }: RandomJobs): Job[] {
  requireWhole("robots", robots, 1, MAX_ROBOTS);
  requireWhole("arrivals", arrivals, 0, MAX_STEPS);
  requireTwoDocks(network);
  const random = seeded(seed);
  const weights = Object.values(CLASS_WEIGHTS);
  const jobs = Array.from({ length: robots }, (_, i) => {
    const from = randomDock(network, random);
    return {
      id: i + 1,
      from,
      to: randomDock(network, random, from),
      start: 0,
      weight: weights[random(weights.length)],
    };
  });
  // Drawn last, so that a seed gives the same trips with and without late arrivals.
  for (const job of jobs.slice(Math.ceil(robots / 2))) job.start = random(arrivals + 1);
  return jobs;
}
