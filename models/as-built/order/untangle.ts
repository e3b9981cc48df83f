import { solve } from "./joint-search.js";
import type { Way } from "./make-way.js";
import {
  lastPlace,
  mobilityAt,
  mobilityFor,
  NO_GOAL,
  timedMove,
  type PlannedRobot,
  type TimedMove,
} from "./plan.js";
import type { Planner } from "./planner.js";

/** The most robots in one joint search. */
const MOST_MOVERS = 12;

/** The robot, its blockers, and those that rest nearest to them. */
function moversFor({ table, distances }: Planner, robot: PlannedRobot, { blockers }: Way): PlannedRobot[] {
  const core = [robot, ...blockers].slice(0, MOST_MOVERS);
  const tables = core.map((it) => distances.to(lastPlace(it.route), it));
  const gap = ({ route }: PlannedRobot): number =>
    Math.min(2 ** 30, ...tables.map((it) => it[lastPlace(route)]));
  const others = [...table.robots.values()].filter((it) => !it.held && !core.includes(it));
  return [...core, ...others.sort((a, b) => gap(a) - gap(b) || a.id - b.id)].slice(0, MOST_MOVERS);
}

/** Tries routes that go on from where the present ones end, one robot after another, until this one is at its goal. */
export function untangle(planner: Planner, robot: PlannedRobot, way: Way, isLastResort: boolean): boolean {
  const { table, distances } = planner;
  const { floor } = table;
  const { goal } = robot.jobs[0];
  const movers = moversFor(planner, robot, way);
  const barred = table.closures.slice();
  let step = table.now;
  for (const other of table.robots.values()) {
    const { moves } = other.route;
    step = Math.max(step, table.readyAfter(other, moves.length - 1, moves[moves.length - 1].end));
    const held = table.heldBy(other, lastPlace(other.route));
    if (!movers.includes(other)) for (const resource of [held, ...floor.conflicts[held]]) barred[resource]++;
  }
  const pieces = movers.map((mover) => {
    const { route, fleet, jobs } = mover;
    const next = jobs.at(route.goal === NO_GOAL ? 0 : 1);
    const mobility = mobilityAt(mover, route.moves.length);
    const onwards = next && distances.to(next.goal, mobility);
    return { place: lastPlace(route), fleet, loaded: mobility.loaded, onwards };
  });
  if (pieces[0].onwards?.[pieces[0].place] === Infinity) return false;
  const puzzle = {
    floor,
    edges: table.edges,
    goal,
    barred,
    wayFrom: (place: number) => distances.way(place, goal, mobilityFor(robot, 0)),
  };
  // A robot is sent to another's home, or with no job to where it cannot come back from, only if nothing else will do.
  const returning = pieces.map((it, i) => ({
    ...it,
    onwards: it.onwards ?? distances.to(it.place, it),
    mayRest: planner.restTest(movers[i]),
  }));
  let drives = solve({ ...puzzle, pieces: returning }, isLastResort);
  const hasTraps =
    returning.some(({ onwards }) => onwards.includes(Infinity)) ||
    [...table.robots.values()].some(({ home }) => home !== undefined);
  if (typeof drives === "string" && isLastResort && hasTraps) drives = solve({ ...puzzle, pieces }, true);
  if (typeof drives === "string") return false;
  const routes: TimedMove[][] = movers.map(({ route }) => route.moves.slice());
  // These turns only put the drives in order. The next forecast lets them overlap where they can.
  for (const { piece, edges } of drives)
    for (const edge of edges)
      routes[piece].push(timedMove(edge, floor.edges[edge].to, step, (step += movers[piece].steps[edge])));
  movers.forEach((mover, i) =>
    table.try(mover, { moves: routes[i], goal: i === 0 ? routes[0].length - 1 : mover.route.goal }),
  );
  return true;
}
