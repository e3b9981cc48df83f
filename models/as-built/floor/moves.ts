import { mayUse, type BuiltFloor } from "./floor.js";

/** The moves of one fleet in one direction, in flat arrays. Those of a place start at `first[place]`. */
export interface FleetMoves {
  readonly first: Int32Array;
  readonly edge: Int32Array;
  readonly next: Int32Array;
}

/**
 * @param end `to` follows the edges, and `from` goes against them.
 * @param loaded As for `mayUse`.
 */
export function movesOf(floor: BuiltFloor, fleet: number, end: "from" | "to", loaded?: boolean): FleetMoves {
  const lists = end === "to" ? floor.leaving : floor.reaching;
  const first = new Int32Array(lists.length + 1);
  const usable: number[] = [];
  lists.forEach((list, place) => {
    for (const edge of list) if (mayUse(floor.edges[edge], fleet, loaded)) usable.push(edge);
    first[place + 1] = usable.length;
  });
  const edge = Int32Array.from(usable);
  return { first, edge, next: edge.map((it) => floor.edges[it][end]) };
}
