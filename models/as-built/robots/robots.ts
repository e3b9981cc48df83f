// The robots of a run, as the user gives them and as they start.
import { few } from "../../math/lists.js";
import { CLASS_WEIGHTS } from "../../simulation/jobs.js";
import type { BuiltFloor, FloorVehicle } from "../floor/floor.js";
import type { Flow } from "./flow.js";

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
  /** Whether the robot carries a load from `from` to `to`. */
  readonly loaded?: boolean;
}

/** A robot and its jobs in turn. It starts on the first `from`, or else on its vehicle's home. */
export interface BuiltRobot {
  readonly id: number;
  readonly name?: string;
  readonly owner?: string;
  /** One of the floor's fleets. Default: the first. */
  readonly fleet?: string;
  readonly jobs: readonly BuiltJob[];
}

/** Robots that share one list of tasks, as in the League of Robot Runners. Each place of a task is one job. */
export interface TaskProblem {
  /** Where each robot starts. Their ids count from 1. */
  readonly starts: readonly number[];
  /** The places that each task visits in turn. */
  readonly tasks: readonly (readonly number[])[];
  /** Whether the robots take the tasks in turn. Otherwise the next goes to the first robot that is free. */
  readonly isRoundRobin?: boolean;
  /** Whether the list begins again when it is used up, in a run with `steps`. */
  readonly repeats?: boolean;
}

/** What says which robots there are. */
export interface FleetSetup {
  readonly floor: BuiltFloor;
  /** So many take random jobs. Default: all of the vehicles file; or else 10, or as many as can park. */
  readonly robots?: number;
  /** Robots with jobs of their own, instead. */
  readonly jobs?: readonly BuiltRobot[];
  /** Transports for the robots, in place of random jobs. It needs `steps`. */
  readonly demand?: readonly Flow[];
  /** Robots and their tasks, in place of all three. They take no random jobs. */
  readonly problem?: TaskProblem;
  /** Run this many steps, and give each robot a random job whenever it has none left. */
  readonly steps?: number;
  /** The owners of the robots that take random jobs, in turn. A name that comes twice gets twice the robots. */
  readonly owners?: readonly string[];
  /** Is told of parking that may surprise, such as a home in the way of others. */
  readonly onWarning?: (message: string) => void;
}

/** Who a fleet is for. A manager that goes on from its journal has its vehicles on the floor, wherever they began. */
export type FleetUse = "simulator" | "manager" | "resumed manager";

/** A robot of the manager, which need not know where it starts. */
export interface ListedRobot extends Omit<BuiltRobot, "fleet"> {
  readonly from?: number;
  readonly fleet: number;
  /** Its id in the vehicles file. */
  readonly vehicle?: number;
  /** In metres a second, if it is not the floor's usual speed. */
  readonly speed?: number;
  readonly home?: number;
  /** Whether it is given a random job when it has no other. */
  readonly takesRandomJobs: boolean;
}

export interface StartingRobot extends ListedRobot {
  readonly from: number;
}

export interface StartingFleet<Robot = StartingRobot> {
  readonly robots: readonly Robot[];
  /** For each fleet of the floor, where its robots that have no home may rest. */
  readonly parking: readonly (readonly number[])[];
  /** For each fleet, the goals of random jobs. */
  readonly stations: readonly (readonly number[])[];
}

/** What a robot has from its vehicle. */
export const vehicleFacts = ({ id, speed, home }: FloorVehicle = {}): Pick<
  ListedRobot,
  "vehicle" | "speed" | "home"
> => ({ vehicle: id, speed, home });

export const robotLabel = ({ id, name }: Pick<BuiltRobot, "id" | "name">): string => name ?? `${id}`;

export const robotsLabel = (robots: readonly Pick<BuiltRobot, "id" | "name">[]): string =>
  robots.length === 1
    ? `robot ${robotLabel(robots[0])}`
    : `robots ${few(robots.map(robotLabel)).replace(robots.length > 8 ? /$^/ : /, (?!.*, )/, " and ")}`;

export const weightOf = ({ weight }: BuiltJob): number => weight ?? CLASS_WEIGHTS.regular;
