// One lane as counts of robots, and what a step may do to them. The guard's rules in it are the kernel's own.
import { admit, mayDepart } from "../../kernel/guard.js";
import {
  above,
  all,
  equal,
  implies,
  NO_LANE,
  sum,
  type LaneState,
  type Scalars,
} from "../../kernel/index.js";

export interface LaneCounts<N> {
  readonly size: N;
  readonly onLane: N;
  /** Robots inside a ring that will leave by this lane. */
  readonly inRing: N;
  /** The lane that its head takes next, or `NO_LANE`. */
  readonly next: N;
}

/** What happens on one lane in a step. */
export interface LaneEvents<N, B> {
  readonly headEnters: B;
  /** Robots that come onto it from the ring, and from its docks. */
  readonly landed: N;
  readonly departed: N;
  /** Robots that go from it to their goal's dock or are lifted off, and those lifted out of the ring. */
  readonly removed: N;
  readonly liftedFromRing: N;
}

export const stateOf = <N, B>(
  arithmetic: Scalars<N, B>,
  { size, onLane, inRing, next }: LaneCounts<N>,
): LaneState<N, B> => ({
  free: arithmetic.subtract(size, arithmetic.add(onLane, inRing)),
  hasHead: above(arithmetic, onLane, arithmetic.zero),
  next,
});

/** The counts make sense. This is no claim about the guard. */
export const isWellFormed = <N, B>(
  arithmetic: Scalars<N, B>,
  { size, onLane, inRing, next }: LaneCounts<N>,
): B =>
  all(arithmetic, [
    arithmetic.atLeast(size, arithmetic.whole(2)),
    arithmetic.atLeast(onLane, arithmetic.zero),
    arithmetic.atLeast(inRing, arithmetic.zero),
    arithmetic.atLeast(next, arithmetic.whole(NO_LANE)),
    arithmetic.or(
      above(arithmetic, onLane, arithmetic.zero),
      equal(arithmetic, next, arithmetic.whole(NO_LANE)),
    ),
  ]);

/** A lane's part of the invariant: it is promised no more than it holds, and if it is full it has a head. */
export const isSound = <N, B>(arithmetic: Scalars<N, B>, { free, hasHead }: LaneState<N, B>): B =>
  arithmetic.and(
    arithmetic.atLeast(free, arithmetic.zero),
    arithmetic.or(hasHead, above(arithmetic, free, arithmetic.zero)),
  );

/** The counts add up, and rules G1 and G3 are kept. `admitted` heads enter a ring to leave it by this lane. */
export function isLaneStep<N, B>(
  arithmetic: Scalars<N, B>,
  lane: LaneCounts<N>,
  { headEnters, landed, departed, removed, liftedFromRing }: LaneEvents<N, B>,
  admitted: N,
  after: LaneCounts<N>,
): B {
  const { zero } = arithmetic;
  const [none, one] = [arithmetic.whole(NO_LANE), arithmetic.whole(1)];
  const isZero = (amount: N): B => equal(arithmetic, amount, zero);
  const state = stateOf(arithmetic, lane);
  const lastDeparture = arithmetic.subtract(
    state.free,
    arithmetic.add(admitted, arithmetic.subtract(departed, one)),
  );
  const left = arithmetic.add(arithmetic.choose(headEnters, one, zero), removed);
  const keepsHead = all(arithmetic, [state.hasHead, isZero(left), isZero(departed)]);
  return all(arithmetic, [
    ...[admitted, landed, departed, removed, liftedFromRing].map((amount) =>
      arithmetic.atLeast(amount, zero),
    ),
    arithmetic.or(isZero(admitted), arithmetic.atLeast(admit(arithmetic, none, state, none).room, admitted)),
    arithmetic.or(isZero(departed), mayDepart(arithmetic, lastDeparture, arithmetic.truth(true))),
    equal(arithmetic, after.size, lane.size),
    equal(arithmetic, arithmetic.add(after.onLane, left), sum(arithmetic, [lane.onLane, landed, departed])),
    equal(
      arithmetic,
      sum(arithmetic, [after.inRing, landed, liftedFromRing]),
      arithmetic.add(lane.inRing, admitted),
    ),
    implies(arithmetic, keepsHead, equal(arithmetic, after.next, lane.next)),
  ]);
}
