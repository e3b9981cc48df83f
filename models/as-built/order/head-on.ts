// Where the bays are for empty robots only, loaded ones may have no way past each other. A route ends soon after its
// pickup, so the passing order cannot see that coming. The planner puts off such a pickup, as in the banker's algorithm.
import { edgeResource } from "../floor/floor.js";
import { lastPlace, mobilityAt, NO_GOAL, type PlannedRobot } from "./plan.js";
import type { Planner } from "./planner.js";

/**
 * How many robots the routes on trial leave loaded, and such that they cannot take their shortest ways to their goals
 * one after another. One that has dropped its load is taken to make way.
 */
export function headOn({ table, distances }: Planner): number {
  if (!table.edges.loadsMatter) return 0;
  const blockers = new Map<PlannedRobot, Set<PlannedRobot>>();
  for (const robot of table.robots.values()) {
    const { route, jobs } = robot;
    const next = jobs.at(route.goal === NO_GOAL ? 0 : 1);
    if (!next?.loaded || robot.held) continue;
    const met = new Set<PlannedRobot>();
    for (const edge of distances.way(lastPlace(route), next.goal, mobilityAt(robot, route.moves.length)))
      for (const resource of [table.edges.to[edge], edgeResource(table.floor, edge)])
        table.eachRival(resource, robot, (stay) => stay.to === Infinity && met.add(stay.robot));
    blockers.set(robot, met);
  }
  for (let before = Infinity; blockers.size < before; ) {
    before = blockers.size;
    for (const [robot, met] of blockers) if (![...met].some((it) => blockers.has(it))) blockers.delete(robot);
  }
  return blockers.size;
}
