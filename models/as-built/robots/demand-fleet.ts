// Robots that start on parking places, and wait for the transports of a demand.
import { InputError, requireWhole } from "../../io/input-error.js";
import { few } from "../../math/lists.js";
import { MAX_ROBOTS } from "../../simulation/jobs.js";
import { hasLoadRestrictions, listedVehicles, placeLabel, type BuiltFloor } from "../floor/floor.js";
import { homeOf, homeWarnings } from "../floor/homes.js";
import { allParking, parkingText, refusalText, shortageText, type ParkingSearch } from "../floor/parking.js";
import type { Flow } from "./flow.js";
import { DEFAULT_ROBOTS } from "./random-jobs.js";
import { vehicleFacts, type FleetSetup, type StartingFleet, type StartingRobot } from "./robots.js";
import { ownersOf, ownersWorkloads, workloadOf } from "./workload.js";

function stationsOf(floor: BuiltFloor, demand: readonly Flow[]): number[] {
  if (demand.length === 0) throw new InputError("demand: expected at least one flow");
  const stops = demand.flatMap(({ from, to }) => [from, to]);
  for (const stop of stops) {
    if (stop.length === 0) throw new InputError("demand: expected a place for each pickup and drop");
    for (const place of stop) requireWhole("demand, place", place, 0, floor.places.length - 1);
    if (stop.every((place) => floor.places[place].noWaiting))
      throw new InputError(
        `a flow stops at ${placeLabel(floor, stop[0])}, where the layout lets no robot wait; choose another node`,
      );
  }
  return [...new Set(stops.flat())].filter((place) => !floor.places[place].noWaiting).sort((a, b) => a - b);
}

/** The floor with the demand's stations, and the first so many of its vehicles. */
const floorFor = (floor: BuiltFloor, demand: readonly Flow[], robots: number): BuiltFloor => ({
  ...floor,
  stations: stationsOf(floor, demand),
  vehicles: floor.vehicles?.slice(0, robots),
});

/** Parking for up to so many robots, which leaves every station of the demand free and within reach. */
export function demandParking(whole: BuiltFloor, demand: readonly Flow[], robots: number): ParkingSearch {
  const floor = floorFor(whole, demand, robots);
  const { length: listed } = listedVehicles(floor);
  const found = allParking(floor, listed || Math.min(robots, floor.places.length), true);
  // A home that only the layout gives is not kept. A vehicle that is alone cuts nobody off.
  for (const { at, kind, refusal } of listed > 0 ? found.refused : [])
    if (kind === "home" && (refusal.why === "takes station" || (refusal.why === "cuts off" && listed > 1)))
      throw new InputError(
        `a vehicle at its home ${placeLabel(floor, at)} ${refusalText(floor, refusal)}; give it another home in the vehicles file`,
      );
  return found;
}

/** Why no more robots fit than were found. */
export function demandShortage(floor: BuiltFloor, demand: readonly Flow[], found: ParkingSearch): string {
  return shortageText(floorFor(floor, demand, Infinity), found);
}

/** Each next robot goes to the owner with the most work for each robot that it has, which is Adams's method. */
function dealtOwners(floor: BuiltFloor, demand: readonly Flow[], count: number): string[] {
  const owners = ownersOf(demand);
  if (owners.length === 0) return [];
  const work = ownersWorkloads(floor, demand).map(({ total }) => total);
  const robots = owners.map(() => 0);
  const need = (owner: number): number => (robots[owner] === 0 ? Infinity : work[owner] / robots[owner]);
  return Array.from({ length: count }, () => {
    const next = [...owners.keys()].reduce((a, b) => (need(b) > need(a) ? b : a));
    robots[next]++;
    return owners[next];
  });
}

function requireServed(
  floor: BuiltFloor,
  demand: readonly Flow[],
  { robots, stations }: StartingFleet,
): void {
  // Parking goes by the edges of each fleet, whatever the load.
  if (hasLoadRestrictions(floor)) workloadOf(floor, demand);
  const served = stations.map((own) => new Set(own));
  for (const { from, to, owner } of demand) {
    const own = robots.filter((it) => owner === undefined || it.owner === owner);
    if (own.length === 0)
      throw new InputError(
        `the demand's owner ${owner} has no vehicle, as the fleet's owners are ${few([...new Set(robots.map((it) => it.owner ?? "none"))])}; each owner needs at least one`,
      );
    if (!own.some(({ fleet }) => [from, to].every((stop) => stop.some((it) => served[fleet].has(it)))))
      throw new InputError(
        `no vehicle${owner === undefined ? "" : ` of ${owner}`} can drive from ${placeLabel(floor, from[0])} to ${placeLabel(floor, to[0])} and back; a vehicle keeps to its fleet's edges, in the connected part of the floor that has most stations of the demand`,
      );
  }
}

export function withDemand(setup: FleetSetup, demand: readonly Flow[]): StartingFleet {
  const { floor, onWarning } = setup;
  const { length: listed } = listedVehicles(floor);
  const fitting = (): number =>
    Math.min(DEFAULT_ROBOTS, demandParking(floor, demand, DEFAULT_ROBOTS).places.length);
  const count = setup.robots ?? (listed || Math.max(1, fitting()));
  requireWhole("--robots", count, 1, MAX_ROBOTS);
  if (listed > 0 && count > listed)
    throw new InputError(
      `--robots: expected at most ${listed}, the number of vehicles in the vehicles file, got ${count}`,
    );
  const found = demandParking(floor, demand, count);
  const { places, fleets, spots, spare, stations } = found;
  if (places.length < count)
    throw new InputError(
      places.length === 0
        ? `no robot can park on this floor and keep the demand's stations free: ${demandShortage(floor, demand, found)}`
        : `${count} robots are too many for this floor and demand, which leave parking for ${places.length} (${parkingText(floor, places)}): ${demandShortage(floor, demand, found)}; or use --robots ${places.length}`,
    );
  const hasOwners = floor.vehicles?.some(({ owner }) => owner !== undefined);
  const owners = setup.owners ?? (hasOwners ? [] : dealtOwners(floor, demand, count));
  const robots = places.slice(0, count).map((from, i): StartingRobot => {
    const vehicle = floor.vehicles?.at(i);
    return {
      ...vehicleFacts(vehicle),
      id: vehicle?.id ?? i + 1,
      from,
      home: homeOf(spots[i]),
      fleet: fleets[i],
      owner: vehicle?.owner ?? owners.at(i % owners.length),
      jobs: [],
      takesRandomJobs: false,
    };
  });
  for (const warning of homeWarnings(floor, found)) onWarning?.(warning);
  const homes = new Set(robots.map(({ home }) => home));
  const fleet = { robots, parking: spare.map((own) => own.filter((place) => !homes.has(place))), stations };
  requireServed(floor, demand, fleet);
  return fleet;
}
