// What can be said of a demand without a run: the textbook bound on the fleet, and the stretches that it keeps busiest.
import { bottlenecksOf, stretchLength } from "../as-built/floor/bottlenecks.js";
import type { BuiltFloor } from "../as-built/floor/floor.js";
import { stepSeconds } from "../as-built/floor/time.js";
import type { Flow } from "../as-built/robots/flow.js";
import { ownersWorkloads, workloadOf } from "../as-built/robots/workload.js";
import { sum } from "../math/statistics.js";

/** The fewest vehicles if none ever waited, and the work behind that, in vehicles that it keeps busy all the time. */
export interface Bound {
  readonly vehicles: number;
  readonly work: number;
  readonly driving: number;
  readonly handling: number;
  readonly empty: number;
}

export interface BusyStretch {
  readonly name: string;
  /** A group of places that holds one vehicle has none. */
  readonly metres?: number;
  readonly twoWay: boolean;
  readonly wayRound: boolean;
  readonly passesPerHour: number;
  /** The share of the time that the demand needs it for, if vehicles used it one at a time. */
  readonly busy: number;
  readonly edges: readonly number[];
}

const MOST_STRETCHES = 3;

/** Sums of thirds and tenths must not be rounded up to a further vehicle. */
const wholeVehicles = (work: number): number => Math.max(1, Math.ceil(work - 1e-9));

export function estimatesOf(
  floor: BuiltFloor,
  demand: readonly Flow[],
): { bound: Bound; stretches: BusyStretch[] } {
  // Owners that have all the flows share no vehicle, so each has its own empty travel and its own whole vehicles.
  const parts = demand.every(({ owner }) => owner !== undefined)
    ? ownersWorkloads(floor, demand)
    : [workloadOf(floor, demand)];
  const total = (key: "total" | "driving" | "handling" | "empty"): number => sum(parts.map((it) => it[key]));
  const bound = {
    vehicles: sum(parts.map((it) => wholeVehicles(it.total))),
    work: total("total"),
    driving: total("driving"),
    handling: total("handling"),
    empty: total("empty"),
  };

  const legs = parts.flatMap((it) => it.legs);
  const trips = sum(legs.map(({ perHour }) => perHour));
  const step = stepSeconds(floor);
  const shares = new Float64Array(floor.edges.length);
  for (const { edges, perHour } of legs) for (const edge of edges) shares[edge] += perHour / trips;
  const dwells = new Map<number, number>();
  const stand = (places: readonly number[], perHour: number, seconds = 0): void => {
    for (const place of places)
      dwells.set(place, (dwells.get(place) ?? 0) + (perHour * seconds) / (trips * step * places.length));
  };
  for (const { from, to, perHour, pickSeconds, dropSeconds } of demand) {
    stand(from, perHour, pickSeconds);
    stand(to, perHour, dropSeconds);
  }
  const stretches = bottlenecksOf(floor, shares, MOST_STRETCHES, dwells).map((it) => ({
    name: it.name,
    metres: it.ends && stretchLength(floor, it),
    twoWay: it.twoWay,
    wayRound: it.wayRound,
    passesPerHour: it.share * trips,
    busy: (it.busySteps * step * trips) / 3600,
    edges: it.edges,
  }));
  return { bound, stretches };
}
