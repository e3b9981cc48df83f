// Where the bays are for empty robots only, two loaded ones may have no way past each other. A route ends at its
// pickup's place of rest, so the passing order cannot see that coming, and the second pickup has to be put off.
import { areTooClose } from "../floor/floor.js";
import { solve } from "./joint-search.js";
import { lastPlace, NO_GOAL, type PlannedRobot } from "./plan.js";
import type { Planner } from "./planner.js";

/** A robot with a load, where it will stand until it has a route to its goal. */
interface Trip {
  readonly place: number;
  readonly fleet: number;
  readonly loaded: true;
  readonly goal: number;
}

const MOST_KEPT = 10_000;

export class HeadOnCheck {
  private readonly known = new Map<string, boolean>();

  constructor(private readonly planner: Planner) {}

  /** Whether the robot's first goal is a pickup, after which it and another loaded robot would block each other. */
  mustWait(robot: PlannedRobot): boolean {
    const { floor, robots } = this.planner.table;
    const { fleet, jobs } = robot;
    if (jobs[0].loaded || !jobs.at(1)?.loaded) return false;
    const own: Trip = { place: jobs[0].goal, fleet, loaded: true, goal: jobs[1].goal };
    return [...robots.values()].some((other) => {
      const next = other.jobs.at(other.route.goal === NO_GOAL ? 0 : 1);
      if (!next?.loaded) return false;
      const trip: Trip = { place: lastPlace(other.route), fleet: other.fleet, loaded: true, goal: next.goal };
      return !areTooClose(floor, own, trip) && !this.canGoFirst(own, trip) && !this.canGoFirst(trip, own);
    });
  }

  private canGoFirst(first: Trip, second: Trip): boolean {
    const { table, distances } = this.planner;
    const key = [first, second].flatMap(({ place, fleet, goal }) => [place, fleet, goal]).join();
    if (this.known.size > MOST_KEPT) this.known.clear();
    if (!this.known.has(key)) {
      const { floor, edges } = table;
      const { goal } = first;
      const pieces = [first, second].map((it) => ({ ...it, onwards: distances.to(it.goal, it) }));
      const wayFrom = (place: number): number[] => distances.way(place, goal, first);
      this.known.set(key, typeof solve({ floor, edges, pieces, goal, wayFrom }, false) !== "string");
    }
    return this.known.get(key) === true;
  }
}
