import fc from "fast-check";
import type { Breakdown, Job, Network } from "../../models/index.js";
import { CLASS_WEIGHTS, randomJobs } from "../../models/simulation/jobs.js";
import { seeded } from "../../models/math/random.js";
import { fromSketch, type Sketch } from "../../models/network/sketch.js";

/** A run, as `simulate` takes it. */
export interface Scenario {
  readonly network: Network;
  readonly jobs: readonly Job[];
  readonly breakdowns?: readonly Breakdown[];
  readonly metering?: boolean;
}

const road = fc.record({
  from: fc.nat(5),
  to: fc.nat(5),
  out: fc.nat(7),
  into: fc.nat(7),
  length: fc.constantFrom(2, 2, 3, 4, 6),
});

/**
 * Networks of 1 to 6 rings of 3 to 8 slots in which every dock can reach every other. One tour joins all
 * rings; further lanes fall anywhere, which gives parallel lanes, loops, two-way roads and dead ends.
 */
export const networks: fc.Arbitrary<Network> = fc
  .tuple(
    fc.array(fc.tuple(fc.constantFrom(3, 3, 4, 4, 5, 6, 8), road), { minLength: 1, maxLength: 6 }),
    fc.array(road, { maxLength: 12, size: "max" }),
  )
  .map(([stops, extra]) => {
    const rings = stops.map(([slots]) => slots);
    const [outs, ins] = [0, 1].map(() =>
      rings.map((slots) => Array.from({ length: slots }, (_, slot) => slot)),
    );
    const tour = stops.map(([, lane], r) => ({ ...lane, from: r, to: r + 1 }));
    const lanes = [...tour, ...extra].flatMap((lane): Sketch["lanes"] => {
      const [from, to] = [lane.from % rings.length, lane.to % rings.length];
      if (outs[from].length === 0 || ins[to].length === 0) return [];
      const [out] = outs[from].splice(lane.out % outs[from].length, 1);
      const [into] = ins[to].splice(lane.into % ins[to].length, 1);
      return [{ from: [from, out], to: [to, into], length: lane.length }];
    });
    return fromSketch({ rings, lanes });
  });

/** One ring with a lane from each slot to the next, so that a crowd fills all its entrances. */
export const loneRing = (slots: number): Network =>
  fromSketch({
    rings: [slots],
    lanes: Array.from({ length: slots }, (_, slot) => ({
      from: [0, slot],
      to: [0, (slot + 1) % slots],
      length: 3,
    })),
  });

/** Random trips that start at once. With `comings`, robots also join late, break down and are lifted off. */
export function crowd(network: Network, robots: number, seed: number, comings: boolean): Scenario {
  const jobs = randomJobs(network, { robots, seed, arrivals: comings ? 60 : 0 });
  if (!comings) return { network, jobs };
  const random = seeded(seed);
  const breakdowns = jobs
    .filter(() => random(Math.max(4, Math.ceil(robots / 40))) === 0)
    .map(({ id }) => ({ robot: id, at: 1 + random(60), steps: 1 + random(10), lift: random(2) === 0 }));
  return { network, jobs, breakdowns };
}

/** Crowds on random networks, up to six robots for each cell. Metering is off in half, to load the guard. */
export function scenarios({ comings = false }: { comings?: boolean } = {}): fc.Arbitrary<Scenario> {
  const weights = fc.constantFrom(undefined, 0, CLASS_WEIGHTS.regular);
  return fc
    .tuple(networks, fc.integer({ min: 1, max: 60 }), fc.noShrink(fc.nat()), fc.boolean(), weights)
    .map(([network, tenths, seed, metered, weight]) => {
      const scenario = crowd(network, Math.ceil((tenths * network.cells.length) / 10), seed, comings);
      const jobs = scenario.jobs.map((job) => ({ ...job, weight: weight ?? job.weight }));
      return { ...scenario, jobs, ...(!metered && { metering: false }) };
    });
}

/** The `index`-th crowd of a search on one network: from half a robot to four robots for each cell, up to 8,000. */
export function searchCrowd(network: Network, index: number, seed: number, comings: boolean): Scenario {
  const density = index % 4;
  const robots = Math.min(Math.ceil((2 ** density * network.cells.length) / 2), 2000 * (1 + density));
  const scenario = crowd(network, robots, (seed + 7919 * index) % 2 ** 32, comings);
  // Unmetered crowds load the guard, but on a large network they crawl for too long.
  return { ...scenario, ...(index % 8 < 4 && robots <= 400 && { metering: false }) };
}
