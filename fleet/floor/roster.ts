import { createHash } from "node:crypto";
import { InputError, requireWhole } from "../../models/io/input-error.js";
import type { Job } from "../../models/network/job.js";
import { NONE } from "../../models/network/roads.js";
import { setUpLive, type Simulation, type Site } from "../../models/simulation/setup.js";
import { stepping } from "../../models/simulation/simulate.js";
import { MAX_OWNER } from "../mqtt/wire.js";
import { Floor, type FloorOptions, type Gap, type Spot } from "./floor.js";
import { requireOwnDocks } from "./own-docks.js";

export const MAX_VEHICLES = 1000;

export interface VehicleId {
  readonly manufacturer: string;
  readonly serialNumber: string;
}

/** An AGV and its job. */
export interface Vehicle {
  readonly job: Job;
  readonly agv: VehicleId;
  /** Its start dock, the cells of its route, and its goal dock. It passes no place twice. */
  readonly path: readonly Spot[];
  /** For each of those, the cell, or `NONE` at a dock. */
  readonly cells: readonly number[];
  /** For each of those, the ring whose manager moves it on. */
  readonly rings: readonly number[];
}

/** What all managers of a site must agree on. */
export interface Roster {
  readonly site: Site;
  readonly simulation: Simulation;
  readonly floor: Floor;
  readonly vehicles: readonly Vehicle[];
  /** Where the routes' cells are nearest each other, if that is less than a stride. */
  readonly narrowest?: Gap;
  /** How far from a node a vehicle may be and count as on it. */
  readonly tolerance: number;
  /** A hash of all this. Managers, journals and orders with another one belong to another run. */
  readonly fingerprint: string;
}

export interface RosterOptions extends FloorOptions {
  /** By default the most that is allowed. */
  readonly tolerance?: number;
  /** By robot id. By default the manufacturer is `sparcas` and the serial number is the id. */
  readonly identities?: ReadonlyMap<number, VehicleId>;
}

export interface LoadedRoster {
  readonly roster: Roster;
  /** With the simulation, what another process needs to make the same roster. */
  readonly options: RosterOptions;
}

function cellsOf({ roads, router }: Site, { from, to }: Job): number[] {
  const { lanes } = roads.network;
  const cells = [from];
  const driveTo = (goal: number): void => {
    while (cells[cells.length - 1] !== goal) cells.push(roads.ahead[cells[cells.length - 1]]);
  };
  for (const lane of router.route(from, to)?.lanes.slice(1) ?? []) {
    driveTo(lanes[lane].from);
    cells.push(lanes[lane].cells[0]);
  }
  driveTo(to);
  return cells;
}

function vehicleFor(site: Site, floor: Floor, job: Job, { identities }: RosterOptions): Vehicle {
  const agv = identities ? identities.get(job.id) : { manufacturer: "sparcas", serialNumber: `${job.id}` };
  if (!agv) throw new InputError(`robot ${job.id}: the vehicles file has no line for it`);
  if ((job.owner?.length ?? 0) > MAX_OWNER)
    throw new InputError(`robot ${job.id}: the ledger takes owners' names of up to ${MAX_OWNER} characters`);
  const route = cellsOf(site, job);
  return {
    job,
    agv,
    path: [floor.dock(job.from), ...route.map((cell) => floor.cells[cell]), floor.dock(job.to)],
    cells: [NONE, ...route, NONE],
    rings: [job.from, ...route, job.to].map((cell) => floor.ringFor(cell)),
  };
}

function requireOwnNodeIds(vehicles: readonly Vehicle[]): void {
  const named = new Map<string, Spot>();
  for (const spot of vehicles.flatMap(({ path }) => path)) {
    const twin = named.get(spot.nodeId) ?? spot;
    if (twin.x !== spot.x || twin.y !== spot.y)
      throw new InputError(
        `the nodes at (${twin.x}, ${twin.y}) and (${spot.x}, ${spot.y}) both have the id ${JSON.stringify(spot.nodeId)}`,
      );
    named.set(spot.nodeId, spot);
  }
}

export const gapText = ({ between: [a, b], metres }: Gap): string =>
  `the nodes ${JSON.stringify(a.nodeId)} and ${JSON.stringify(b.nodeId)} are ${metres} m apart`;

/**
 * The tolerance is at most a quarter of the least gap. Then no report fits two nodes, and no late order fits a vehicle
 * that has moved on.
 */
function toleranceOf({ stride }: Floor, gap?: Gap, wish?: number): number {
  if (gap?.metres === 0) throw new InputError(`${gapText(gap)}, so vehicles would meet there`);
  const most = (gap?.metres ?? stride) / 4;
  if (wish === undefined || (wish > 0 && wish <= most)) return wish ?? most;
  const why = gap ? gapText(gap) : `a move is ${stride} m`;
  throw new InputError(`tolerance: expected metres above 0 and up to ${most}, since ${why}, got ${wish}`);
}

/** @throws InputError if real vehicles could not do these jobs. */
export function rosterOf(simulation: Simulation, options: RosterOptions = {}): Roster {
  const { network, jobs, steps, breakdowns = [] } = simulation;
  requireWhole("number of vehicles", jobs.length, 1, MAX_VEHICLES);
  if (steps !== undefined)
    throw new InputError("steps: random jobs without end would put two vehicles on one dock");
  for (const { robot } of breakdowns.filter(({ lift }) => lift))
    throw new InputError(`breakdown of robot ${robot}: no order can lift a vehicle off the road`);
  const site = setUpLive(simulation);
  // Starting a run checks its jobs.
  stepping(site, { jobs, breakdowns }).next();
  const floor = new Floor(site.roads, options);
  const vehicles = jobs
    .map((job) => vehicleFor(site, floor, job, options))
    .sort((a, b) => a.job.id - b.job.id);
  const narrowest = floor.narrowest(vehicles.flatMap(({ cells }) => cells.slice(1, -1)));
  const tolerance = toleranceOf(floor, narrowest, options.tolerance);
  requireOwnNodeIds(vehicles);
  requireOwnDocks(site, simulation, floor);

  const { name, guarded = false } = site.mechanism;
  // The layout's own map id is left out, as it is in the fingerprints of released journals.
  const hash = createHash("sha256")
    .update(JSON.stringify([network.rings, network.lanes.map(({ from, cells, to }) => [from, cells, to])]))
    .update(JSON.stringify([name, simulation.metering ?? guarded, options.mapId ?? "local"]))
    .update(JSON.stringify(breakdowns.map(({ robot, at, steps }) => [robot, at, steps])));
  for (const { job, agv, path, cells } of vehicles) {
    const spots = path.map(({ nodeId, x, y }) => [nodeId, x, y]);
    const facts = [job.id, job.start ?? 0, job.weight, job.owner, agv.manufacturer, agv.serialNumber];
    hash.update(JSON.stringify([facts, cells, spots]));
  }
  const fingerprint = hash.digest("hex").slice(0, 12);
  return { site, simulation, floor, vehicles, narrowest, tolerance, fingerprint };
}
