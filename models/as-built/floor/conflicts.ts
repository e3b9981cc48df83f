// Which places and edges two robots must not hold at once.
import { InputError } from "../../io/input-error.js";
import { between, distance } from "../../math/geometry.js";
import { addTo } from "../../math/lists.js";
import { mean } from "../../math/statistics.js";
import { layerOffsets, resourceCount, type BuiltFloor } from "./floor.js";
import { mayMeet, meet, type Sweep } from "./sweeps.js";

/** The pairs that are looked at, for each size of vehicle. */
const MAX_PAIRS = 60_000_000;
const NONE: readonly number[] = [];

/** A place with a place, a place with an edge, and an edge with an edge. */
const PAIRINGS = [
  [0, 0],
  [0, 1],
  [1, 1],
];

type Held = Pick<Sweep, "resource" | "isEdge">;

const extentOf = ({ radius, spacing }: Sweep): number => Math.max(radius, spacing);

/** Sorts sweeps into squares, so that any two that meet share one. */
function squaresOf(sweeps: readonly Sweep[]): Sweep[][] {
  const widest = sweeps.reduce((most, sweep) => Math.max(most, extentOf(sweep)), 0);
  const size = 2 * Math.max(widest, mean(sweeps.map(({ a, b }) => distance(a, b))));
  const levels = new Map<string | undefined, Map<number, Sweep[]>>();
  const squareAt = (metres: number): number => Math.floor(metres / size + 0.5);
  for (const sweep of sweeps) {
    const squares = levels.get(sweep.level) ?? new Map<number, Sweep[]>();
    levels.set(sweep.level, squares);
    const extent = extentOf(sweep);
    const parts = Math.ceil(distance(sweep.a, sweep.b) / size) || 1;
    for (let part = 0; part < parts; part++) {
      const a = between(sweep.a, sweep.b, part / parts);
      const b = between(sweep.a, sweep.b, (part + 1) / parts);
      const right = squareAt(Math.max(a.x, b.x) + extent);
      const top = squareAt(Math.max(a.y, b.y) + extent);
      for (let x = squareAt(Math.min(a.x, b.x) - extent); x <= right; x++)
        for (let y = squareAt(Math.min(a.y, b.y) - extent); y <= top; y++) {
          // Squares far apart may share a key, which costs only a few more looks.
          const key = ((x & 0x7fff) << 15) | (y & 0x7fff);
          if (squares.get(key)?.at(-1) !== sweep) addTo(squares, key, sweep);
        }
    }
  }
  return [...levels.values()].flatMap((squares) => [...squares.values()]);
}

/** For each resource, those whose sweeps meet its own, or that share a group with it. */
export function conflictsOf(
  floor: Pick<BuiltFloor, "places" | "edges" | "groups" | "layers">,
  sweeps: readonly Sweep[],
): BuiltFloor["conflicts"] {
  const { places, edges } = floor;
  const [count, offsets] = [resourceCount(floor), layerOffsets(floor)];
  const squares = squaresOf(sweeps);
  const groups = floor.groups.map(({ resources }) =>
    offsets.flatMap((offset) =>
      resources.map((it) => ({ resource: offset + it, isEdge: it >= places.length })),
    ),
  );
  const pairs = [...squares, ...groups].reduce((all, { length }) => all + (length * (length - 1)) / 2, 0);
  if (pairs > MAX_PAIRS * offsets.length)
    throw new InputError(
      `as built, more than the limit of ${MAX_PAIRS * offsets.length} pairs of places and edges lie close together or share a group; a larger --cell-size or a smaller --clearance makes fewer`,
    );

  const found = new Array<Set<number> | undefined>(offsets.length * count);
  const clash = (a: number, b: number): boolean => a === b || found[a]?.has(b) === true;
  /** Whether a robot that holds `a`, with its ends if it is an edge, is kept from `b` already. */
  const bars = ({ resource: a, isEdge }: Held, b: number): boolean => {
    if (!isEdge) return clash(a, b);
    const offset = a - (a % count);
    const { from, to } = edges[a - offset - places.length];
    return clash(offset + from, b) || clash(offset + to, b) || clash(a, b);
  };
  const isKnown = (one: Held, { resource: b, isEdge }: Held): boolean => {
    if (!isEdge) return bars(one, b);
    const offset = b - (b % count);
    const { from, to } = edges[b - offset - places.length];
    return bars(one, offset + from) || bars(one, offset + to) || bars(one, b);
  };
  const add = ({ resource: a }: Held, { resource: b }: Held): void => {
    (found[a] ??= new Set()).add(b);
    (found[b] ??= new Set()).add(a);
  };
  const byKind = <T extends Held>(all: readonly T[]): T[][] => [
    all.filter(({ isEdge }) => !isEdge),
    all.filter(({ isEdge }) => isEdge),
  ];
  const [members, near] = [groups.map(byKind), squares.map(byKind)];
  // Pairs of places come first, then those with one edge, so that what a move's ends imply is known and left out.
  for (const [first, second] of PAIRINGS) {
    for (const group of members)
      for (const one of group[first])
        for (const other of group[second]) if (!isKnown(one, other)) add(one, other);
    for (const { [first]: ones, [second]: others } of near)
      for (let i = 0; i < ones.length; i++)
        for (let j = first === second ? i + 1 : 0; j < others.length; j++)
          if (mayMeet(ones[i], others[j]) && !isKnown(ones[i], others[j]) && meet(ones[i], others[j]))
            add(ones[i], others[j]);
  }
  return Array.from(found, (others) => (others ? [...others].sort((a, b) => a - b) : NONE));
}
