import { placeName } from "../network/network.js";
import { NONE, type Roads } from "../network/roads.js";
import type { Wait } from "../results/summary.js";
import { wantedCell } from "./driving.js";
import type { Lanes } from "./lanes.js";
import type { Robot } from "./robot.js";

/** Where the robots stand between steps. */
export interface Standing {
  readonly roads: Roads;
  readonly onRoad: readonly Robot[];
  readonly occupant: readonly (Robot | undefined)[];
  readonly lanes: Pick<Lanes, "head">;
}

/** Robots of which at least one must move before this one can. Empty if nothing is known to hold it. */
function blockersOf(traffic: Standing, robot: Robot, standstill: boolean): Robot[] {
  if (robot.arrivedAt || robot.broken) return [];
  const { occupant, roads } = traffic;
  const wanted = wantedCell(roads, robot);
  if (occupant[wanted]) return [occupant[wanted]];
  if (roads.ringOf[robot.cell] !== NONE || roads.ringOf[wanted] === NONE) return [];
  const ring = roads.network.rings[roads.ringOf[wanted]];
  const inside = ring.flatMap((cell) => occupant[cell] ?? []);
  if (inside.length === ring.length - 1) return inside;
  // Whether the guard bars a robot depends on distant lanes, so a bar is known to last only when nothing moves.
  const head = standstill && robot.barred ? traffic.lanes.head(robot.nextLane) : undefined;
  return head ? [head] : [];
}

const waitOf = ({ roads }: Standing, robot: Robot, blocker?: Robot): Wait => ({
  robot: robot.id,
  ...(robot.job.name !== undefined && { name: robot.job.name }),
  cell: robot.cell,
  at: placeName(roads.network, robot.cell),
  waitsFor: blocker?.id ?? null,
});

/** A cycle of robots none of which can ever move again, or nothing. `standstill`: the last step moved nobody. */
export function waitingCycle(traffic: Standing, standstill: boolean): Wait[] | undefined {
  const stuck = new Map(traffic.onRoad.map((robot) => [robot, blockersOf(traffic, robot, standstill)]));
  const heldBy = new Map(traffic.onRoad.map((robot): [Robot, Robot[]] => [robot, []]));
  for (const [robot, blockers] of stuck) for (const blocker of blockers) heldBy.get(blocker)?.push(robot);
  const freed = traffic.onRoad.filter((robot) => stuck.get(robot)?.length === 0);
  for (const robot of freed) if (stuck.delete(robot)) freed.push(...(heldBy.get(robot) ?? []));

  const path = new Set<Robot>();
  let robot = stuck.keys().next().value;
  for (; robot && !path.has(robot); robot = stuck.get(robot)?.[0]) path.add(robot);
  if (!robot) return undefined;
  const cycle = [...path].slice([...path].indexOf(robot));
  const first = cycle.indexOf(cycle.reduce((a, b) => (b.id < a.id ? b : a)));
  return [...cycle.slice(first), ...cycle.slice(0, first)].map((it) =>
    waitOf(traffic, it, stuck.get(it)?.[0]),
  );
}

/** The robots that stand with nothing in their way. */
export const declined = (traffic: Standing): Wait[] =>
  traffic.onRoad
    .filter((robot) => blockersOf(traffic, robot, true).length === 0)
    .map((robot) => waitOf(traffic, robot));
