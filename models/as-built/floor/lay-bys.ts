// A route must end where its robot could stay for good, though a busy robot gets a new job before it drives that far.
// On a large floor the way to a free parking place is as long as the job, and others would have to plan round it.
import { edgeResource, hasLoadRestrictions, isTwoWay, type BuiltFloor } from "./floor.js";

const FEWEST_PLACES = 1000;
/** Two edges leave a place of two-way track, and up to four a square of a grid. */
const FEWEST_EDGES_A_PLACE = 2.5;

/** Whether the floor is large and like a grid, so that parking may be far off, and a job has many equally short ways. */
export const isOpenFloor = ({ places, edges }: BuiltFloor): boolean =>
  places.length >= FEWEST_PLACES && edges.length >= FEWEST_EDGES_A_PLACE * places.length;

const neighboursOf = ({ edges, leaving }: BuiltFloor, place: number): number[] =>
  leaving[place].map((edge) => edges[edge].to);

/** The places that are one or two moves from this one. */
function surroundingsOf(floor: BuiltFloor, place: number): Set<number> {
  const around = new Set(neighboursOf(floor, place).flatMap((it) => [it, ...neighboursOf(floor, it)]));
  around.delete(place);
  return around;
}

/** Whether every robot may use the place and its edges, wait there, and be in conflict with nobody elsewhere. */
function isPlain(floor: BuiltFloor, place: number): boolean {
  const { places, edges, leaving, reaching, conflicts } = floor;
  return (
    !places[place].noWaiting &&
    conflicts[place].length === 0 &&
    [...leaving[place], ...reaching[place]].every(
      (edge) => !edges[edge].fleets && conflicts[edgeResource(floor, edge)].length === 0,
    )
  );
}

/** Whether the place's neighbours can all reach each other by way of its surroundings. */
function canBePassed(floor: BuiltFloor, place: number, around: ReadonlySet<number>): boolean {
  const neighbours = neighboursOf(floor, place);
  const reached = new Set(neighbours.slice(0, 1));
  for (const each of reached)
    for (const next of neighboursOf(floor, each)) if (around.has(next)) reached.add(next);
  return neighbours.length > 2 && neighbours.every((it) => reached.has(it));
}

/**
 * Further places where a route may end: those in the open, with no other and no parking place within two moves. Robots
 * on all of them cut nobody off. Unlike a parking place, one may be a job's goal, and its robot must then make way.
 * There are none where the user or the file has said where robots park.
 */
export function layBysOf(floor: BuiltFloor, parking: readonly number[]): number[] {
  const { places, givenParking, layers } = floor;
  if (!isOpenFloor(floor) || givenParking || places.some((it) => it.parking)) return [];
  if (layers || hasLoadRestrictions(floor) || !isTwoWay(floor)) return [];
  const taken = new Set([...parking, ...(floor.vehicles ?? []).flatMap(({ home }) => home ?? [])]);
  const isFree = places.map((_, place) => !taken.has(place) && isPlain(floor, place));
  const layBys: number[] = [];
  for (let place = 0; place < places.length; place++) {
    if (!isFree[place]) continue;
    const around = surroundingsOf(floor, place);
    if (![...around].every((it) => isFree[it]) || !canBePassed(floor, place, around)) continue;
    isFree[place] = false;
    layBys.push(place);
  }
  return layBys;
}
