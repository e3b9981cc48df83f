import type { PlannedRobot } from "./plan.js";
import type { Timetable } from "./timetable.js";

/**
 * Leaves a robot that has stopped with only the first `kept` of its released moves. The kernel takes nothing back, so the
 * robot leaves the order and joins it again with the same legs and turns. An order that was valid stays so with fewer moves released.
 */
export function takeBack(table: Timetable, robot: PlannedRobot, kept: number): void {
  const { order } = table;
  const { id } = robot;
  const { legAt, reached, last } = order.routeOf(id);
  const legs = Array.from({ length: last - reached + 1 }, (_, i) => legAt(reached + i));
  order.remove(id);
  const isAccepted = !order.propose(new Map([[id, legs]]));
  if (!isAccepted || !legs.slice(0, kept).every(() => order.release(id)))
    throw new Error(`the kernel refuses the route that it had accepted for robot ${id}`);
  robot.released = kept;
  table.rewrite(robot);
}
