// A network as counts on its lanes. Any lane may follow any other and lengths are unknowns, so one formula
// stands for every network with that many lanes. The guard's rules in it are the kernel's own functions.
import { forward, mayDepart, mayEnter, roomOn, type Probe } from "../../kernel/guard.js";
import { above, all, either, equal, NO_LANE, sum, type LaneState, type Scalars } from "../../kernel/index.js";
import { any, implies } from "../logic.js";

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

/** Statements about the lanes at one moment. */
interface LaneModel<N, B> {
  /** The counts make sense. This is no claim about the guard. */
  readonly wellFormed: B;
  /** No lane is promised more than it holds, a full lane has a head, and there is no cycle of full lanes. */
  readonly invariant: B;
  /** With robots on the lanes and none in a ring, some head ends its trip on its lane or may go on. */
  readonly canMove: B;
  /** The guard allows this step. Which of the admissible heads enter is left open, so any bids are covered. */
  readonly allows: (events: readonly LaneEvents<N, B>[], after: readonly LaneCounts<N>[]) => B;
}

export function laneModel<N, B>(money: Scalars<N, B>, lanes: readonly LaneCounts<N>[]): LaneModel<N, B> {
  const { zero } = money;
  const [none, one] = [money.whole(NO_LANE), money.whole(1)];
  const is = (a: N, index: number): B => equal(money, a, money.whole(index));
  const count = (cases: B[]): N =>
    sum(
      money,
      cases.map((it) => money.choose(it, one, zero)),
    );
  const states = lanes.map(({ size, onLane, inRing, next }) => ({
    free: money.subtract(size, money.add(onLane, inRing)),
    hasHead: above(money, onLane, zero),
    next,
  }));
  const stateAt = (index: N): LaneState<N, B> =>
    states.reduce((found, { free, hasHead, next }, l) => ({
      free: money.choose(is(index, l), free, found.free),
      hasHead: either(money, is(index, l), hasHead, found.hasHead),
      next: money.choose(is(index, l), next, found.next),
    }));

  /** A probe reads no lane twice before it ends, so one hop for each lane is enough. */
  const closers = lanes.map((_, l) => {
    let probe: Probe<N> = { asked: money.whole(l), at: money.whole(l), closer: none };
    for (let hop = 0; hop < lanes.length; hop++) {
      const ended = is(probe.at, NO_LANE);
      const { at, closer } = forward(money, probe, stateAt(probe.at));
      probe = {
        ...probe,
        at: money.choose(ended, none, at),
        closer: money.choose(ended, probe.closer, closer),
      };
    }
    return probe.closer;
  });
  const admissible = lanes.map(({ next }, from) =>
    any(
      money,
      states.map((lane, l) =>
        all(money, [
          is(next, l),
          above(money, roomOn(money, lane.free), zero),
          mayEnter(money, money.whole(from), lane, closers[l]),
        ]),
      ),
    ),
  );

  // A lane is jammed if it is full and its head waits for a jammed lane. Only a cycle survives every round.
  let jammed = states.map(({ free }) => money.atLeast(zero, free));
  for (let round = 0; round < lanes.length; round++) {
    const before = jammed;
    jammed = before.map((full, l) =>
      money.and(
        full,
        any(
          money,
          before.map((it, k) => money.and(it, is(lanes[l].next, k))),
        ),
      ),
    );
  }

  return {
    wellFormed: all(
      money,
      lanes.flatMap(({ size, onLane, inRing, next }, l) => [
        money.atLeast(size, money.whole(2)),
        money.atLeast(onLane, zero),
        money.atLeast(inRing, zero),
        any(
          money,
          [NO_LANE, ...lanes.keys()].map((k) => is(next, k)),
        ),
        money.or(states[l].hasHead, is(next, NO_LANE)),
      ]),
    ),
    invariant: all(money, [
      ...states.map(({ free, hasHead }) =>
        money.and(money.atLeast(free, zero), money.or(hasHead, above(money, free, zero))),
      ),
      money.not(any(money, jammed)),
    ]),
    canMove: implies(
      money,
      money.and(
        any(
          money,
          states.map(({ hasHead }) => hasHead),
        ),
        all(
          money,
          lanes.map(({ inRing }) => is(inRing, 0)),
        ),
      ),
      any(
        money,
        states.map(({ hasHead, next }, l) => money.and(hasHead, money.or(is(next, NO_LANE), admissible[l]))),
      ),
    ),
    allows: (events, after) =>
      all(
        money,
        lanes.flatMap((lane, l) => {
          const { headEnters, landed, departed, removed, liftedFromRing } = events[l];
          const { free, hasHead } = states[l];
          const admitted = count(events.map((it, k) => money.and(it.headEnters, is(lanes[k].next, l))));
          const lastDeparture = money.subtract(free, money.add(admitted, money.subtract(departed, one)));
          const left = money.add(count([headEnters]), removed);
          const keepsHead = all(money, [hasHead, is(left, 0), is(departed, 0)]);
          return [
            ...[landed, departed, removed, liftedFromRing].map((amount) => money.atLeast(amount, zero)),
            implies(money, headEnters, admissible[l]),
            money.or(is(admitted, 0), money.atLeast(roomOn(money, free), admitted)),
            money.or(is(departed, 0), mayDepart(money, lastDeparture, money.truth(true))),
            equal(money, after[l].size, lane.size),
            equal(money, money.add(after[l].onLane, left), sum(money, [lane.onLane, landed, departed])),
            equal(
              money,
              sum(money, [after[l].inRing, landed, liftedFromRing]),
              money.add(lane.inRing, admitted),
            ),
            implies(money, keepsHead, equal(money, after[l].next, lane.next)),
          ];
        }),
      ),
  };
}
