import type { PlannedRobot } from "./plan.js";
import type { Timetable } from "./timetable.js";

const LOCKED = -1;

/**
 * Where routes are locked, most jobs wait at any step. One pass over the floor tells which robots at rest are cut off
 * from their goals by the routes of moving ones, and so spares a search for each.
 */
export function lockedOff({ floor, edges, robots }: Timetable): (robot: PlannedRobot) => boolean {
  const parts = new Int32Array(floor.places.length);
  for (const { route } of robots.values())
    if (route.moves.length > 1) for (const { place } of route.moves) parts[place] = LOCKED;
  const open: number[] = [];
  const visit = (place: number, part: number): void => {
    if (parts[place] !== 0) return;
    parts[place] = part;
    open.push(place);
  };
  for (let start = 0; start < parts.length; start++) {
    visit(start, start + 1);
    for (let place; (place = open.pop()) !== undefined;) {
      for (const edge of floor.leaving[place]) visit(edges.to[edge], start + 1);
      for (const edge of floor.reaching[place]) visit(edges.from[edge], start + 1);
    }
  }
  return ({ route: { moves }, jobs }) => moves.length === 1 && parts[moves[0].place] !== parts[jobs[0].goal];
}
