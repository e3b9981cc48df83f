// Which robots may move together. The rules are in the kernel's arithmetic, so that the verifier can leave the
// shape unknown too. `go` is by place here: `2 * slot` for the robot on a slot, and one more for its entrant.
import { integers } from "./arithmetic.js";
import { worth, type Group } from "./best.js";
import { listOf } from "./lists.js";
import { enumerate, fold } from "./loops.js";
import { implies, type Scalars } from "./scalars.js";
import { placeOf, type Shape } from "./shape.js";

/** A shape, laid out by slot and by place. */
export interface Ring<N, B> {
  /** By slot: whether a robot is on it, and whether that robot wants to leave. */
  readonly taken: readonly B[];
  readonly leaves: readonly B[];
  /** By place: whether it has a robot that is not barred, which by rule A1 are the only ones that move. */
  readonly mayMove: readonly B[];
  /** `counts` is 1 at the places of a limit's group, and 0 elsewhere. */
  readonly limits: readonly { readonly counts: readonly N[]; readonly room: N }[];
  readonly mayFill: B;
}

/** A kind of set, as a condition on each slot and the one before it, and a condition on the whole ring. */
export interface SetRule {
  atSlot<N, B>(arithmetic: Scalars<N, B>, ring: Ring<N, B>, go: readonly B[], slot: number): B;
  overall<N, B>(arithmetic: Scalars<N, B>, ring: Ring<N, B>, go: readonly B[]): B;
}

const before = ({ taken }: Ring<unknown, unknown>, slot: number): number => (slot || taken.length) - 1;

const stays = <N, B>(arithmetic: Scalars<N, B>, ring: Ring<N, B>, go: readonly B[], slot: number): B =>
  arithmetic.and(ring.taken[slot], arithmetic.not(go[2 * slot]));

const circlesTo = <N, B>(arithmetic: Scalars<N, B>, ring: Ring<N, B>, go: readonly B[], slot: number): B =>
  arithmetic.and(go[2 * before(ring, slot)], arithmetic.not(ring.leaves[before(ring, slot)]));

const endsEmpty = <N, B>(arithmetic: Scalars<N, B>, ring: Ring<N, B>, go: readonly B[], slot: number): B =>
  arithmetic.not(
    arithmetic.or(
      arithmetic.or(stays(arithmetic, ring, go, slot), circlesTo(arithmetic, ring, go, slot)),
      go[2 * slot + 1],
    ),
  );

const isAlone: SetRule["atSlot"] = (arithmetic, ring, go, slot) => {
  const staying = stays(arithmetic, ring, go, slot);
  const circling = circlesTo(arithmetic, ring, go, slot);
  return arithmetic.not(
    arithmetic.or(
      arithmetic.and(staying, circling),
      arithmetic.and(arithmetic.or(staying, circling), go[2 * slot + 1]),
    ),
  );
};

/** Whether every limit holds, also if the robot at `extra` moves too. */
const fitsRoom = <N, B>(
  arithmetic: Scalars<N, B>,
  { limits }: Ring<N, B>,
  go: readonly B[],
  extra?: number,
): B =>
  fold(limits.length, arithmetic.truth(true), (soFar, k) => {
    const { counts, room } = limits[k];
    const used = arithmetic.add(
      worth(arithmetic, go, counts),
      extra === undefined ? arithmetic.zero : counts[extra],
    );
    return arithmetic.and(soFar, arithmetic.atLeast(room, used));
  });

/** Rules A2 to A4, the paper's A_k(t+1): a robot may take a slot that another leaves, and one slot stays free. */
export const FEASIBLE: SetRule = {
  atSlot: isAlone,
  overall(arithmetic, ring, go) {
    const keepsOne = fold(ring.taken.length, ring.mayFill, (soFar, slot) =>
      arithmetic.or(soFar, endsEmpty(arithmetic, ring, go, slot)),
    );
    return arithmetic.and(keepsOne, fitsRoom(arithmetic, ring, go));
  },
};

/** Feasible, and no robot could be added. Bids are never negative and ties go to movers, so only these win. */
export const LARGEST: SetRule = {
  atSlot(arithmetic, ring, go, slot) {
    const from = before(ring, slot);
    const isOpen = arithmetic.or(ring.leaves[from], endsEmpty(arithmetic, ring, go, slot));
    const movesIfOpen = implies(arithmetic, arithmetic.and(ring.mayMove[2 * from], isOpen), go[2 * from]);
    return arithmetic.and(isAlone(arithmetic, ring, go, slot), movesIfOpen);
  },
  overall(arithmetic, ring, go) {
    // Whether the ring keeps a slot free, could spare a further one, and has an entrant that could take one.
    const start = { keeps: ring.mayFill, spares: arithmetic.truth(false), waits: arithmetic.truth(false) };
    const { keeps, spares, waits } = fold(ring.taken.length, start, (soFar, slot) => {
      const isEmpty = endsEmpty(arithmetic, ring, go, slot);
      const mayEnter = arithmetic.and(
        ring.mayMove[2 * slot + 1],
        fitsRoom(arithmetic, ring, go, 2 * slot + 1),
      );
      return {
        keeps: arithmetic.or(soFar.keeps, isEmpty),
        spares: arithmetic.or(soFar.spares, arithmetic.and(soFar.keeps, isEmpty)),
        waits: arithmetic.or(soFar.waits, arithmetic.and(mayEnter, isEmpty)),
      };
    });
    return arithmetic.and(
      arithmetic.and(keeps, fitsRoom(arithmetic, ring, go)),
      arithmetic.not(arithmetic.and(spares, waits)),
    );
  },
};

/** What can be checked once `go` is known up to `place`: each slot that is complete, and at the end the rest. */
export function allows<N, B>(
  arithmetic: Scalars<N, B>,
  rule: SetRule,
  ring: Ring<N, B>,
  go: readonly B[],
  place: number,
): B {
  const places = ring.mayMove.length;
  if (place === places) return rule.overall(arithmetic, ring, go);
  if (place % 2 === 0 || place === 1) return arithmetic.truth(true);
  const fits = rule.atSlot(arithmetic, ring, go, place >> 1);
  return place === places - 1 ? arithmetic.and(fits, rule.atSlot(arithmetic, ring, go, 0)) : fits;
}

export function ringOf({ slots, bidders, limits }: Shape): Ring<number, boolean> {
  const taken = listOf(slots, () => false);
  const leaves = taken.slice();
  const mayMove = taken.concat(taken);
  bidders.forEach((bidder) => {
    taken[bidder.slot] ||= bidder.move !== "enter";
    leaves[bidder.slot] ||= bidder.move === "leave";
    mayMove[placeOf(bidder)] ||= !bidder.barred;
  });
  const countsOf = (group: Group): number[] =>
    mayMove.map((_, place) => Number(group.some((i) => placeOf(bidders[i]) === place)));
  const counted = limits.map(({ group, room }) => ({ counts: countsOf(group), room }));
  return { taken, leaves, mayMove, limits: counted, mayFill: false };
}

function setsOf({ bidders }: Shape, rule: SetRule, ring: Ring<number, boolean>): Group[] {
  const indices = bidders.map((_, i) => i).filter((i) => !bidders[i].barred);
  const places = bidders.map(placeOf);
  const lists = enumerate(ring.mayMove, (go, place) => allows(integers, rule, ring, go, place));
  return lists.map((go) => indices.filter((i) => go[places[i]]));
}

/** Every set of robots that may move together, the empty set included. */
export const feasibleSets = (shape: Shape): Group[] => setsOf(shape, FEASIBLE, ringOf(shape));

/** The feasible sets to which no robot can be added. */
export const largestSets = (shape: Shape): Group[] => setsOf(shape, LARGEST, ringOf(shape));

/** The largest sets of the paper's Algorithm 1: a robot takes only an empty slot, and the ring may fill. */
export function naiveSets(shape: Shape): Group[] {
  const ring = ringOf(shape);
  const isBlocked = (place: number): boolean =>
    !(place % 2 === 0 && ring.leaves[place >> 1]) &&
    ring.taken[((place >> 1) + 1 - (place % 2)) % shape.slots];
  const mayMove = ring.mayMove.map((may, place) => may && !isBlocked(place));
  return setsOf(shape, LARGEST, { ...ring, mayMove, mayFill: true });
}
