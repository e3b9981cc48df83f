// Ways to bring a world to a step, and to look into it.
import { shareRings } from "../../../fleet/vda5050/ring-set.js";
import { crowd, World } from "./world.js";

export const one = shareRings(9, 1);
export const bodyOf = ({ text }) => JSON.parse(text);
export const ordersIn = (world) => world.history.filter(({ topic }) => topic.endsWith("/order"));
export const waits = (world) => world.managers.flatMap(({ machine }) => machine.intersections.waitsFor());
export const stepOf = (world) => world.managers[0].machine.intersections.t;

/** A world that has run without faults until its first manager is at step `t`. */
export async function at(t, roster = crowd(6, 1), ringSets = one) {
  const world = await World.of(roster, ringSets);
  while (stepOf(world) < t) await world.settle(1);
  return world;
}
