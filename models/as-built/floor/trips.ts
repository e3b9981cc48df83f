// Where the traffic of random jobs would go on an empty floor.
import { addTo } from "../../math/lists.js";
import { shortestDistances } from "../../math/shortest-distances.js";
import type { BuiltFloor } from "./floor.js";
import { movesOf, type FleetMoves } from "./moves.js";

/** Trips start from at most this many stations of a fleet, spread evenly over its list. */
const MOST_STARTS = 48;
/** And from fewer where that would visit more places than this. */
const MOST_VISITS = 1_000_000;
/** On a large grid the number of quickest ways would pass the largest float. */
const MOST_WAYS = 1e300;

/** Adds the trips from one start to `shares`. `passing` holds those that end at each place, and is used up. */
function addTrips(
  moves: FleetMoves,
  cost: Float64Array,
  start: number,
  passing: Float64Array,
  shares: Float64Array,
): void {
  const { first, edge, next } = moves;
  const { length } = passing;
  const steps = shortestDistances(length, start, (place, visit) => {
    for (let move = first[place]; move < first[place + 1]; move++) visit(next[move], cost[move]);
  });
  const byDistance = new Map<number, number[]>();
  steps.forEach((value, place) => addTo(byDistance, value, place));
  const nearestFirst: number[] = [];
  for (const [, places] of [...byDistance].sort(([a], [b]) => a - b))
    for (const place of places) nearestFirst.push(place);
  const ways = new Float64Array(length);
  ways[start] = 1;
  for (const place of nearestFirst) {
    const own = Math.min(ways[place], MOST_WAYS);
    for (let move = first[place]; move < first[place + 1]; move++)
      if (steps[place] + cost[move] === steps[next[move]]) ways[next[move]] += own;
  }
  for (const place of nearestFirst.reverse()) {
    const own = Math.min(ways[place], MOST_WAYS);
    for (let move = first[place]; move < first[place + 1] && own > 0; move++) {
      if (steps[place] + cost[move] !== steps[next[move]]) continue;
      const share = (passing[next[move]] * own) / ways[next[move]];
      shares[edge[move]] += share;
      passing[place] += share;
    }
  }
}

/**
 * For each edge, the share of trips between two stations that take it, if every fleet makes as many trips.
 * A trip is split evenly among its quickest ways, which is Brandes's edge betweenness.
 */
export function tripShares(floor: BuiltFloor, stationsByFleet: readonly (readonly number[])[]): Float64Array {
  const { places, edges } = floor;
  const shares = new Float64Array(edges.length);
  const fleets = stationsByFleet.filter(({ length }) => length > 1).length;
  stationsByFleet.forEach((stations, fleet) => {
    if (stations.length < 2) return;
    const moves = movesOf(floor, fleet, "to");
    const cost = Float64Array.from(moves.edge, (edge) => edges[edge].steps);
    const starts = Math.min(stations.length, MOST_STARTS, Math.ceil(MOST_VISITS / fleets / places.length));
    const ending = new Float64Array(places.length);
    for (const station of stations) ending[station] = 1 / (fleets * starts * (stations.length - 1));
    for (let i = 0; i < starts; i++)
      addTrips(
        moves,
        cost,
        stations[Math.floor(((i + 0.5) * stations.length) / starts)],
        ending.slice(),
        shares,
      );
  });
  return shares;
}
