// A network of a given number of lanes, as counts. Any lane may follow any other and lengths are unknowns. The
// simulator's steps are held to this, and it gives a concrete network when a lemma about all networks fails.
import { admit, follow, startProbe } from "../../kernel/guard.js";
import {
  all,
  any,
  either,
  equal,
  implies,
  NO_LANE,
  sum,
  type LaneState,
  type Scalars,
} from "../../kernel/index.js";
import { isLaneStep, isSound, isWellFormed, stateOf, type LaneCounts, type LaneEvents } from "./lane.js";

type Lanes<N> = readonly LaneCounts<N>[];

const is = <N, B>(arithmetic: Scalars<N, B>, a: N, index: number): B =>
  equal(arithmetic, a, arithmetic.whole(index));

/** For each lane, whether the guard lets its head go on. */
function admissible<N, B>(arithmetic: Scalars<N, B>, lanes: Lanes<N>): B[] {
  const states = lanes.map((lane) => stateOf(arithmetic, lane));
  // A probe that has ended is at no lane, and goes on to none.
  const nowhere = {
    free: arithmetic.zero,
    hasHead: arithmetic.truth(false),
    next: arithmetic.whole(NO_LANE),
  };
  const stateAt = (index: N): LaneState<N, B> =>
    states.reduce(
      (found, { free, hasHead, next }, l) => ({
        free: arithmetic.choose(is(arithmetic, index, l), free, found.free),
        hasHead: either(arithmetic, is(arithmetic, index, l), hasHead, found.hasHead),
        next: arithmetic.choose(is(arithmetic, index, l), next, found.next),
      }),
      nowhere,
    );
  // A probe that finds a closer reads no lane twice, so one hop for each lane is enough.
  const closers = lanes.map(
    (_, l) =>
      follow(arithmetic, startProbe(arithmetic, arithmetic.whole(l)), ({ at, hops }) =>
        hops < lanes.length ? stateAt(at) : undefined,
      ).closer,
  );
  return lanes.map(({ next }, from) =>
    any(
      arithmetic,
      states.map((lane, l) =>
        arithmetic.and(
          is(arithmetic, next, l),
          arithmetic.not(admit(arithmetic, arithmetic.whole(from), lane, closers[l]).barred),
        ),
      ),
    ),
  );
}

export const areWellFormed = <N, B>(arithmetic: Scalars<N, B>, lanes: Lanes<N>): B =>
  all(
    arithmetic,
    lanes.map((lane) =>
      arithmetic.and(
        isWellFormed(arithmetic, lane),
        arithmetic.atLeast(arithmetic.whole(lanes.length - 1), lane.next),
      ),
    ),
  );

/** Each lane is sound, and there is no cycle of full lanes. */
export function meetsInvariant<N, B>(arithmetic: Scalars<N, B>, lanes: Lanes<N>): B {
  const states = lanes.map((lane) => stateOf(arithmetic, lane));
  // A lane is jammed if it is full and its head waits for a jammed lane. Only a cycle survives every round.
  const jammed = lanes.reduce(
    (before) =>
      before.map((full, l) =>
        arithmetic.and(
          full,
          any(
            arithmetic,
            before.map((it, k) => arithmetic.and(it, is(arithmetic, lanes[l].next, k))),
          ),
        ),
      ),
    states.map(({ free }) => arithmetic.atLeast(arithmetic.zero, free)),
  );
  return arithmetic.and(
    all(
      arithmetic,
      states.map((lane) => isSound(arithmetic, lane)),
    ),
    arithmetic.not(any(arithmetic, jammed)),
  );
}

/** With robots on the lanes and none in a ring, some head ends its trip on its lane or may go on. */
export function canMove<N, B>(arithmetic: Scalars<N, B>, lanes: Lanes<N>): B {
  const heads = lanes.map((lane) => stateOf(arithmetic, lane).hasHead);
  const goesOn = admissible(arithmetic, lanes).map((may, l) =>
    arithmetic.and(heads[l], arithmetic.or(is(arithmetic, lanes[l].next, NO_LANE), may)),
  );
  const ringsAreEmpty = all(
    arithmetic,
    lanes.map(({ inRing }) => is(arithmetic, inRing, 0)),
  );
  return implies(arithmetic, arithmetic.and(any(arithmetic, heads), ringsAreEmpty), any(arithmetic, goesOn));
}

/** The guard allows this step. Which of the admissible heads enter is left open, so any bids are covered. */
export function allowsStep<N, B>(
  arithmetic: Scalars<N, B>,
  lanes: Lanes<N>,
  events: readonly LaneEvents<N, B>[],
  after: Lanes<N>,
): B {
  const mayEnter = admissible(arithmetic, lanes);
  const admittedTo = (l: number): N =>
    sum(
      arithmetic,
      events.map(({ headEnters }, k) =>
        arithmetic.choose(
          arithmetic.and(headEnters, is(arithmetic, lanes[k].next, l)),
          arithmetic.whole(1),
          arithmetic.zero,
        ),
      ),
    );
  return all(
    arithmetic,
    lanes.map((lane, l) =>
      arithmetic.and(
        implies(arithmetic, events[l].headEnters, mayEnter[l]),
        isLaneStep(arithmetic, lane, events[l], admittedTo(l), after[l]),
      ),
    ),
  );
}
