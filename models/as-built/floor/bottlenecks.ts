// The parts of a floor that trips would keep busy for longest. It is an estimate from trips on the empty floor.
import { shortestDistances } from "../../math/shortest-distances.js";
import { sum } from "../../math/statistics.js";
import type { BuiltFloor } from "./floor.js";
import { stretchName } from "./stretch-name.js";

/** A stretch of track between two junctions, dead ends or lifts, or a group. */
export interface Bottleneck {
  /** A group's own name, or the words by which a reader finds a stretch. */
  readonly name: string;
  /** A stretch's two ends. */
  readonly ends?: readonly [number, number];
  readonly edges: readonly number[];
  /** The share of trips that use it. */
  readonly share: number;
  /** For how many steps the mean trip keeps others out of it, or keeps out those that come the other way. */
  readonly busySteps: number;
  readonly twoWay: boolean;
  /** Whether its users have another way between its ends. */
  readonly wayRound: boolean;
}

/** Each stretch as its places in order. A one-way stretch is in the order in which it is driven. */
function stretchesOf({ places, edges, leaving, reaching }: BuiltFloor): number[][] {
  const neighbours = places.map((_, place) => [
    ...new Set([...leaving[place].map((it) => edges[it].to), ...reaching[place].map((it) => edges[it].from)]),
  ]);
  const isEnd = (place: number): boolean =>
    neighbours[place].length !== 2 || places[place].lift !== undefined;
  const isDriven = (stretch: readonly number[]): boolean =>
    stretch.slice(1).every((to, i) => leaving[stretch[i]].some((edge) => edges[edge].to === to));
  const walked = new Uint8Array(places.length);
  const stretches: number[][] = [];
  // Starting from the places that are no ends finds the loops that have no junction.
  for (const start of [...places.keys()].sort((a, b) => Number(isEnd(b)) - Number(isEnd(a))))
    for (const first of neighbours[start]) {
      if (walked[start] || walked[first] || (isEnd(first) && first < start)) continue;
      const stretch = [start, first];
      for (let at = first; !isEnd(at) && at !== start; stretch.push(at)) {
        walked[at] = 1;
        at = neighbours[at].find((it) => it !== stretch.at(-2)) as number;
      }
      stretches.push(isDriven(stretch) || !isDriven(stretch.toReversed()) ? stretch : stretch.toReversed());
    }
  // A ride counts for its lift.
  return stretches.filter(([a, b]) => places[a].lift === undefined || places[a].level === places[b].level);
}

/** Whether all that its edges join is still joined without them. A way round one-way track must lead the same way. */
function hasWayRound(
  { places, edges, leaving }: BuiltFloor,
  { edges: own, ends, twoWay }: Pick<Bottleneck, "edges" | "ends" | "twoWay">,
): boolean {
  const without = new Set(own);
  const stepsFrom = (start: number): ArrayLike<number> =>
    shortestDistances(places.length, start, (place, visit) => {
      for (const edge of leaving[place]) if (!without.has(edge)) visit(edges[edge].to, 1);
    });
  if (ends && !twoWay) return ends[0] !== ends[1] && stepsFrom(ends[0])[ends[1]] < Infinity;
  const isExit = (place: number): boolean => leaving[place].some((edge) => !without.has(edge));
  const exits = [...new Set(own.flatMap((edge) => [edges[edge].from, edges[edge].to]))].filter(isExit);
  return exits.slice(0, 2).some((start) => {
    const steps = stepsFrom(start);
    return exits.length > 1 && exits.every((exit) => steps[exit] < Infinity);
  });
}

/**
 * The busiest few, the worst first. A dead end that only its own station's jobs use counts like any other stretch.
 * @param shares By edge, the share of trips that take it.
 * @param dwells By place, the steps that the mean trip stands there.
 */
export function bottlenecksOf(
  floor: BuiltFloor,
  shares: ArrayLike<number>,
  most: number,
  dwells: ReadonlyMap<number, number> = new Map(),
): Bottleneck[] {
  const { places, edges, leaving, reaching, groups } = floor;
  const dwellAt = (place: number): number => dwells.get(place) ?? 0;
  const shareOf = (some: readonly number[]): number => sum(some.map((edge) => shares[edge]));
  const stepsOf = (some: readonly number[]): number =>
    sum(some.map((edge) => shares[edge] * edges[edge].steps));
  const joining = (from: number, to: number): number[] =>
    leaving[from].filter((edge) => edges[edge].to === to);
  const highest = (numbers: readonly number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0);

  const paths = stretchesOf(floor);
  const stretches = paths.map((stretch) => {
    const ways = stretch.slice(1).map((to, i) => [joining(stretch[i], to), joining(to, stretch[i])]);
    const links = ways.map((both) => both.flat());
    const twoWay = ways.some((both) => both.every(({ length }) => length > 0));
    // On one-way track robots follow each other, so a trip keeps others only from the move that it is making.
    const busySteps = twoWay
      ? stepsOf(links.flat()) + sum([...new Set(stretch)].map(dwellAt))
      : highest(links.map((link) => stepsOf(link) + dwellAt(edges[link[0]].to)));
    const ends = [stretch[0], stretch[stretch.length - 1]] as const;
    const share = highest(links.map(shareOf));
    const longestStop = stretch.slice(1).reduce((a, b) => (dwellAt(b) > dwellAt(a) ? b : a));
    const stop = !twoWay && dwellAt(longestStop) > 0 ? longestStop : undefined;
    const name = (): string => stretchName(floor, stretch, paths, stop);
    return { name, ends, edges: links.flat(), share, busySteps, twoWay };
  });
  const shared = groups.map(({ name, resources }) => {
    const inside = new Set(resources);
    const own = resources.flatMap((it) =>
      it < places.length ? [...leaving[it], ...reaching[it]] : it - places.length,
    );
    const all = [...new Set(own)];
    const [entering, exiting] = (["from", "to"] as const).map((end) =>
      all.filter((it) => !inside.has(edges[it][end])),
    );
    const share = Math.min(
      1,
      Math.max(shareOf(entering), shareOf(exiting), highest(all.map((it) => shares[it]))),
    );
    return {
      name: () => name,
      edges: all,
      share,
      busySteps: stepsOf(all) + sum(resources.map(dwellAt)),
      twoWay: true,
    };
  });
  return [...shared, ...stretches]
    .filter(({ busySteps }) => busySteps > 0)
    .sort((a, b) => Math.round(1e9 * (b.busySteps - a.busySteps)))
    .slice(0, most)
    .map((it) => ({ ...it, name: it.name(), wayRound: hasWayRound(floor, it) }));
}

export function stretchLength(floor: BuiltFloor, { edges }: Bottleneck): number {
  const pieces = edges.map((edge) => floor.edges[edge]);
  const lengths = new Map(
    pieces.map(({ from, to, length }) => [`${Math.min(from, to)} ${Math.max(from, to)}`, length]),
  );
  return +[...lengths.values()].reduce((a, b) => a + b).toFixed(2);
}
