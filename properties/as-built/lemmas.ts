// Why robots that follow a passing order neither collide nor lock. Each lemma runs the kernel's own functions on
// any floor and any fleet, and speaks of at most a few stays.
import { above, all, any, equal, implies } from "../../kernel/index.js";
import { accepts, afterArrival, afterRequest, rerouted, type Route } from "../../kernel/passing-order.js";
import type { Lemma } from "../proof/prover.js";
import { same, type Term } from "../proof/terms.js";
import { AnyOrder, type AnyState, type AnyStay, type Instances } from "./any-order.js";

const lemma = (sentence: string, build: (order: AnyOrder) => Term): Lemma => [
  sentence,
  () => build(new AnyOrder()),
];

const bothStays = ({ money }: AnyOrder, robot: Term, index: Term): AnyStay[] =>
  [true, false].map((onEdge) => ({ robot, index, onEdge: money.truth(onEdge) }));

const inRange = (order: AnyOrder, stays: readonly AnyStay[]): Term[] =>
  stays.map(({ robot }) => order.isInRange(order.state.routeOf(robot)));

interface AnyProposal {
  readonly proposed: AnyState;
  readonly after: AnyState;
  readonly isChanged: (robot: Term) => Term;
  /** True for a robot that keeps its route. */
  readonly isAccepted: (robot: Term, instances?: Instances) => Term;
}

/** Any robots get any new legs or join, and any others are taken off the floor. */
function anyProposal(order: AnyOrder): AnyProposal {
  const { money, state } = order;
  const [proposed, left] = [order.anyState(), order.builder.freshFunction("Bool", "left")];
  const isChanged = proposed.isOnFloor;
  const after: AnyState = {
    isOnFloor: (robot) => money.or(isChanged(robot), money.and(state.isOnFloor(robot), left(robot))),
    routeOf(robot) {
      const [old, { legAt, last }] = [state.routeOf(robot), proposed.routeOf(robot)];
      return order.eitherRoute(isChanged(robot), rerouted(money, old, legAt, last), old);
    },
  };
  const isAccepted = (robot: Term, instances?: Instances): Term =>
    implies(
      money,
      isChanged(robot),
      accepts(money, order.traffic(after, instances), robot, state.routeOf(robot)),
    );
  return { proposed, after, isChanged, isAccepted };
}

/** Leg `index` of the new route is the same as that many legs past the old route's reported place. */
function isKept({ money }: AnyOrder, old: Route<Term>, route: Route<Term>, index: Term): Term {
  const [was, is] = [old.legAt(money.add(old.reached, index)), route.legAt(index)];
  const sameEdge = implies(money, above(money, index, money.zero), equal(money, was.edge, is.edge));
  return money.and(equal(money, was.place, is.place), sameEdge);
}

/** The route has these legs and these counts. */
function isRoute(order: AnyOrder, route: Route<Term>, expected: Route<Term>): Term {
  const index = order.anyNumber("index");
  const [a, b] = [route, expected].map(({ legAt, last, reached, released }) => {
    const { edge, place, turn } = legAt(index);
    return [edge, place, turn, last, reached, released];
  });
  return all(
    order.money,
    a.map((term, k) => equal(order.money, term, b[k])),
  );
}

/** That the order stays valid for the two stays when the robot of the first gets this route. */
function staysValid(order: AnyOrder, a: AnyStay, b: AnyStay, route: Route<Term>, also: Term): Term {
  const { money, state } = order;
  const after: AnyState = {
    isOnFloor: state.isOnFloor,
    routeOf: (robot) => order.eitherRoute(equal(money, robot, a.robot), route, state.routeOf(robot)),
  };
  const conclusion = all(money, [also, order.isInRange(route), order.areInOrder(after, a, b)]);
  const rising = [a, b].map(({ robot, index }) => order.leadsOn(state.routeOf(robot), index));
  return order.given([...inRange(order, [a, b]), ...rising, order.areInOrder(state, a, b)], conclusion);
}

export const safetyLemmas: readonly Lemma[] = [
  lemma("under a valid order, no two robots hold places or edges in conflict", (order) => {
    const { money, state } = order;
    const [a, b] = [order.anyStay(), order.anyStay()];
    const collide = all(money, [
      order.areRivals(state, a, b),
      order.isHeld(state, a),
      order.isHeld(state, b),
    ]);
    return order.given([order.areInOrder(state, a, b)], money.not(collide));
  }),
  lemma(
    "an accepted route is a path with rising turns, which starts with all that the robot holds",
    (order) => {
      const { money, state } = order;
      const { proposed, after, isChanged, isAccepted } = anyProposal(order);
      const [robot, index] = [order.anyNumber("robot"), order.anyNumber("index")];
      const [old, route] = [state.routeOf(robot), after.routeOf(robot)];
      const released = money.subtract(old.released, old.reached);
      const conclusion = all(money, [
        isRoute(order, route, { ...proposed.routeOf(robot), reached: money.zero, released }),
        order.isInRange(route),
        order.leadsOn(route, index),
        implies(money, order.rises(money.zero, index, released), isKept(order, old, route, index)),
      ]);
      const accepted = isAccepted(robot, { indices: [index], stays: [] });
      return order.given([order.isInRange(old), isChanged(robot), accepted], conclusion);
    },
  ),
  lemma(
    "an order stays valid when new routes are accepted, and when robots join or are taken off",
    (order) => {
      const { after, isAccepted } = anyProposal(order);
      const [a, b] = [order.anyStay(), order.anyStay()];
      const premises = [
        isAccepted(a.robot, { indices: [a.index], stays: [b] }),
        isAccepted(b.robot, { indices: [b.index], stays: [a] }),
        order.areInOrder(order.state, a, b),
      ];
      return order.given([...inRange(order, [a, b]), ...premises], order.areInOrder(after, a, b));
    },
  ),
  lemma("a request releases at most the next leg, and keeps an order valid", (order) => {
    const { money, state } = order;
    const [a, b] = [order.anyStay(), order.anyStay()];
    const old = state.routeOf(a.robot);
    const route = afterRequest(money, order.traffic(state, { indices: [], stays: [b] }), a.robot);
    const isSame = isRoute(order, route, { ...old, released: route.released });
    const byOne = order.rises(old.released, route.released, order.next(old.released));
    return staysValid(order, a, b, route, money.and(isSame, byOne));
  }),
  lemma("a report ends one leg if any is released, and keeps an order valid", (order) => {
    const { money, state } = order;
    const [a, b] = [order.anyStay(), order.anyStay()];
    const old = state.routeOf(a.robot);
    const route = afterArrival(money, old);
    const reached = money.choose(
      same(money, old.reached, old.released),
      old.reached,
      order.next(old.reached),
    );
    return staysValid(order, a, b, route, isRoute(order, route, { ...old, reached }));
  }),
];

interface AnyRequest {
  readonly route: Route<Term>;
  /** The leg that is asked for. */
  readonly index: Term;
  readonly isGranted: Term;
  readonly pairs: readonly { own: AnyStay; rival: AnyStay }[];
  /** That the order is valid, as far as these stays go. */
  readonly premises: readonly Term[];
}

/** The robot asks for its next leg. If it is refused, a stay among the witnesses is the cause. */
function anyRequest(order: AnyOrder): AnyRequest {
  const { money, state } = order;
  const robot = order.anyNumber("robot");
  const route = state.routeOf(robot);
  const index = order.next(route.released);
  const isGranted = equal(money, afterRequest(money, order.traffic(state), robot).released, index);
  const { stays } = order.witnesses;
  const pairs = bothStays(order, robot, index).flatMap((own) => stays.map((rival) => ({ own, rival })));
  const premises = [
    state.isOnFloor(robot),
    order.isInRange(route),
    order.leadsOn(route, index),
    ...inRange(order, stays),
    ...stays.map((stay) => order.leadsOn(state.routeOf(stay.robot), stay.index)),
    ...pairs.map(({ own, rival }) => order.areInOrder(state, own, rival)),
  ];
  return { route, index, isGranted, pairs, premises };
}

export const progressLemmas: readonly Lemma[] = [
  lemma("a robot is refused its next leg only for a rival stay that goes first", (order) => {
    const { money, state } = order;
    const { route, index, isGranted, pairs, premises } = anyRequest(order);
    const causes = pairs.map(({ own, rival }) =>
      money.and(order.areRivals(state, own, rival), order.goesFirst(state, rival, own)),
    );
    return order.given([...premises, money.atLeast(route.last, index)], any(money, [isGranted, ...causes]));
  }),
  lemma(
    "of all unfinished legs, one with the lowest turn is released, or is released on request",
    (order) => {
      const { money, state } = order;
      const { route, isGranted, premises } = anyRequest(order);
      const lowest = order.anyNumber("index");
      const isUnfinished = ({ reached, last }: Route<Term>, index: Term): Term =>
        order.rises(order.next(reached), index, last);
      const isNoLower = (other: Route<Term>, index: Term): Term =>
        implies(
          money,
          isUnfinished(other, index),
          money.atLeast(other.legAt(index).turn, route.legAt(lowest).turn),
        );
      const before = money.subtract(lowest, order.one);
      const rivalLegs = order.witnesses.stays.flatMap(({ robot, index }) =>
        [index, order.next(index)].map((k) =>
          implies(money, state.isOnFloor(robot), isNoLower(state.routeOf(robot), k)),
        ),
      );
      const isLowest = [isUnfinished(route, lowest), isNoLower(route, before), ...rivalLegs];
      const isNext = equal(money, lowest, order.next(route.reached));
      return order.given(
        [...premises, ...isLowest, order.leadsOn(route, before)],
        money.and(isNext, money.or(money.atLeast(route.released, lowest), isGranted)),
      );
    },
  ),
  lemma(
    "a new route is accepted if it starts with all that the robot holds, and the order is then valid",
    (order) => {
      const { money, state, witnesses } = order;
      const { after, isAccepted } = anyProposal(order);
      const robot = order.anyNumber("robot");
      const [old, route] = [state.routeOf(robot), after.routeOf(robot)];
      const accepted = isAccepted(robot);
      const premises = witnesses.indices.flatMap((index) => [
        order.leadsOn(route, index),
        implies(money, order.rises(money.zero, index, route.released), isKept(order, old, route, index)),
        ...bothStays(order, robot, index).flatMap((own) =>
          witnesses.stays.map((rival) => order.areInOrder(after, own, rival)),
        ),
      ]);
      const ranges = [robot, ...witnesses.stays.map((stay) => stay.robot)].map((it) =>
        order.isInRange(after.routeOf(it)),
      );
      return order.given([...premises, ...ranges], accepted);
    },
  ),
];
