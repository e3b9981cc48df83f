// The robots of a jobs file, and the other vehicles of the vehicles file, which stand idle.
import { InputError, requireWhole, within } from "../../io/input-error.js";
import { vehicleOf } from "../../layouts/robot-jobs.js";
import { few } from "../../math/lists.js";
import { checkJob, MAX_ROBOTS, MAX_STEPS } from "../../simulation/jobs.js";
import {
  areTooClose,
  describeSpacing,
  heldResource,
  listedVehicles,
  placeLabel,
  type BuiltFloor,
  type FloorVehicle,
  type Standing,
} from "../floor/floor.js";
import { homeOf, homeWarnings } from "../floor/homes.js";
import { restingSearch, type ParkingSearch } from "../floor/parking.js";
import { robotLabel, robotsLabel, vehicleFacts } from "./robots.js";
import type {
  BuiltRobot,
  FleetSetup,
  FleetUse,
  ListedRobot,
  StartingFleet,
  StartingRobot,
} from "./robots.js";

function fleetOf({ fleets }: BuiltFloor, { fleet: name }: BuiltRobot, vehicle?: FloorVehicle): number {
  if (name !== undefined && !fleets.includes(name))
    throw new InputError(`expected one of the fleets ${few(fleets)}, got ${name}`);
  if (vehicle?.fleet === undefined) return name === undefined ? 0 : fleets.indexOf(name);
  if (name === undefined || name === fleets[vehicle.fleet]) return vehicle.fleet;
  if (vehicle.id === undefined) return fleets.indexOf(name);
  throw new InputError(
    `its fleet is ${name} in the jobs file, and ${fleets[vehicle.fleet]} in the vehicles file`,
  );
}

function ownerOf({ owner }: BuiltRobot, vehicle?: FloorVehicle): string | undefined {
  if (owner === undefined || vehicle?.owner === undefined) return owner ?? vehicle?.owner;
  if (vehicle.owner.normalize() === owner.normalize()) return vehicle.owner;
  throw new InputError(`its owner is ${owner} in the jobs file, and ${vehicle.owner} in the vehicles file`);
}

function checked(floor: BuiltFloor, robot: BuiltRobot, takesRandomJobs: boolean): StartingRobot {
  const { id, jobs } = robot;
  const name = `robot ${robotLabel(robot)}`;
  const vehicle = vehicleOf(robot, floor.vehicles);
  if (!vehicle && listedVehicles(floor).length > 0)
    throw new InputError(`${name}: the vehicles file has no line for it`);
  const from = jobs.at(0)?.from ?? vehicle?.home;
  if (from === undefined) throw new InputError(`${name}: expected a first job that says where it starts`);
  for (const job of jobs) {
    checkJob(name, { ...job, id });
    requireWhole(`${name}, dwell`, job.dwell ?? 0, 0, MAX_STEPS);
    for (const place of [job.from ?? from, job.to])
      requireWhole(`${name}, place`, place, 0, floor.places.length - 1);
  }
  const stops = jobs.flatMap((job, i) => (i === 0 ? job.to : [job.from ?? job.to, job.to]));
  const barred = stops.find((place) => floor.places[place].noWaiting);
  if (barred !== undefined)
    throw new InputError(
      `${name}: a job stops at ${placeLabel(floor, barred)}, where the layout lets no robot wait; choose another node`,
    );
  return within(name, () => ({
    ...robot,
    ...vehicleFacts(vehicle),
    from,
    fleet: fleetOf(floor, robot, vehicle),
    owner: ownerOf(robot, vehicle),
    takesRandomJobs,
  }));
}

export function requireOwnStarts(floor: BuiltFloor, robots: readonly StartingRobot[]): void {
  const starts = new Map<number, StartingRobot>();
  const ids = new Set<number>();
  for (const robot of robots) {
    const { id, from } = robot;
    if (ids.size === ids.add(id).size) throw new InputError(`the id ${id} is used for two robots`);
    const held = heldResource(floor, robot.fleet, from);
    const other = [held, ...floor.conflicts[held]].map((it) => starts.get(it)).find(Boolean);
    const place = placeLabel(floor, from);
    const sharing = other?.from === from ? robots.filter((it) => it.from === from) : [];
    if (sharing.length > 0)
      throw new InputError(
        `${robotsLabel(sharing)} cannot ${sharing.length > 2 ? "all" : "both"} start at ${place}, as a place holds one robot; give each a start of its own, or give the rows one id so that one robot does them in turn`,
      );
    if (other) {
      const group = floor.groups.find(
        ({ resources }) => resources.includes(from) && resources.includes(other.from),
      );
      const why = group
        ? `both are in ${group.name}, which holds one robot`
        : floor.bodies || floor.tolerance
          ? `robots need ${describeSpacing(floor)}`
          : `they are less than the clearance of ${floor.clearance} m apart`;
      throw new InputError(
        `${robotsLabel([other, robot])} cannot start at ${placeLabel(floor, other.from)} and ${place}, as ${why}; start one of them elsewhere${group || floor.bodies ? "" : ", or give a smaller --clearance"}`,
      );
    }
    starts.set(held, robot);
  }
}

/** The vehicles of the vehicles file that none of these robots is. */
function idleRobots(floor: BuiltFloor, working: readonly StartingRobot[]): ListedRobot[] {
  const drivers = new Map<number | undefined, StartingRobot>();
  for (const robot of working.filter(({ vehicle }) => vehicle !== undefined)) {
    const twin = drivers.get(robot.vehicle);
    if (twin)
      throw new InputError(
        `${robotsLabel([twin, robot])} are both vehicle ${robot.vehicle} of the vehicles file`,
      );
    drivers.set(robot.vehicle, robot);
  }
  return listedVehicles(floor)
    .filter(({ id }) => !drivers.has(id))
    .map((vehicle) => {
      const { id, owner, fleet = 0 } = vehicle;
      if (vehicle.fleet === undefined && new Set(floor.fleets).size > 1)
        throw new InputError(
          `robot ${id}: fleet: expected one of ${few([...new Set(floor.fleets)])} in the vehicles file`,
        );
      return { ...vehicleFacts(vehicle), id, owner, fleet, jobs: [], takesRandomJobs: false };
    });
}

/** Parking places must keep the way open to the places that the jobs use. */
function stationsFor(
  floor: BuiltFloor,
  working: readonly StartingRobot[],
  idle: readonly ListedRobot[],
): readonly number[] {
  const used = new Set(working.flatMap(({ from, jobs }) => [from, ...jobs.map(({ to }) => to)]));
  if (used.size < 2 || working.some(({ takesRandomJobs }) => takesRandomJobs)) return floor.stations;
  // A fleet parks only where it can reach stations, so one with no job needs the floor's.
  const busy = new Set(working.map(({ fleet }) => floor.fleets[fleet]));
  return [
    ...new Set([
      ...used,
      ...(idle.every(({ fleet }) => busy.has(floor.fleets[fleet])) ? [] : floor.stations),
    ]),
  ];
}

/**
 * The search keeps the way to every start open, and so rests nobody on one. Vehicles of several sizes may have no other
 * places that fit, and then rest where they start, if that cuts none off from the goals.
 */
function restingPlacesOf(
  floor: BuiltFloor,
  stations: readonly number[],
  robots: readonly ListedRobot[],
): ParkingSearch {
  const wanted = floor.vehicles && robots.map(({ vehicle: id, fleet, home }) => ({ id, fleet, home }));
  const found = restingSearch({ ...floor, stations }, 2 * robots.length, wanted);
  const hasAll = ({ spots }: ParkingSearch): boolean => robots.every((_, i) => spots[i]);
  if (!wanted || hasAll(found) || floor.givenParking || robots.some((it) => it.takesRandomJobs)) return found;
  const goals = [
    ...new Set(
      robots.flatMap(({ jobs }) => jobs.flatMap(({ from, to }, i) => (i > 0 ? [from ?? to, to] : to))),
    ),
  ];
  const givenParking = robots.flatMap(({ from }) => from ?? []);
  const onStarts = restingSearch({ ...floor, stations: goals, givenParking }, robots.length, wanted);
  return hasAll(onStarts) ? onStarts : found;
}

export function withOwnJobs(
  setup: FleetSetup,
  given: readonly BuiltRobot[],
  use: FleetUse,
): StartingFleet<ListedRobot> {
  const { floor, steps, onWarning } = setup;
  requireWhole("number of robots", given.length, 1, MAX_ROBOTS);
  const working = given.map((robot) => checked(floor, robot, steps !== undefined));
  if (use !== "resumed manager") requireOwnStarts(floor, working);
  const idle = idleRobots(floor, working);
  // Journals know a robot by the jobs file's number, so it keeps that unless an idle vehicle has it.
  const isTaken = working.some(({ id }) => idle.some((it) => it.id === id));
  const numbered = working.map((robot) => (isTaken ? { ...robot, id: robot.vehicle as number } : robot));
  const stations = stationsFor(floor, working, idle);
  const all = [...numbered, ...idle];
  const found = restingPlacesOf(floor, stations, all);
  for (const warning of homeWarnings(floor, found)) onWarning?.(warning);
  const homes = new Set(found.spots.map(homeOf));
  const parking = found.spare.map((own) =>
    (floor.vehicles ? own : found.places).filter((it) => !homes.has(it)),
  );

  const starts = working.map(({ from, fleet }): Standing => ({ place: from, fleet }));
  const placed = idle.map((robot) => {
    const { home, fleet } = robot;
    const from = [home, ...parking[fleet]].find(
      (place) => place !== undefined && !starts.some((it) => areTooClose(floor, it, { place, fleet })),
    );
    if (from !== undefined) starts.push({ place: from, fleet });
    return { ...robot, from };
  });
  const parked = new Set(found.spare.flat());
  const free = stations.filter((place) => !parked.has(place));
  return {
    robots: [...numbered, ...placed].map((robot, i) => ({ ...robot, home: homeOf(found.spots.at(i)) })),
    parking,
    stations: floor.fleets.map(() => (free.length > 1 ? free : stations)),
  };
}
