import { areTooClose, isTwoWay, type Standing } from "../floor/floor.js";
import { isOpenFloor, layBysOf } from "../floor/lay-bys.js";
import { Distances } from "./distances.js";
import {
  isUnderWay,
  lastPlace,
  mobilityFor,
  releasedPart,
  releasedPlace,
  type Mobility,
  type PlannedRobot,
  type TimedRoute,
} from "./plan.js";
import { RouteSearch, type RouteRequest } from "./search.js";
import type { Timetable } from "./timetable.js";

export interface PlanOptions extends Pick<RouteRequest, "before" | "vacate" | "follows"> {
  /** Whether the route is to pass through the goal of the robot's first job. By default, if it does so now. */
  readonly withJob?: boolean;
  /** Whether it may end elsewhere than on a parking place, if it can reach none. By default, if it does so now. */
  readonly anywhere?: boolean;
}

type RestTest = (place: number) => boolean;

/** A parking place that is this near is found without a guide. */
const NEAR = 6;

/** Plans one robot round the others: through its goal, and on to a place where it can rest. */
export class Planner {
  readonly distances: Distances;
  readonly isTwoWay: boolean;
  readonly isOpen: boolean;
  private readonly search: RouteSearch;
  /** By fleet: its parking places, and then the floor's lay-bys. */
  private readonly parking: readonly (readonly number[])[];
  private readonly isParking: readonly ReadonlySet<number>[];

  constructor(
    readonly table: Timetable,
    parking: readonly (readonly number[])[],
    readonly locks: boolean,
  ) {
    this.distances = new Distances(table.edges);
    this.isTwoWay = isTwoWay(table.floor);
    this.isOpen = isOpenFloor(table.floor);
    this.search = new RouteSearch(table, locks, this.isOpen);
    // A locked route keeps others off until it has been driven, so there a robot must get out of everyone's way.
    const layBys = locks ? [] : layBysOf(table.floor, parking.flat());
    this.parking = table.floor.fleets.map((_, fleet) => [...(parking[fleet] ?? []), ...layBys]);
    this.isParking = this.parking.map((places) => new Set(places));
  }

  /** How many states its searches have expanded. */
  get work(): number {
    return this.search.work;
  }

  /** The step at which the robot would reach its first job's goal on an empty floor. */
  earliestArrival(robot: PlannedRobot): number {
    const distances = this.distances.to(robot.jobs[0].goal, mobilityFor(robot, 0));
    return this.table.ready(robot) + distances[releasedPlace(robot)];
  }

  endsOffParking(robot: PlannedRobot): boolean {
    return !this.parksAt(robot, lastPlace(robot.route));
  }

  /** The parking place that the robot, when empty, is nearest to from there, whether it is free or not. */
  nearestParking(robot: PlannedRobot, from: number): number | undefined {
    if (robot.home !== undefined) return robot.home;
    let [nearest, least]: [number | undefined, number] = [undefined, Infinity];
    for (const place of this.isParking[robot.fleet]) {
      const steps = this.distances.to(place, robot)[from];
      if (steps < least) [nearest, least] = [place, steps];
    }
    return nearest;
  }

  /** Where a robot may rest at all: where the layout lets it wait, and clear of the others' homes. */
  restTest(robot: PlannedRobot): RestTest {
    const { floor, withHomes } = this.table;
    const homes: Standing[] = [];
    for (const { id, home, fleet } of withHomes)
      if (home !== undefined && id !== robot.id) homes.push({ place: home, fleet });
    return (place) =>
      !floor.places[place].noWaiting &&
      !homes.some((home) => areTooClose(floor, home, { place, fleet: robot.fleet }));
  }

  /** The robot's earliest route, or none. It changes nothing. */
  plan(robot: PlannedRobot, options: PlanOptions = {}): TimedRoute | undefined {
    const { jobs } = robot;
    const isAllowed = this.restTest(robot);
    const {
      withJob = isUnderWay(robot),
      anywhere = this.endsOffParking(robot),
      before,
      vacate,
      follows,
    } = options;
    const goal = withJob ? this.goalOf(robot) : undefined;
    const done = withJob || releasedPart(robot).goal >= 0 ? 1 : 0;
    const resting = mobilityFor(robot, done);
    // One-way edges and its load must not cut the robot off from its next job.
    const next = jobs.at(done);
    const onwards = next && this.distances.to(next.goal, resting);
    const isParked = (place: number): boolean =>
      this.parksAt(robot, place) && onwards?.[place] !== Infinity && isAllowed(place);
    // With no next job in sight, it must be able to get back to where it was.
    let back = onwards;
    const canReturn = (place: number): boolean =>
      (back ??= this.distances.to(goal?.place ?? releasedPlace(robot), resting))[place] < Infinity &&
      isAllowed(place);
    const offTheWay =
      (test: RestTest): RestTest =>
      (place) =>
        test(place) && !vacate?.has(this.table.heldBy(robot, place));
    // The kinds of resting place, best first.
    const tests = [
      vacate && offTheWay(isParked),
      vacate && this.endsOffParking(robot) && offTheWay(canReturn),
      isParked,
      anywhere && canReturn,
    ];
    const towards = this.guide(robot, resting, goal?.place);
    for (const mayRest of tests) {
      if (!mayRest) continue;
      const route = this.search.find(robot, {
        goal,
        before,
        vacate,
        follows,
        resting,
        mayRest,
        towards: mayRest === canReturn ? undefined : towards,
      });
      if (route || (goal && !this.search.reachedGoal)) return route;
    }
    return undefined;
  }

  private goalOf(robot: PlannedRobot): RouteRequest["goal"] {
    const { goal: place, dwell = 0 } = robot.jobs[0];
    const mobility = mobilityFor(robot, 0);
    return { place, dwell, mobility, distances: this.distances.to(place, mobility) };
  }

  private parksAt({ fleet, home }: PlannedRobot, place: number): boolean {
    return home === undefined ? this.isParking[fleet].has(place) : place === home;
  }

  /** The distances to the free parking place that is nearest the goal. */
  private guide(robot: PlannedRobot, resting: Mobility, goal: number | undefined): Float32Array | undefined {
    if (robot.home !== undefined) return this.distances.to(robot.home, resting);
    if (goal === undefined) return undefined;
    const toGoal = this.distances.to(goal, resting);
    const places = this.parking[robot.fleet];
    let nearest = -1;
    let least = Infinity;
    for (let i = 0; i < places.length && least > NEAR; i++) {
      if (toGoal[places[i]] >= least || this.table.isRestedOn(places[i], robot)) continue;
      nearest = places[i];
      least = toGoal[nearest];
    }
    return nearest < 0 || least <= NEAR ? undefined : this.distances.to(nearest, resting);
  }
}
