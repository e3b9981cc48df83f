// Where a move cannot be undone, robots that rest off their parking places can shut each other in for good.
// So there the planner prefers routes after which every robot could still go on to park.
import { headOn } from "./head-on.js";
import { arrivalOf } from "./plan.js";
import type { Planner } from "./planner.js";

/** Tries routes that take every robot on to a parking place, with no job put back. Returns how many have none. */
export function sendHome(planner: Planner): number {
  const { table } = planner;
  const follows = [...table.robots.values()];
  let away = follows.filter((it) => planner.endsOffParking(it));
  for (let before = Infinity; away.length > 0 && away.length < before;) {
    before = away.length;
    away = away.filter((robot) => {
      const route = planner.plan(robot, { anywhere: false, follows, before: arrivalOf(robot.route) + 1 });
      if (route) table.try(robot, route);
      return !route;
    });
  }
  return away.length;
}

/** How many robots the routes on trial leave with no way to a parking place, where that cannot be undone, or head-on. */
export function stranded(planner: Planner): number {
  if (planner.isTwoWay) return headOn(planner);
  const { mark } = planner.table;
  const count = sendHome(planner);
  planner.table.undo(mark);
  return count + headOn(planner);
}
