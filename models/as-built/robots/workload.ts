// The work that a demand makes on an empty floor, at the speed of the fastest vehicle.
import { InputError } from "../../io/input-error.js";
import { shortestDistances } from "../../math/shortest-distances.js";
import { sum } from "../../math/statistics.js";
import { cheapestShipments } from "../../math/transportation.js";
import { mayUse, placeLabel, type BuiltFloor } from "../floor/floor.js";
import { countsCells, exactSteps, stepSeconds } from "../floor/time.js";
import type { Flow } from "./flow.js";

/** Drives between two stations. */
export interface Leg {
  readonly perHour: number;
  readonly seconds: number;
  readonly edges: readonly number[];
}

/** How many vehicles each part of the work would keep busy all the time. */
export interface Workload {
  readonly driving: number;
  readonly handling: number;
  /** The least empty travel that takes vehicles from stations with more drops than pickups to those with fewer. */
  readonly empty: number;
  readonly total: number;
  readonly legs: readonly Leg[];
}

type Way = Omit<Leg, "perHour">;

/** Finds the quickest way of any fleet between any places of two stations. */
function wayFinder(
  floor: BuiltFloor,
  loaded: boolean,
): (from: readonly number[], to: readonly number[]) => Way {
  const { places, edges, leaving, reaching, fleets } = floor;
  const isByCell = countsCells(floor);
  const cost = edges.map(({ steps }, edge) => (isByCell ? steps : exactSteps(floor, edge)));
  const searches = new Map<string, Float64Array>();
  const stepsFrom = (start: number, fleet: number): Float64Array => {
    const key = `${start} ${fleet}`;
    const steps =
      searches.get(key) ??
      shortestDistances(places.length, start, (place, visit) => {
        for (const edge of leaving[place])
          if (mayUse(edges[edge], fleet, loaded)) visit(edges[edge].to, cost[edge]);
      });
    searches.set(key, steps);
    return steps;
  };
  return (from, to) => {
    const { start, goal, fleet, steps } = [...fleets.keys()]
      .flatMap((fleet) =>
        from.flatMap((start) => to.map((goal) => ({ start, goal, fleet, steps: stepsFrom(start, fleet) }))),
      )
      .reduce((a, b) => (b.steps[b.goal] < a.steps[a.goal] ? b : a));
    return {
      seconds: steps[goal] * stepSeconds(floor),
      // Most ways are only compared, and never traced.
      get edges(): number[] {
        const way: number[] = [];
        const via = (edge: number): number =>
          mayUse(edges[edge], fleet, loaded) ? steps[edges[edge].from] + cost[edge] : Infinity;
        for (
          let at = goal;
          at !== start && steps[at] < Infinity && way.length < places.length;
          at = edges[way[way.length - 1]].from
        )
          way.push(reaching[at].reduce((a, b) => (via(b) < via(a) ? b : a)));
        return way;
      },
    };
  };
}

/**
 * The work of flows that share their vehicles. No fleet can do them with less.
 * @throws InputError if a flow has no way with its load.
 */
export function workloadOf(floor: BuiltFloor, flows: readonly Flow[]): Workload {
  const [loadedWay, emptyWay] = [wayFinder(floor, true), wayFinder(floor, false)];
  const stations = [
    ...new Map(flows.flatMap(({ from, to }) => [from, to]).map((it) => [it.join(), it])).values(),
  ];
  const indices = new Map(stations.map((it, i) => [it.join(), i]));
  const surplus = stations.map(() => 0);
  for (const { from, to, perHour } of flows) {
    surplus[indices.get(from.join()) as number] -= perHour;
    surplus[indices.get(to.join()) as number] += perHour;
  }
  const loadedLegs = flows.map(({ from, to, perHour }) => ({ ...loadedWay(from, to), perHour }));
  const barred = flows[loadedLegs.findIndex(({ seconds }) => seconds === Infinity)] as Flow | undefined;
  if (barred)
    throw new InputError(
      `no edges that a loaded vehicle may use lead from ${placeLabel(floor, barred.from[0])} to ${placeLabel(floor, barred.to[0])}`,
    );
  const emptyLegs = cheapestShipments(
    surplus,
    (from, to) => emptyWay(stations[from], stations[to]).seconds,
  ).map(({ from, to, amount }) => ({ ...emptyWay(stations[from], stations[to]), perHour: amount }));
  const [driving, empty] = [loadedLegs, emptyLegs].map(
    (legs) => sum(legs.map((it) => it.perHour * it.seconds)) / 3600,
  );
  const handling =
    sum(flows.map(({ perHour, pickSeconds = 0, dropSeconds = 0 }) => perHour * (pickSeconds + dropSeconds))) /
    3600;
  return { driving, handling, empty, total: driving + handling + empty, legs: [...loadedLegs, ...emptyLegs] };
}

/** In the order in which the demand first names them. */
export const ownersOf = (demand: readonly Flow[]): string[] => [
  ...new Set(demand.flatMap(({ owner }) => owner ?? [])),
];

/** The work of each owner's own flows. */
export const ownersWorkloads = (floor: BuiltFloor, demand: readonly Flow[]): Workload[] =>
  ownersOf(demand).map((owner) =>
    workloadOf(
      floor,
      demand.filter((it) => it.owner === owner),
    ),
  );
