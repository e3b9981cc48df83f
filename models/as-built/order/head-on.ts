// Where the bays are for empty robots only, a loaded one cannot make way. A route ends soon after its pickup, so the
// passing order cannot see a deadlock coming. The planner puts off such a pickup, as in the banker's algorithm.
import { edgeResource } from "../floor/floor.js";
import { lastPlace, mobilityAt, NO_GOAL, type Goal, type PlannedRobot } from "./plan.js";
import type { Planner } from "./planner.js";

/** The goal to which the robot has still to take a load when its route has ended. */
function dropOf({ route, jobs }: PlannedRobot): Goal | undefined {
  const next = jobs.at(route.goal === NO_GOAL ? 0 : 1);
  return next?.loaded ? next : undefined;
}

/** The robots that stand for good on this one's shortest way from the end of its route, by its drop, to a parking place. */
function blockersOf(planner: Planner, robot: PlannedRobot): PlannedRobot[] {
  const { table, distances } = planner;
  const from = lastPlace(robot.route);
  const { goal = from } = dropOf(robot) ?? {};
  const way = [
    ...distances.way(from, goal, mobilityAt(robot, robot.route.moves.length)),
    ...distances.way(goal, planner.nearestParking(robot, goal) ?? goal, robot),
  ];
  const met: PlannedRobot[] = [];
  for (const edge of way)
    for (const resource of [table.edges.to[edge], edgeResource(table.floor, edge)])
      table.eachRival(resource, robot, (stay) => stay.to === Infinity && met.push(stay.robot));
  return met;
}

/** After the routes on trial, how many robots could not drop their loads and park, one robot after another. */
export function headOn(planner: Planner): number {
  if (!planner.table.edges.loadsMatter) return 0;
  const robots = [...planner.table.robots.values()].filter(({ held }) => !held);
  if (!robots.some(dropOf)) return 0;
  const away = robots.filter((it) => dropOf(it) ?? planner.endsOffParking(it));
  const blockers = new Map(away.map((robot) => [robot, blockersOf(planner, robot)]));
  for (let before = Infinity; blockers.size < before;) {
    before = blockers.size;
    for (const [robot, met] of blockers) if (!met.some((it) => blockers.has(it))) blockers.delete(robot);
  }
  return blockers.size;
}
