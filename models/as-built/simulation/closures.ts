import { InputError, requireWhole } from "../../io/input-error.js";
import { few } from "../../math/lists.js";
import { MAX_STEPS } from "../../simulation/jobs.js";
import { placeLabel, type BuiltFloor } from "../floor/floor.js";
import type { Closure } from "./setup.js";

/** The moves by which robots enter the file's edges between two nodes. One that is on such an edge may drive off it. */
export function entriesBetween(floor: BuiltFloor, from: number, to: number): number[] {
  const { edges, leaving, reaching, places } = floor;
  const between = (a: number, b: number): number[] =>
    leaving[a].filter((first) => reaching[b].some((last) => edges[last].source === edges[first].source));
  const both = (other: number): number[] => [...between(from, other), ...between(other, from)];
  for (const place of [from, to]) requireWhole("closure, place", place, 0, places.length - 1);
  if (both(to).length > 0) return both(to);
  const joined = [...places.keys()].filter(
    (it) => it !== from && places[it].node !== undefined && both(it).length > 0,
  );
  const [a, b] = [from, to].map((place) => placeLabel(floor, place));
  throw new InputError(
    `closure: no edge of the file joins ${a} and ${b}; those of ${a} lead to ${few(joined.map((it) => placeLabel(floor, it)))}`,
  );
}

/** Returns the edges of the floor that are closed in a step. */
export function closureSchedule(
  floor: BuiltFloor,
  closures: readonly Closure[],
): (step: number) => Set<number> {
  const all = closures.map((closure) => {
    requireWhole("closure, first step", closure.at, 0, MAX_STEPS);
    requireWhole("closure, steps", closure.steps, 1, MAX_STEPS);
    return { ...closure, edges: entriesBetween(floor, closure.from, closure.to) };
  });
  return (step) =>
    new Set(all.flatMap(({ at, steps, edges }) => (at <= step && step < at + steps ? edges : [])));
}
