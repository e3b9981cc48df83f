// What to simulate on a site as built, and the robots that this comes to.
import type { RightOfWayRule } from "../../../kernel/right-of-way.js";
import { InputError, requireWhole } from "../../io/input-error.js";
import { few } from "../../math/lists.js";
import { seeded } from "../../math/random.js";
import type { Breakdown } from "../../simulation/breakdowns.js";
import { checkJob, CLASS_WEIGHTS, MAX_ROBOTS, MAX_STEPS } from "../../simulation/jobs.js";
import type { ControllerEvent } from "../control/events.js";
import { inConflict, placeLabel, type BuiltFloor } from "../floor/floor.js";
import { allParking, chooseParking, restingPlaces } from "../floor/parking.js";
import type { BuiltTraceHeader, BuiltTraceStep } from "./trace.js";

/** How right of way is given. With `none`, each robot takes its shortest way whenever the next place is free. */
export type TrafficRule = "auction" | "trade" | "fewest-steps" | "first-come" | "route-lock" | "none";
export const TRAFFIC_RULES: readonly TrafficRule[] = [
  "auction",
  "trade",
  "fewest-steps",
  "first-come",
  "route-lock",
  "none",
];

/** One job. Places are indices into the floor's. */
export interface BuiltJob {
  /** Where the robot starts. For a later job, a place that it passes first; by default the goal before. */
  readonly from?: number;
  readonly to: number;
  /** It may first move at step `start + 1`. Default 0. */
  readonly start?: number;
  /** What one step of delay costs. Default: the regular class. */
  readonly weight?: number;
  /** The steps spent at the goal. Default: the simulation's. */
  readonly dwell?: number;
}

/** A robot and its jobs in turn. It stands on the first `from` from the start. */
export interface BuiltRobot {
  readonly id: number;
  readonly name?: string;
  readonly owner?: string;
  /** One of the floor's fleets. Default: the first. */
  readonly fleet?: string;
  readonly jobs: readonly BuiltJob[];
}

/** No robot enters the file's edge between two places, from either end, in `steps` steps from step `at`. */
export interface Closure {
  readonly from: number;
  readonly to: number;
  readonly at: number;
  readonly steps: number;
}

/** What to simulate on a site as built. */
export interface BuiltSimulation {
  readonly floor: BuiltFloor;
  /** So many start on parking places, and take random jobs. Default: 10, or as many as can park. */
  readonly robots?: number;
  /** Robots with jobs of their own, instead. */
  readonly jobs?: readonly BuiltRobot[];
  /** Run this many steps, and give each robot a random job whenever it has none left. */
  readonly steps?: number;
  /** The steps spent at each goal. Default 0. */
  readonly dwell?: number;
  /** The owners of the robots that take random jobs, in turn. A name that comes twice gets twice the robots. */
  readonly owners?: readonly string[];
  /** Default `auction`. */
  readonly traffic?: TrafficRule;
  /** Your own rule for right of way, instead. */
  readonly rule?: RightOfWayRule;
  /** What a yielder is paid for a step under `trade`. Default 65,000. */
  readonly price?: number;
  /** For an owner that lies, what it multiplies its weights by. The summary still counts the true ones. */
  readonly weightScales?: ReadonlyMap<string, number>;
  /** Default 1. */
  readonly seed?: number;
  /** The chance that a move which may start is put off by a step. */
  readonly late?: number;
  /** The metres released beyond the place that a robot drives to. Default: 5 on the manager's floor, else 0. */
  readonly ahead?: number;
  readonly closures?: readonly Closure[];
  readonly breakdowns?: readonly Breakdown[];
  /** Receives the trace's header, and then each of its lines. */
  readonly onHeader?: (header: BuiltTraceHeader) => void;
  readonly onStep?: (step: BuiltTraceStep) => void;
  /** Receives each event of the controller. */
  readonly onEvent?: (event: ControllerEvent) => void;
}

export interface StartingRobot extends Omit<BuiltRobot, "fleet"> {
  readonly from: number;
  readonly fleet: number;
  /** In metres a second, if it is not the floor's usual speed. */
  readonly speed?: number;
  readonly home?: number;
}

export interface StartingFleet {
  readonly robots: readonly StartingRobot[];
  /** For each fleet of the floor. */
  readonly parking: readonly (readonly number[])[];
  readonly stations: readonly (readonly number[])[];
}

const DEFAULT_ROBOTS = 10;

export const robotLabel = ({ id, name }: Pick<BuiltRobot, "id" | "name">): string => name ?? `${id}`;

export const robotsLabel = (robots: readonly Pick<BuiltRobot, "id" | "name">[]): string =>
  robots.length === 1
    ? `robot ${robotLabel(robots[0])}`
    : `robots ${few(robots.map(robotLabel)).replace(robots.length > 8 ? /$^/ : /, (?!.*, )/, " and ")}`;

function checked(floor: BuiltFloor, robot: BuiltRobot): StartingRobot {
  const { id, jobs } = robot;
  const name = `robot ${robotLabel(robot)}`;
  const from = jobs.at(0)?.from;
  if (from === undefined) throw new InputError(`${name}: expected a first job that says where it starts`);
  for (const job of jobs) {
    checkJob(name, { ...job, id });
    requireWhole(`${name}, dwell`, job.dwell ?? 0, 0, MAX_STEPS);
    for (const place of [job.from ?? from, job.to])
      requireWhole(`${name}, place`, place, 0, floor.places.length - 1);
  }
  const fleet = robot.fleet === undefined ? 0 : floor.fleets.indexOf(robot.fleet);
  if (fleet < 0)
    throw new InputError(`${name}: expected one of the fleets ${few(floor.fleets)}, got ${robot.fleet}`);
  return { ...robot, from, fleet };
}

function requireOwnStarts(floor: BuiltFloor, robots: readonly StartingRobot[]): void {
  const starts = new Map<number, StartingRobot>();
  const ids = new Set<number>();
  for (const robot of robots) {
    const { id, from } = robot;
    if (ids.size === ids.add(id).size) throw new InputError(`the id ${id} is used for two robots`);
    const other = [from, ...floor.conflicts[from]].map((it) => starts.get(it)).find(Boolean);
    const place = placeLabel(floor, from);
    const sharing = other?.from === from ? robots.filter((it) => it.from === from) : [];
    if (sharing.length > 0)
      throw new InputError(
        `${robotsLabel(sharing)} cannot ${sharing.length > 2 ? "all" : "both"} start at ${place}, as a place holds one robot; give each a start of its own, or give the rows one id so that one robot does them in turn`,
      );
    if (other && inConflict(floor, from, other.from)) {
      const group = floor.groups.find(
        ({ resources }) => resources.includes(from) && resources.includes(other.from),
      );
      const why = group
        ? `both are in ${group.name}, which holds one robot`
        : `they are less than the clearance of ${floor.clearance} m apart`;
      throw new InputError(
        `${robotsLabel([other, robot])} cannot start at ${placeLabel(floor, other.from)} and ${place}, as ${why}; start one of them elsewhere${group ? "" : ", or give a smaller --clearance"}`,
      );
    }
    starts.set(from, robot);
  }
}

function withOwnJobs(floor: BuiltFloor, given: readonly BuiltRobot[], goesOn: boolean): StartingFleet {
  requireWhole("number of robots", given.length, 1, MAX_ROBOTS);
  const robots = given.map((robot) => checked(floor, robot));
  requireOwnStarts(floor, robots);
  // Parking places must keep the way open to the places that these jobs use.
  const used = new Set([...robots.flatMap(({ from, jobs }) => [from, ...jobs.map(({ to }) => to)])]);
  const stations = goesOn || used.size < 2 ? floor.stations : [...used];
  const parking = restingPlaces({ ...floor, stations }, 2 * robots.length);
  const free = stations.filter((place) => !parking.includes(place));
  return {
    robots,
    parking: floor.fleets.map(() => parking),
    stations: floor.fleets.map(() => (free.length > 1 ? free : stations)),
  };
}

function withRandomJobs({ floor, robots: count, owners = [] }: BuiltSimulation): StartingFleet {
  const fitting = (): number => Math.min(DEFAULT_ROBOTS, allParking(floor, DEFAULT_ROBOTS).places.length);
  const { places, fleets, spare, stations } = chooseParking(floor, count ?? Math.max(1, fitting()));
  return {
    robots: places.map((from, i) => ({
      id: i + 1,
      from,
      fleet: fleets[i],
      owner: owners.at(i % owners.length),
      jobs: [],
    })),
    parking: spare,
    stations,
  };
}

/** @throws InputError if a setting is out of range, or the robots do not fit on the floor. */
export function startingFleet(simulation: BuiltSimulation): StartingFleet {
  const { floor, robots, jobs, steps, dwell = 0, late = 0, traffic = "auction", seed = 1 } = simulation;
  if (steps !== undefined) requireWhole("steps", steps, 1, MAX_STEPS);
  requireWhole("dwell", dwell, 0, MAX_STEPS);
  seeded(seed);
  if (!(late >= 0 && late < 1)) throw new InputError(`late: expected a share from 0 to below 1, got ${late}`);
  if (!TRAFFIC_RULES.includes(traffic))
    throw new InputError(`traffic: expected ${TRAFFIC_RULES.join(", ")}, got ${traffic}`);
  if (simulation.rule && simulation.traffic) throw new InputError("expected traffic or a rule, not both");
  if (simulation.owners?.includes("")) throw new InputError("owners: expected a name for each");
  if (jobs && simulation.owners)
    throw new InputError("owners: these are for random jobs; a list of jobs names its own");
  for (const [owner, scale] of simulation.weightScales ?? [])
    if (!(scale >= 0 && scale < Infinity))
      throw new InputError(`weightScales, ${owner}: expected a number from 0 up, got ${scale}`);
  if (jobs && robots !== undefined)
    throw new InputError("expected a number of robots or their jobs, not both");
  return jobs ? withOwnJobs(floor, jobs, steps !== undefined) : withRandomJobs(simulation);
}

export const weightOf = ({ weight }: BuiltJob): number => weight ?? CLASS_WEIGHTS.regular;
