/** A job, as the coordinator holds it. */
export interface Goal {
  /** A place of the floor. */
  readonly goal: number;
  /** What one step of delay costs its owner. */
  readonly weight: number;
  /** The steps that the robot spends at the goal. */
  readonly dwell?: number;
  /** The robot does not set out before this step. */
  readonly start?: number;
  /** Whether the robot carries a load on its way there, and until its dwell there is over. */
  readonly loaded?: boolean;
  /** Whether the goal counts as reached only once the robot's work there is confirmed. */
  readonly awaitsWork?: boolean;
}

/** A move along an edge of the floor, with the steps at which it would start and end if nobody were late. */
export interface TimedMove {
  readonly edge: number;
  readonly place: number;
  /** The starts are in the order of the moves' turns. A new forecast changes them in place, with `setSteps`. */
  start: number;
  end: number;
}

/** Truncated, since a whole number straight from a list of floats would be boxed, and moves are read all the time. */
export function setSteps(move: TimedMove, start: number, end: number): TimedMove {
  move.start = Math.trunc(start);
  move.end = Math.trunc(end);
  return move;
}

export const timedMove = (edge: number, place: number, start: number, end: number): TimedMove =>
  setSteps({ edge, place, start: 0, end: 0 }, start, end);

/** A robot's route with its forecast. */
export interface TimedRoute {
  /** The first is no move: it has the place that the robot last reported. */
  readonly moves: readonly TimedMove[];
  /** The index of the move that reaches the goal of the robot's first job, or `NO_GOAL`. */
  readonly goal: number;
  /** Only while an offer is made: the step at which the robot is taken to have left its last place. */
  readonly until?: number;
}

export const NO_GOAL = -1;

/** Which edges a robot may use, and how fast it is. */
export interface Mobility {
  readonly fleet: number;
  /** In metres a second. Default: the floor's usual speed. */
  readonly speed?: number;
  /** Whether it carries a load. Default: it is empty. */
  readonly loaded?: boolean;
}

export interface NewRobot extends Partial<Omit<Mobility, "loaded">> {
  readonly id: number;
  readonly place: number;
  readonly owner?: string;
  /** The place where it parks. */
  readonly home?: number;
  /** Its `noOffersUntil`, if it has been on the floor before. */
  readonly noOffersUntil?: number;
}

/** A robot on the floor. */
export interface PlannedRobot extends Omit<Mobility, "loaded">, Pick<NewRobot, "id" | "owner" | "home"> {
  /** By edge, the steps that it is expected to take. */
  readonly steps: Float64Array;
  readonly jobs: Goal[];
  route: TimedRoute;
  /** How many of its moves have been released. */
  released: number;
  /** The step at which its present move began. */
  since: number;
  /** The step at which its dwell ends. */
  dwellsUntil: number;
  held: boolean;
  /** Whether the robot itself says that it carries a load. */
  reportsLoad: boolean;
  /** Whether it has done a job since the coordinator last planned. */
  atGoal: boolean;
  /** The earliest forecast of its arrival since it last looked for a better way. */
  expected: number;
  /** The steps that yielding has cost its present job. */
  putBack: number;
  /** Whether its present job has held a contest as the newcomer. */
  hasBid: boolean;
  /** The step before which none of its jobs may hold one, as a job that did has given up its route. */
  noOffersUntil: number;
  /** The coordinator's count of changes when a search for its job last failed, and how often one has. */
  failedAt: number;
  failures: number;
  /** That count when its job was last put off, to keep loaded robots out of each other's way. */
  putOffAt: number;
  /** The step before which no costly search is made for it again. */
  retryAt: number;
}

export const NOT_TRIED = { failedAt: -1, putOffAt: -1, failures: 0, retryAt: 0 };

export const newRobot = (
  { id, place, fleet = 0, speed, owner, home, noOffersUntil = 0 }: NewRobot,
  steps: Float64Array,
): PlannedRobot => ({
  id,
  fleet,
  speed,
  owner,
  home,
  steps,
  jobs: [],
  route: { moves: [{ edge: -1, place, start: -1, end: -1 }], goal: NO_GOAL },
  released: 0,
  since: 0,
  dwellsUntil: 0,
  held: false,
  reportsLoad: false,
  atGoal: false,
  expected: 0,
  putBack: 0,
  hasBid: false,
  noOffersUntil,
  ...NOT_TRIED,
});

type Carrier = Pick<PlannedRobot, "fleet" | "speed" | "jobs"> & { readonly reportsLoad?: boolean };

/**
 * The robot as it is until it has done the job of this index, or with no such job, once it has done those before.
 * A load that it reports stays on it until a loaded job ends.
 */
export function mobilityFor(robot: Carrier, job: number): Mobility {
  const { fleet, speed, jobs, reportsLoad } = robot;
  const loaded = jobs.at(job)?.loaded || (reportsLoad && !(job > 0 && jobs[job - 1]?.loaded));
  return loaded ? { fleet, speed, loaded } : robot;
}

/** The robot as it is during the move of this index in its route. */
export const mobilityAt = (robot: PlannedRobot, move: number): Mobility =>
  mobilityFor(robot, robot.route.goal !== NO_GOAL && move > robot.route.goal ? 1 : 0);

export const lastPlace = ({ moves }: TimedRoute): number => moves[moves.length - 1].place;

/** The index of the first move that starts at this step or later. */
export function firstStartingFrom({ moves }: TimedRoute, step: number): number {
  let low = 1;
  for (let high = moves.length; low < high;) {
    const middle = (low + high) >> 1;
    if (moves[middle].start < step) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where the robot will be when it has made the moves that cannot be taken back. */
export const releasedPlace = ({ route, released }: PlannedRobot): number => route.moves[released].place;

/** The forecast of the arrival at the goal. */
export const arrivalOf = ({ moves, goal }: TimedRoute): number => moves[goal]?.end ?? Infinity;

/** Whether the robot's goal lies beyond its released moves, so that a new route can change when it gets there. */
export const isUnderWay = ({ route, released }: PlannedRobot): boolean => route.goal > released;

/** Whether the robot has a job that it may set out on once its dwell is over, and no route for it. */
export const isUnplanned = ({ jobs, route, dwellsUntil }: PlannedRobot, now: number): boolean =>
  jobs.length > 0 && route.goal === NO_GOAL && (jobs[0].start ?? 0) <= Math.max(now, dwellsUntil);

/** The part of a robot's route that no new order may change. */
export const releasedPart = ({ route, released }: PlannedRobot): TimedRoute => ({
  moves: route.moves.slice(0, released + 1),
  goal: route.goal > released ? NO_GOAL : route.goal,
});
