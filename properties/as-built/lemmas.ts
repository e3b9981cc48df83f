// Why robots that follow a passing order neither collide nor lock. Each lemma runs the kernel's own functions on
// any floor and any fleet, and speaks of at most a few stays.
import { above, all, any, equal, implies } from "../../kernel/index.js";
import { acceptsAll, afterArrival, afterRequest, rerouted, standing } from "../../kernel/passing-order.js";
import type { Route } from "../../kernel/passing-order.js";
import type { Lemma } from "../proof/prover.js";
import { same, type Term } from "../proof/terms.js";
import { AnyOrder, type AnyState, type AnyStay, type Instances } from "./any-order.js";

const lemma = (sentence: string, build: (order: AnyOrder) => Term): Lemma => [
  sentence,
  () => build(new AnyOrder()),
];

const inRange = (order: AnyOrder, stays: readonly AnyStay[]): Term[] =>
  stays.map(({ robot }) => order.isInRange(order.state.routeOf(robot)));

interface AnyProposal {
  readonly proposed: AnyState;
  readonly after: AnyState;
  readonly isChanged: (robot: Term) => Term;
  readonly isAccepted: (instances?: Instances) => Term;
}

function oldRouteOf(order: AnyOrder, proposed: AnyState, robot: Term): Route<Term> {
  const { arithmetic, state } = order;
  const ifNew = standing(arithmetic, proposed.routeOf(robot).legAt);
  return order.eitherRoute(state.isOnFloor(robot), state.routeOf(robot), ifNew);
}

/** How many legs the robot has been given and has not reported. A new robot has none. */
function stillReleased({ arithmetic, state }: AnyOrder, robot: Term): Term {
  const { reached, released } = state.routeOf(robot);
  return arithmetic.choose(state.isOnFloor(robot), arithmetic.subtract(released, reached), arithmetic.zero);
}

/** Any robots get any new legs or join, and any others are taken off the floor. */
function anyProposal(order: AnyOrder): AnyProposal {
  const { arithmetic, state } = order;
  const [proposed, left] = [order.anyState(), order.builder.freshFunction("Bool", "left")];
  const isChanged = proposed.isOnFloor;
  const after: AnyState = {
    isOnFloor: (robot) =>
      arithmetic.or(isChanged(robot), arithmetic.and(state.isOnFloor(robot), left(robot))),
    routeOf(robot) {
      const { legAt, last } = proposed.routeOf(robot);
      const route = rerouted(arithmetic, oldRouteOf(order, proposed, robot), legAt, last);
      return order.eitherRoute(isChanged(robot), route, state.routeOf(robot));
    },
  };
  const isAccepted = (instances?: Instances): Term =>
    acceptsAll(
      arithmetic,
      order.view(after, instances),
      order.proposal(isChanged, (robot) => oldRouteOf(order, proposed, robot), instances),
    );
  return { proposed, after, isChanged, isAccepted };
}

/** If the robot holds the leg that is `index` legs past its reported place, that is leg `index` of its new route. */
function isKept(order: AnyOrder, after: AnyState, robot: Term, index: Term): Term {
  const { arithmetic, state } = order;
  const old = state.routeOf(robot);
  const oldIndex = arithmetic.add(old.reached, index);
  const [was, is] = [old.legAt(oldIndex), after.routeOf(robot).legAt(index)];
  const sameEdge = implies(
    arithmetic,
    above(arithmetic, index, arithmetic.zero),
    equal(arithmetic, was.edge, is.edge),
  );
  const isHeld = arithmetic.and(state.isOnFloor(robot), order.rises(old.reached, oldIndex, old.released));
  return implies(arithmetic, isHeld, arithmetic.and(equal(arithmetic, was.place, is.place), sameEdge));
}

/** The route has these legs and these counts. */
function isRoute(order: AnyOrder, route: Route<Term>, expected: Route<Term>): Term {
  const index = order.anyNumber("index");
  const [a, b] = [route, expected].map(({ legAt, last, reached, released }) => {
    const { edge, place, turn } = legAt(index);
    return [edge, place, turn, last, reached, released];
  });
  return all(
    order.arithmetic,
    a.map((term, k) => equal(order.arithmetic, term, b[k])),
  );
}

/** That the order stays valid for the two stays when the robot of the first gets this route. */
function staysValid(order: AnyOrder, a: AnyStay, b: AnyStay, route: Route<Term>, also: Term): Term {
  const { arithmetic, state } = order;
  const after: AnyState = {
    isOnFloor: state.isOnFloor,
    routeOf: (robot) => order.eitherRoute(equal(arithmetic, robot, a.robot), route, state.routeOf(robot)),
  };
  const conclusion = all(arithmetic, [also, order.isInRange(route), order.areInOrder(after, a, b)]);
  const rising = [a, b].map(({ robot, index }) => order.leadsOn(state.routeOf(robot), index));
  return order.given([...inRange(order, [a, b]), ...rising, order.areInOrder(state, a, b)], conclusion);
}

export const safetyLemmas: readonly Lemma[] = [
  lemma("under a valid order, no two robots hold places or edges in conflict", (order) => {
    const { arithmetic, state } = order;
    const [a, b] = [order.anyStay(), order.anyStay()];
    const collide = all(arithmetic, [
      order.areRivals(state, a, b),
      order.isHeld(state, a),
      order.isHeld(state, b),
    ]);
    return order.given([order.areInOrder(state, a, b)], arithmetic.not(collide));
  }),
  lemma(
    "each route of an accepted proposal is a path with rising turns, which starts with all that its robot holds",
    (order) => {
      const { arithmetic, state } = order;
      const { proposed, after, isChanged, isAccepted } = anyProposal(order);
      const [robot, index] = [order.anyNumber("robot"), order.anyNumber("index")];
      const [old, route] = [state.routeOf(robot), after.routeOf(robot)];
      const released = stillReleased(order, robot);
      const conclusion = all(arithmetic, [
        isRoute(order, route, { ...proposed.routeOf(robot), reached: arithmetic.zero, released }),
        order.isInRange(route),
        order.leadsOn(route, index),
        isKept(order, after, robot, index),
      ]);
      const accepted = isAccepted({ robots: [robot], indices: [index], stays: [] });
      return order.given([order.isInRange(old), isChanged(robot), accepted], conclusion);
    },
  ),
  lemma(
    "an order stays valid when a proposal is accepted, and when robots join or are taken off",
    (order) => {
      const { after, isAccepted } = anyProposal(order);
      const [a, b] = [order.anyStay(), order.anyStay()];
      const premises = [
        isAccepted({ robots: [a.robot], indices: [a.index], stays: [b] }),
        isAccepted({ robots: [b.robot], indices: [b.index], stays: [a] }),
        order.areInOrder(order.state, a, b),
      ];
      return order.given([...inRange(order, [a, b]), ...premises], order.areInOrder(after, a, b));
    },
  ),
  lemma("a request releases at most the next leg, and keeps an order valid", (order) => {
    const { arithmetic, state } = order;
    const [a, b] = [order.anyStay(), order.anyStay()];
    const old = state.routeOf(a.robot);
    const route = afterRequest(arithmetic, order.view(state, { indices: [], stays: [b] }), a.robot);
    const isSame = isRoute(order, route, { ...old, released: route.released });
    const byOne = order.rises(old.released, route.released, order.next(old.released));
    return staysValid(order, a, b, route, arithmetic.and(isSame, byOne));
  }),
  lemma("a report ends one leg if any is released, and keeps an order valid", (order) => {
    const { arithmetic, state } = order;
    const [a, b] = [order.anyStay(), order.anyStay()];
    const old = state.routeOf(a.robot);
    const route = afterArrival(arithmetic, old);
    const reached = arithmetic.choose(
      same(arithmetic, old.reached, old.released),
      old.reached,
      order.next(old.reached),
    );
    return staysValid(order, a, b, route, isRoute(order, route, { ...old, reached }));
  }),
];

interface Meeting {
  readonly own: AnyStay;
  readonly rival: AnyStay;
}

/**
 * Each witness with the stay of this leg that it was found for: the kernel looks at the edge, and then at the place.
 * Assuming less of the other pairs can only lose a proof, and saves Z3 most of its time.
 */
function meetingsOf({ arithmetic, witnesses }: AnyOrder, robot: Term, index: Term): Meeting[] {
  return witnesses.stays.map((rival, k, { length }) => ({
    own: { robot, index, onEdge: arithmetic.truth(k < length / 2) },
    rival,
  }));
}

export const progressLemmas: readonly Lemma[] = [
  lemma("a robot is refused its next leg only for a rival stay that goes first", (order) => {
    const { arithmetic, state, witnesses } = order;
    const robot = order.anyNumber("robot");
    const route = state.routeOf(robot);
    const index = order.next(route.released);
    const isGranted = equal(arithmetic, afterRequest(arithmetic, order.view(state), robot).released, index);
    const meetings = meetingsOf(order, robot, index);
    const premises = [
      state.isOnFloor(robot),
      arithmetic.atLeast(route.last, index),
      order.isInRange(route),
      order.leadsOn(route, index),
      ...inRange(order, witnesses.stays),
      ...meetings.map(({ own, rival }) => order.areInOrder(state, own, rival)),
    ];
    const causes = meetings.map(({ own, rival }) =>
      arithmetic.and(order.areRivals(state, own, rival), order.goesFirst(state, rival, own)),
    );
    return order.given(premises, any(arithmetic, [isGranted, ...causes]));
  }),
  lemma(
    "of all unfinished legs, one with the lowest turn is the first of its route, and no rival stay goes before it",
    (order) => {
      const { arithmetic, state } = order;
      const [own, rival] = [order.anyStay(), order.anyStay()];
      const route = state.routeOf(own.robot);
      const isUnfinished = (robot: Term, index: Term): Term => {
        const { reached, last } = state.routeOf(robot);
        return arithmetic.and(state.isOnFloor(robot), order.rises(order.next(reached), index, last));
      };
      const isNoLower = (robot: Term, index: Term): Term =>
        implies(
          arithmetic,
          isUnfinished(robot, index),
          arithmetic.atLeast(state.routeOf(robot).legAt(index).turn, route.legAt(own.index).turn),
        );
      const before = arithmetic.subtract(own.index, order.one);
      const premises = [
        ...inRange(order, [own, rival]),
        order.leadsOn(route, before),
        isUnfinished(own.robot, own.index),
        isNoLower(own.robot, before),
        isNoLower(rival.robot, rival.index),
        isNoLower(rival.robot, order.next(rival.index)),
      ];
      const waits = arithmetic.and(order.areRivals(state, own, rival), order.goesFirst(state, rival, own));
      return order.given(
        premises,
        arithmetic.and(equal(arithmetic, before, route.reached), arithmetic.not(waits)),
      );
    },
  ),
  lemma(
    "a proposal is accepted if each new route starts with all that its robot holds, and the order is then valid",
    (order) => {
      const { arithmetic, witnesses } = order;
      // Any order at all, in which the changed routes have as many legs released as lemma 2 gives them.
      const after = order.anyState();
      const isChanged = order.builder.freshFunction("Bool", "changed");
      const proposal = order.proposal(isChanged, (robot) => oldRouteOf(order, after, robot));
      const accepted = acceptsAll(arithmetic, order.view(after), proposal);
      const [robot] = witnesses.robots;
      const [keptIndex, pathIndex, turnIndex] = witnesses.indices;
      const route = after.routeOf(robot);
      const premises = [
        after.isOnFloor(robot),
        equal(arithmetic, route.released, stillReleased(order, robot)),
        isKept(order, after, robot, keptIndex),
        order.leadsOn(route, pathIndex),
        ...meetingsOf(order, robot, turnIndex).map(({ own, rival }) => order.areInOrder(after, own, rival)),
        ...[robot, ...witnesses.stays.map((stay) => stay.robot)].map((it) =>
          order.isInRange(after.routeOf(it)),
        ),
      ];
      return order.given(premises, accepted);
    },
  ),
];
