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
  money: Scalars<N, B>,
  { size, onLane, inRing, next }: LaneCounts<N>,
): LaneState<N, B> => ({
  free: money.subtract(size, money.add(onLane, inRing)),
  hasHead: above(money, onLane, money.zero),
  next,
});

/** The counts make sense. This is no claim about the guard. */
export const isWellFormed = <N, B>(money: Scalars<N, B>, { size, onLane, inRing, next }: LaneCounts<N>): B =>
  all(money, [
    money.atLeast(size, money.whole(2)),
    money.atLeast(onLane, money.zero),
    money.atLeast(inRing, money.zero),
    money.atLeast(next, money.whole(NO_LANE)),
    money.or(above(money, onLane, money.zero), equal(money, next, money.whole(NO_LANE))),
  ]);

/** A lane's part of the invariant: it is promised no more than it holds, and if it is full it has a head. */
export const isSound = <N, B>(money: Scalars<N, B>, { free, hasHead }: LaneState<N, B>): B =>
  money.and(money.atLeast(free, money.zero), money.or(hasHead, above(money, free, money.zero)));

/** The counts add up, and rules G1 and G3 are kept. `admitted` heads enter a ring to leave it by this lane. */
export function isLaneStep<N, B>(
  money: Scalars<N, B>,
  lane: LaneCounts<N>,
  { headEnters, landed, departed, removed, liftedFromRing }: LaneEvents<N, B>,
  admitted: N,
  after: LaneCounts<N>,
): B {
  const { zero } = money;
  const [none, one] = [money.whole(NO_LANE), money.whole(1)];
  const isZero = (amount: N): B => equal(money, amount, zero);
  const state = stateOf(money, lane);
  const lastDeparture = money.subtract(state.free, money.add(admitted, money.subtract(departed, one)));
  const left = money.add(money.choose(headEnters, one, zero), removed);
  const keepsHead = all(money, [state.hasHead, isZero(left), isZero(departed)]);
  return all(money, [
    ...[admitted, landed, departed, removed, liftedFromRing].map((amount) => money.atLeast(amount, zero)),
    money.or(isZero(admitted), money.atLeast(admit(money, none, state, none).room, admitted)),
    money.or(isZero(departed), mayDepart(money, lastDeparture, money.truth(true))),
    equal(money, after.size, lane.size),
    equal(money, money.add(after.onLane, left), sum(money, [lane.onLane, landed, departed])),
    equal(money, sum(money, [after.inRing, landed, liftedFromRing]), money.add(lane.inRing, admitted)),
    implies(money, keepsHead, equal(money, after.next, lane.next)),
  ]);
}
