// The words by which a reader finds a stretch of track on the floor.
import { placeLabel, type BuiltFloor } from "./floor.js";

const MOST_ON_A_LOOP = 4;

/** Up to `count` items, evenly spaced along the list. */
function spread<T>(items: readonly T[], count: number): T[] {
  const taken = Math.min(count, items.length);
  return Array.from({ length: taken }, (_, i) => items[Math.floor(((i + 1) * items.length) / (taken + 1))]);
}

const endsOf = (stretch: readonly number[]): number[] => [stretch[0], stretch[stretch.length - 1]];

/**
 * Names a stretch by its ends. A place along it is added if an end has no name, or if other track joins the same ends.
 * @param stretch Its places in order.
 * @param all Every stretch of the floor.
 * @param stop The place on it where trips stand longest, if the name is to say so.
 */
export function stretchName(
  floor: BuiltFloor,
  stretch: readonly number[],
  all: readonly (readonly number[])[],
  stop?: number,
): string {
  const label = (place: number): string => placeLabel(floor, place);
  const isNamed = (place: number): boolean => floor.places[place].name !== undefined;
  const isNode = (place: number): boolean => floor.places[place].node !== undefined;
  const [from, to] = endsOf(stretch);
  const inner = stretch.slice(1, -1);
  const named = inner.filter(isNamed);
  const landmarks = [named, inner.filter(isNode)].find(({ length }) => length > 0) ?? inner;
  const stopText = stop === undefined ? "" : ` (longest stop at ${label(stop)})`;

  if (from === to) {
    const through = [from, ...spread(landmarks, MOST_ON_A_LOOP - 1)].map(label);
    return `the loop through ${new Intl.ListFormat("en-GB").format(through)}${stopText}`;
  }
  const twins = all.filter(
    (other) => other !== stretch && [from, to].every((it) => endsOf(other).includes(it)),
  );
  const isOneEdge = (some: readonly number[]): boolean => !some.slice(1, -1).some(isNode);
  const isDirect = twins.length > 0 && isOneEdge(stretch) && (inner.length === 0 || !twins.some(isOneEdge));
  const [via] =
    twins.length > 0 ? spread(landmarks, 1) : isNamed(from) && isNamed(to) ? [] : spread(named, 1);
  const way = isDirect ? " directly" : via === undefined ? "" : ` via ${label(via)}`;
  return `${label(from)} to ${label(to)}${way}${stopText}`;
}
