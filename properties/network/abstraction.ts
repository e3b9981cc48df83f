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

const is = <N, B>(money: Scalars<N, B>, a: N, index: number): B => equal(money, a, money.whole(index));

/** For each lane, whether the guard lets its head go on. */
function admissible<N, B>(money: Scalars<N, B>, lanes: Lanes<N>): B[] {
  const states = lanes.map((lane) => stateOf(money, lane));
  // A probe that has ended is at no lane, and goes on to none.
  const nowhere = { free: money.zero, hasHead: money.truth(false), next: money.whole(NO_LANE) };
  const stateAt = (index: N): LaneState<N, B> =>
    states.reduce(
      (found, { free, hasHead, next }, l) => ({
        free: money.choose(is(money, index, l), free, found.free),
        hasHead: either(money, is(money, index, l), hasHead, found.hasHead),
        next: money.choose(is(money, index, l), next, found.next),
      }),
      nowhere,
    );
  // A probe that finds a closer reads no lane twice, so one hop for each lane is enough.
  const closers = lanes.map(
    (_, l) =>
      follow(money, startProbe(money, money.whole(l)), ({ at, hops }) =>
        hops < lanes.length ? stateAt(at) : undefined,
      ).closer,
  );
  return lanes.map(({ next }, from) =>
    any(
      money,
      states.map((lane, l) =>
        money.and(is(money, next, l), money.not(admit(money, money.whole(from), lane, closers[l]).barred)),
      ),
    ),
  );
}

export const areWellFormed = <N, B>(money: Scalars<N, B>, lanes: Lanes<N>): B =>
  all(
    money,
    lanes.map((lane) =>
      money.and(isWellFormed(money, lane), money.atLeast(money.whole(lanes.length - 1), lane.next)),
    ),
  );

/** Each lane is sound, and there is no cycle of full lanes. */
export function meetsInvariant<N, B>(money: Scalars<N, B>, lanes: Lanes<N>): B {
  const states = lanes.map((lane) => stateOf(money, lane));
  // A lane is jammed if it is full and its head waits for a jammed lane. Only a cycle survives every round.
  const jammed = lanes.reduce(
    (before) =>
      before.map((full, l) =>
        money.and(
          full,
          any(
            money,
            before.map((it, k) => money.and(it, is(money, lanes[l].next, k))),
          ),
        ),
      ),
    states.map(({ free }) => money.atLeast(money.zero, free)),
  );
  return money.and(
    all(
      money,
      states.map((lane) => isSound(money, lane)),
    ),
    money.not(any(money, jammed)),
  );
}

/** With robots on the lanes and none in a ring, some head ends its trip on its lane or may go on. */
export function canMove<N, B>(money: Scalars<N, B>, lanes: Lanes<N>): B {
  const heads = lanes.map((lane) => stateOf(money, lane).hasHead);
  const goesOn = admissible(money, lanes).map((may, l) =>
    money.and(heads[l], money.or(is(money, lanes[l].next, NO_LANE), may)),
  );
  const ringsAreEmpty = all(
    money,
    lanes.map(({ inRing }) => is(money, inRing, 0)),
  );
  return implies(money, money.and(any(money, heads), ringsAreEmpty), any(money, goesOn));
}

/** The guard allows this step. Which of the admissible heads enter is left open, so any bids are covered. */
export function allowsStep<N, B>(
  money: Scalars<N, B>,
  lanes: Lanes<N>,
  events: readonly LaneEvents<N, B>[],
  after: Lanes<N>,
): B {
  const mayEnter = admissible(money, lanes);
  const admittedTo = (l: number): N =>
    sum(
      money,
      events.map(({ headEnters }, k) =>
        money.choose(money.and(headEnters, is(money, lanes[k].next, l)), money.whole(1), money.zero),
      ),
    );
  return all(
    money,
    lanes.map((lane, l) =>
      money.and(
        implies(money, events[l].headEnters, mayEnter[l]),
        isLaneStep(money, lane, events[l], admittedTo(l), after[l]),
      ),
    ),
  );
}
