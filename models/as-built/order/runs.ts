// Where robots may only pass, as in a doorway, they drive a run: the moves from one place where they may wait to the next.
// A run is planned, forecast and released as one, so that a robot enters it only when all of it is free.
import { NumberQueue } from "../../math/number-queue.js";
import { mayUse, type BuiltFloor } from "../floor/floor.js";
import type { EdgeTable } from "./edge-table.js";
import type { Mobility, TimedMove } from "./plan.js";

/** The shortest run that begins with this edge to each place beyond it, up to those where a robot may wait. */
export function runsFrom(
  { places, edges, leaving }: BuiltFloor,
  first: number,
  { fleet, loaded = false }: Mobility,
): number[][] {
  const runs: number[][] = [];
  const seen = new Set([edges[first].from]);
  const found = [[first]];
  const queue = new NumberQueue();
  queue.push(0, 0);
  while (queue.least < Infinity) {
    const metres = queue.least;
    const run = found[queue.pop() as number];
    const { to } = edges[run[run.length - 1]];
    if (seen.size === seen.add(to).size) continue;
    runs.push(run);
    for (const edge of places[to].noWaiting ? leaving[to] : [])
      if (mayUse(edges[edge], fleet, loaded))
        queue.push(found.push([...run, edge]) - 1, metres + edges[edge].length);
  }
  return runs;
}

/** The index of the last move of the run that a route's move begins. A robot stops at its goal wherever that is. */
export function endOfRun(
  { entersRun }: EdgeTable,
  moves: readonly TimedMove[],
  goal: number,
  first: number,
): number {
  let last = first;
  while (last + 1 < moves.length && last !== goal && entersRun[moves[last].edge]) last++;
  return last;
}
