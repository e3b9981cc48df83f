import { loadRule } from "../../models/mechanism-by-name.js";
import { MAX_VEHICLES } from "../../fleet/floor/roster.js";
import {
  WAIVERS,
  type BuiltSite,
  type Deployment,
  type ListedVehicle,
} from "../../fleet/vda5050/as-built/deployment.js";
import { requireSupported } from "../../fleet/vda5050/as-built/unsupported-rules.js";
import { fleetIndex } from "../../fleet/vda5050/as-built/registry.js";
import { SiteMap } from "../../fleet/vda5050/as-built/site-map.js";
import { oneOf } from "../../fleet/vda5050/dialect.js";
import { agvName, SERIAL_NUMBER, topicLevel, type Identity } from "../../fleet/vda5050/identities.js";
import { requirePrice } from "../../models/as-built/order/traffic-rule.js";
import {
  startingFleet,
  type StartingFleet,
  type StartingRobot,
} from "../../models/as-built/simulation/setup.js";
import { InputError, requireWhole, within } from "../../models/io/input-error.js";
import { isModulePath } from "../../models/io/module-path.js";
import { warn } from "../../models/io/warn.js";
import { readRobotJobs } from "../../models/layouts/robot-jobs.js";
import { few } from "../../models/math/lists.js";
import { MAX_STEPS } from "../../models/simulation/jobs.js";
import { loadFloor, type AsBuiltFlags, type LoadedFloor } from "./floor-input.js";
import { dialectOf } from "./roster-input.js";
import { readJobsText, type RunFlags } from "./run-input.js";
import type { TrafficFlags } from "./traffic-options.js";
import type { VehicleFlags } from "./vehicle-options.js";

export interface DeploymentFlags extends RunFlags, AsBuiltFlags, VehicleFlags, TrafficFlags {
  readonly dwell?: number;
  readonly jobCount?: number;
  readonly ahead?: number;
  readonly waive?: readonly string[];
  readonly serve?: boolean;
}

/** A deployment but for its times, which depend on the vehicles' speed. */
export type UntimedDeployment = Omit<Deployment, "step" | "silence" | "retry">;

export async function loadBuiltSite(
  flags: AsBuiltFlags & VehicleFlags & Pick<DeploymentFlags, "waive">,
): Promise<BuiltSite & LoadedFloor> {
  const loaded = await loadFloor(flags.layout, { ...flags, ownNodes: true });
  const { floor } = loaded;
  const { mapId, waive = [] } = flags;
  const tolerance = floor.tolerance as number;
  if (mapId === "") throw new InputError("--map-id: expected a name");
  const levels = new Set(floor.places.map(({ level }) => level));
  const site = { ...loaded, mapId, tolerance, waived: waive.map((it) => oneOf("--waive", WAIVERS, it)) };
  const map = new SiteMap(site);
  if (new Set(floor.places.map((_, place) => map.position(place).mapId)).size < levels.size)
    throw new InputError(
      `the levels ${few([...levels].map(String))} share a map id, so a position would not say which a vehicle is on; take one --level`,
    );
  return site;
}

function identityFor(
  { id, name, owner }: StartingRobot,
  identities?: ReadonlyMap<number, Identity>,
): Identity {
  const named = [...(identities?.values() ?? [])].find(({ serialNumber }) => serialNumber === name);
  const serialNumber = name !== undefined && SERIAL_NUMBER.test(name) ? name : `${id}`;
  const agv: Identity | undefined = identities
    ? (named ?? identities.get(id))
    : { manufacturer: "sparcas", serialNumber };
  if (!agv) throw new InputError("the vehicles file has no line for it");
  if (owner !== undefined && (agv.owner ?? owner) !== owner.normalize())
    throw new InputError(`its owner is ${owner} in the jobs file, and ${agv.owner} in the vehicles file`);
  return { ...agv, ...(owner !== undefined && { owner: owner.normalize() }) };
}

/** Those with jobs or a count first, and then the rest of the vehicles file, each with a parking place if one is left. */
function listed(
  site: BuiltSite,
  { robots, parking }: StartingFleet,
  identities?: ReadonlyMap<number, Identity>,
): ListedVehicle[] {
  const vehicles: ListedVehicle[] = robots.map((robot) =>
    within(`robot ${robot.name ?? robot.id}`, () => {
      const agv = identityFor(robot, identities);
      const fleet = agv.fleet === undefined ? robot.fleet : fleetIndex(site, agv.fleet);
      if (robot.jobs.length > 0 && fleet !== robot.fleet)
        throw new InputError(
          `its fleet is ${agv.fleet} in the vehicles file; give the jobs file a fleet column that agrees`,
        );
      return { ...robot, agv, fleet, from: fleet === robot.fleet ? robot.from : undefined };
    }),
  );
  const names = new Set(vehicles.map(({ agv }) => agvName(agv)));
  for (const [id, agv] of [...(identities ?? [])].filter(([, it]) => !names.has(agvName(it))))
    within(`robot ${id}`, () => {
      requireWhole("id", id, 0, Number.MAX_SAFE_INTEGER);
      if (vehicles.some((it) => it.id === id))
        throw new InputError("the jobs file gives its id to another vehicle");
      vehicles.push({ id, agv, fleet: fleetIndex(site, agv.fleet), jobs: [] });
    });
  const taken = new Set(
    vehicles.flatMap(({ from }) => (from === undefined ? [] : [from, ...site.floor.conflicts[from]])),
  );
  return vehicles.map((vehicle) => {
    const from = vehicle.from ?? parking[vehicle.fleet].find((place) => !taken.has(place));
    if (from !== undefined) taken.add(from);
    return { ...vehicle, from };
  });
}

async function rightOfWay({
  traffic = "auction",
  price,
}: TrafficFlags): Promise<Pick<Deployment, "traffic" | "rule" | "price">> {
  if (price !== undefined) requirePrice(price);
  if (!isModulePath(traffic)) return { traffic: traffic as Deployment["traffic"], price };
  const { name } = await loadRule(traffic);
  return { traffic: "auction", rule: { name, file: traffic }, price };
}

/**
 * The site, the vehicles and the jobs that the flags describe.
 * @param isTrial Whether the vehicles get random jobs even if no flag asks for them.
 * @throws InputError also if the orders could not honour the layout.
 */
export async function loadDeployment(flags: DeploymentFlags, isTrial = false): Promise<UntimedDeployment> {
  const { identities, ...site } = await loadBuiltSite(flags);
  const { steps, seed = 1, dwell = 0, ahead = 5, jobCount: count } = flags;
  if (count !== undefined) requireWhole("--job-count", count, 1, MAX_STEPS);
  if (!(ahead >= 0)) throw new InputError(`--ahead: expected metres from 0, got ${ahead}`);
  const traffic = await rightOfWay(flags);
  const jobs =
    flags.jobs === undefined ? undefined : readRobotJobs(readJobsText(flags.jobs), site, flags.jobs, warn);
  const isRandom = (flags.robots ?? count ?? steps) !== undefined || (isTrial && !jobs);
  if (!jobs && !identities && !isRandom)
    throw new InputError("expected --vehicles, --jobs or --robots, to say which vehicles there are");
  const robots = jobs ? undefined : (flags.robots ?? identities?.size);
  requireWhole(
    "number of vehicles",
    Math.max(jobs?.length ?? robots ?? 1, identities?.size ?? 0),
    1,
    MAX_VEHICLES,
  );
  const start = startingFleet({ floor: site.floor, robots, jobs, steps, dwell, seed });
  const ids = [...(identities?.keys() ?? [])];
  const numbered = start.robots.map((robot, i) => (jobs ? robot : { ...robot, id: ids[i] ?? robot.id }));
  const vehicles = listed(site, { ...start, robots: numbered }, identities);
  const [dialect, map, checked] = [dialectOf(flags), new SiteMap(site), new Set<string>()];
  for (const { id, name = id, agv, fleet } of vehicles)
    within(`robot ${name}`, () => {
      if (agv.owner !== undefined) topicLevel("owner, which is a level of its topics", agv.owner);
      if (checked.size < checked.add(JSON.stringify([fleet, agv.dialect])).size)
        requireSupported(map, fleet, { ...dialect, ...agv.dialect });
    });
  const random = isRandom ? { seed, count, steps, stations: start.stations } : undefined;
  const serves = flags.serve ?? !(jobs || random);
  return { site, dialect, vehicles, parking: start.parking, random, dwell, ...traffic, ahead, serves };
}
