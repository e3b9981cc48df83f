// Robots that start on parking places, and take random jobs.
import { requireWhole } from "../../io/input-error.js";
import { MAX_ROBOTS } from "../../simulation/jobs.js";
import { listedVehicles, type BuiltFloor } from "../floor/floor.js";
import { homeOf, homeWarnings } from "../floor/homes.js";
import { allParking, parkingFor, type ParkingSearch } from "../floor/parking.js";
import { emptyStations, sharedStations } from "../floor/shared-stations.js";
import {
  vehicleFacts,
  type FleetSetup,
  type FleetUse,
  type ListedRobot,
  type StartingFleet,
} from "./robots.js";

export const DEFAULT_ROBOTS = 10;

/** The manager may drive vehicles for which no parking place is left, if the floor could hold those that take jobs. */
function parkingOf(floor: BuiltFloor, robots: number, use: FleetUse): ParkingSearch {
  if (use === "resumed manager") return allParking(floor, robots);
  if (use === "simulator" || listedVehicles(floor).length === 0) return parkingFor(floor, robots);
  const found = allParking(floor, robots);
  if (found.places.length >= robots) return found;
  const anyFleet = allParking({ ...floor, vehicles: undefined }, robots);
  return anyFleet.places.length >= robots ? found : parkingFor(floor, robots);
}

export function withRandomJobs(setup: FleetSetup, use: FleetUse): StartingFleet<ListedRobot> {
  const { floor, steps, owners, onWarning } = setup;
  const { length: listed } = listedVehicles(floor);
  const fitting = (): number => Math.min(DEFAULT_ROBOTS, allParking(floor, DEFAULT_ROBOTS).places.length);
  const count = setup.robots ?? (listed || Math.max(1, fitting()));
  requireWhole("--robots", count, 1, MAX_ROBOTS);
  const found = parkingOf(floor, count, use);
  const robots = Array.from({ length: Math.max(count, listed) }, (_, i): ListedRobot => {
    const vehicle = floor.vehicles?.at(i);
    const spot = found.spots.at(i);
    return {
      ...vehicleFacts(vehicle),
      id: vehicle?.id ?? i + 1,
      from: spot?.place,
      home: homeOf(spot),
      fleet: spot?.fleet ?? vehicle?.fleet ?? 0,
      owner: vehicle?.owner ?? owners?.at(i % owners.length),
      jobs: [],
      takesRandomJobs: i < count || steps !== undefined,
    };
  });
  const { parking, stations, warnings } = sharedStations(floor, found);
  for (const warning of [...homeWarnings(floor, found), ...warnings]) onWarning?.(warning);
  const homes = new Set(robots.map(({ home }) => home));
  return {
    robots,
    parking: parking.map((own) => own.filter((place) => !homes.has(place))),
    stations: emptyStations(floor, stations),
  };
}
