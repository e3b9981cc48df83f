import { hasLoadRestrictions, heldResource, type BuiltFloor } from "../floor/floor.js";
import { movesOf, type FleetMoves } from "../floor/moves.js";
import { plannedSteps } from "../floor/time.js";
import type { Mobility } from "./plan.js";

/** A floor's edges in flat arrays, which the searches read several times faster than objects. */
export interface EdgeTable {
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** By edge: one that leads the other way, or else the number of edges. */
  readonly reverse: Int32Array;
  /** By edge, the steps of a robot with this speed. */
  stepsAt(speed: number | undefined): Float64Array;
  /** By edge: 1 if no robot may wait at its end. */
  readonly entersRun: Uint8Array;
  /** By resource: 1 if it is in conflict with any other. */
  readonly hasConflicts: Uint8Array;
  /** For each fleet, the first resource of its layer. */
  readonly offsets: Int32Array;
  /** Whether some edge is closed to loaded robots, or to empty ones. */
  readonly loadsMatter: boolean;
  /** Robots of one access use the same edges. There is one for each fleet, and two where loads matter. */
  accessOf(robot: Mobility): number;
  /** For each access, the edges that it may use. */
  readonly leaving: readonly FleetMoves[];
  readonly reaching: readonly FleetMoves[];
}

export function edgeTable(floor: BuiltFloor, loadsMatter = hasLoadRestrictions(floor)): EdgeTable {
  const { edges, leaving, conflicts, fleets, usualSpeed = 1 } = floor;
  const steps = new Map<number, Float64Array>();
  const accesses = (loadsMatter ? [false, true] : [undefined]).flatMap((loaded) =>
    fleets.map((_, fleet) => ({ fleet, loaded })),
  );
  return {
    from: Int32Array.from(edges, ({ from }) => from),
    to: Int32Array.from(edges, ({ to }) => to),
    reverse: Int32Array.from(
      edges,
      ({ from, to }) => leaving[to].find((back) => edges[back].to === from) ?? edges.length,
    ),
    stepsAt(speed = usualSpeed) {
      const known = steps.get(speed) ?? plannedSteps(floor, speed);
      steps.set(speed, known);
      return known;
    },
    entersRun: Uint8Array.from(edges, ({ to }) => Number(floor.places[to].noWaiting === true)),
    hasConflicts: Uint8Array.from(conflicts, ({ length }) => Math.min(1, length)),
    offsets: Int32Array.from(fleets, (_, fleet) => heldResource(floor, fleet, 0)),
    loadsMatter,
    accessOf: ({ fleet, loaded }) => (loadsMatter && loaded ? fleets.length + fleet : fleet),
    leaving: accesses.map(({ fleet, loaded }) => movesOf(floor, fleet, "to", loaded)),
    reaching: accesses.map(({ fleet, loaded }) => movesOf(floor, fleet, "from", loaded)),
  };
}
