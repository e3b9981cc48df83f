import { loadRule } from "../../models/mechanism-by-name.js";
import { MAX_VEHICLES } from "../../fleet/floor/roster.js";
import { WAIVERS, type BuiltSite, type Deployment } from "../../fleet/vda5050/as-built/deployment.js";
import { requireSupported } from "../../fleet/vda5050/as-built/unsupported-rules.js";
import { SiteMap } from "../../fleet/vda5050/as-built/site-map.js";
import { oneOf } from "../../fleet/vda5050/dialect.js";
import { SERIAL_NUMBER, topicLevel, type Identity } from "../../fleet/vda5050/identities.js";
import type { ListedRobot } from "../../models/as-built/robots/robots.js";
import { managedFleet } from "../../models/as-built/robots/starting-fleet.js";
import { DEFAULT_AHEAD } from "../../models/as-built/control/controller.js";
import type { BuiltFloor } from "../../models/as-built/floor/floor.js";
import { stepSeconds } from "../../models/as-built/floor/time.js";
import { requirePrice } from "../../models/as-built/order/traffic-rule.js";
import { InputError, requireWhole, within } from "../../models/io/input-error.js";
import { isModulePath } from "../../models/io/module-path.js";
import { warn } from "../../models/io/warn.js";
import { readRobotJobs, type RobotJobs } from "../../models/layouts/robot-jobs.js";
import { few } from "../../models/math/lists.js";
import { seeded } from "../../models/math/random.js";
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
  readonly maxDwell?: number;
  readonly stall?: number;
  readonly newLayout?: boolean;
  /** Whether the manager goes on from a journal. */
  readonly isResumed?: boolean;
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

/** The vehicles file's line for the robot, or without that file, a made-up one. */
function identityFor(
  { id, name, owner, vehicle }: ListedRobot,
  identities?: ReadonlyMap<number, Identity>,
): Identity {
  const serialNumber = name !== undefined && SERIAL_NUMBER.test(name) ? name : `${id}`;
  const agv = identities?.get(vehicle as number) ?? { manufacturer: "sparcas", serialNumber };
  return { ...agv, ...(owner !== undefined && { owner: owner.normalize() }) };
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

/** @throws InputError if `--dwell` or the jobs file asks for more than the site's bound. */
function requireShortDwells(
  { maxDwell = Infinity, dwell = 0, jobs: file }: DeploymentFlags,
  floor: BuiltFloor,
  jobs: readonly RobotJobs[] = [],
): void {
  const listed = jobs.flatMap((robot) =>
    robot.jobs.map((it) => [`${file}, line ${it.line}, dwell`, it.dwell ?? 0] as const),
  );
  for (const [place, steps] of [["--dwell", dwell] as const, ...listed]) {
    const seconds = steps * stepSeconds(floor);
    if (seconds > maxDwell)
      throw new InputError(
        `${place}: ${steps} steps are ${+seconds.toFixed(2)} s, and --max-dwell allows ${maxDwell} s`,
      );
  }
}

/**
 * The site, the vehicles and the jobs that the flags describe.
 * @param isTrial Whether the vehicles get random jobs even if no flag asks for them.
 * @throws InputError also if the orders could not honour the layout.
 */
export async function loadDeployment(flags: DeploymentFlags, isTrial = false): Promise<UntimedDeployment> {
  const { identities, ...site } = await loadBuiltSite(flags);
  const { steps, seed = 1, dwell = 0, ahead = DEFAULT_AHEAD, jobCount: count } = flags;
  if (count !== undefined) requireWhole("--job-count", count, 1, MAX_STEPS);
  if (steps !== undefined) requireWhole("steps", steps, 1, MAX_STEPS);
  requireWhole("dwell", dwell, 0, MAX_STEPS);
  seeded(seed);
  if (!(ahead >= 0)) throw new InputError(`--ahead: expected metres from 0, got ${ahead}`);
  const traffic = await rightOfWay(flags);
  const jobs =
    flags.jobs === undefined ? undefined : readRobotJobs(readJobsText(flags.jobs), site, flags.jobs, warn);
  requireShortDwells(flags, site.floor, jobs);
  const { maxDwell, stall, newLayout: takesNewLayout } = flags;
  if (stall === 0) throw new InputError("--stall: expected a time above 0");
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
  const start = managedFleet({ floor: site.floor, robots, jobs, steps, onWarning: warn }, flags.isResumed);
  const vehicles = start.robots.map((robot) => ({ ...robot, agv: identityFor(robot, identities) }));
  const [dialect, map, checked] = [dialectOf(flags), new SiteMap(site), new Set<string>()];
  for (const { id, name = id, agv, fleet } of vehicles)
    within(`robot ${name}`, () => {
      if (agv.owner !== undefined) topicLevel("owner, which is a level of its topics", agv.owner);
      if (checked.size < checked.add(JSON.stringify([fleet, agv.dialect])).size)
        requireSupported(map, fleet, { ...dialect, ...agv.dialect });
    });
  const random = isRandom ? { seed, count, steps, stations: start.stations } : undefined;
  const serves = flags.serve ?? !(jobs || random);
  return {
    site,
    dialect,
    vehicles,
    parking: start.parking,
    random,
    dwell,
    maxDwell,
    stall,
    takesNewLayout,
    ...traffic,
    ahead,
    serves,
  };
}
