// Right of way on a site as built: rules O1 to O7 of the spec. A passing order gives each move of each robot a
// number, its turn, and of two stays in conflict the one with the lower turns goes first. There is no loop and no
// branch here, so the verifier can run these functions on a fleet and a floor of which it knows nothing.
import { above, equal, type Scalars } from "./scalars.js";

/** A move along `edge` to `place`. Places and edges are resources, and have their numbers from one series. */
export interface Leg<N = number> {
  readonly edge: N;
  readonly place: N;
  readonly turn: N;
}

/** Legs 0 to `last`. The robot has reported the place of leg `reached`, and may drive on to that of `released`. */
export interface Route<N = number> {
  readonly legAt: (index: N) => Leg<N>;
  readonly last: N;
  readonly reached: N;
  readonly released: N;
}

/** A robot's use of the edge, or of the place, of one of its legs. */
export interface Stay<N = number, B = boolean> {
  readonly robot: N;
  readonly index: N;
  readonly onEdge: B;
}

/** The floor and the routes. Each `every` tells whether all of its items pass the test. */
export interface Traffic<N = number, B = boolean> {
  routeOf(robot: N): Route<N>;
  joins(edge: N, from: N, to: N): B;
  /** The numbers from 0 to `last`. */
  everyIndex(last: N, test: (index: N) => B): B;
  /** The resources that the floor lists as in conflict with this one. */
  everyConflict(resource: N, test: (other: N) => B): B;
  /** The stays on `resource`, of all robots for which `counts` holds. The others are not tested, which saves time. */
  everyStayOn(resource: N, counts: (robot: N) => B, test: (stay: Stay<N, B>) => B): B;
}

/** The robots that get new routes, each with the route that it had. */
export interface Proposal<N = number, B = boolean> {
  everyChange(test: (robot: N, old: Route<N>) => B): B;
}

const next = <N, B>(money: Scalars<N, B>, index: N): N => money.add(index, money.whole(1));

/** A stay in terms of turns. The last place of a route is held for ever, and then `until` means nothing. */
interface Span<N, B> {
  readonly from: N;
  readonly until: N;
  readonly ends: B;
  readonly isAhead: B;
  readonly isOver: B;
}

/** Rule O1: an edge is held during its own leg, and a place also during the next, until that is reported. */
function spanOf<N, B>(money: Scalars<N, B>, route: Route<N>, index: N, onEdge: B): Span<N, B> {
  const end = money.choose(onEdge, index, next(money, index));
  return {
    from: route.legAt(index).turn,
    until: route.legAt(end).turn,
    ends: money.atLeast(route.last, end),
    isAhead: above(money, index, route.released),
    isOver: money.atLeast(route.reached, end),
  };
}

/** Whether `a` ends at an earlier turn than `b` starts, and `b` is not released yet. */
const precedes = <N, B>(money: Scalars<N, B>, a: Span<N, B>, b: Span<N, B>): B =>
  money.and(money.and(a.ends, b.isAhead), above(money, b.from, a.until));

/** Whether both stays of a leg pass the test with each rival: another robot's stay in conflict, if neither is over. */
function everyRival<N, B>(
  money: Scalars<N, B>,
  traffic: Traffic<N, B>,
  robot: N,
  index: N,
  test: (own: Span<N, B>, rival: Span<N, B>) => B,
): B {
  const route = traffic.routeOf(robot);
  const isOther = (other: N): B => money.not(equal(money, other, robot));
  const passes = (resource: N, own: Span<N, B>): B => {
    const passesOn = (near: N): B =>
      traffic.everyStayOn(near, isOther, (stay) => {
        const rival = spanOf(money, traffic.routeOf(stay.robot), stay.index, stay.onEdge);
        return money.or(money.or(own.isOver, rival.isOver), test(own, rival));
      });
    return money.and(traffic.everyConflict(resource, passesOn), passesOn(resource));
  };
  return money.and(
    passes(route.legAt(index).edge, spanOf(money, route, index, money.truth(true))),
    passes(route.legAt(index).place, spanOf(money, route, index, money.truth(false))),
  );
}

/** Rule O2: each leg starts where the one before it ends, and has a higher turn. */
export function isPath<N, B>(money: Scalars<N, B>, traffic: Traffic<N, B>, { legAt, last }: Route<N>): B {
  return traffic.everyIndex(money.subtract(last, money.whole(1)), (index) => {
    const from = legAt(index);
    const to = legAt(next(money, index));
    return money.and(traffic.joins(to.edge, from.place, to.place), above(money, to.turn, from.turn));
  });
}

/** Rule O3: of two stays in conflict, one precedes the other. These are the pairs that one robot takes part in. */
export const takesTurns = <N, B>(money: Scalars<N, B>, traffic: Traffic<N, B>, robot: N): B =>
  traffic.everyIndex(traffic.routeOf(robot).last, (index) =>
    everyRival(money, traffic, robot, index, (own, rival) =>
      money.or(precedes(money, own, rival), precedes(money, rival, own)),
    ),
  );

/** Rule O4: a new route starts where the robot is, and goes on with all that has been released to it. */
export function keepsReleased<N, B>(
  money: Scalars<N, B>,
  traffic: Traffic<N, B>,
  old: Route<N>,
  route: Route<N>,
): B {
  const isKept = traffic.everyIndex(route.released, (index) => {
    const [was, is] = [old.legAt(money.add(old.reached, index)), route.legAt(index)];
    const sameEdge = money.or(equal(money, index, money.zero), equal(money, was.edge, is.edge));
    return money.and(sameEdge, equal(money, was.place, is.place));
  });
  return money.and(money.atLeast(route.last, route.released), isKept);
}

/** What counts as the old route of a robot that is new to the floor: it stands where its legs start. */
export const standing = <N, B>(money: Scalars<N, B>, legAt: Route<N>["legAt"]): Route<N> => ({
  legAt,
  last: money.zero,
  reached: money.zero,
  released: money.zero,
});

/** The route that a robot has if new legs take the place of `old`. */
export const rerouted = <N, B>(
  money: Scalars<N, B>,
  old: Route<N>,
  legAt: Route<N>["legAt"],
  last: N,
): Route<N> => ({ legAt, last, reached: money.zero, released: money.subtract(old.released, old.reached) });

/** Rules O2 to O4 for one robot whose route changes. `traffic` has the new routes. */
export function accepts<N, B>(money: Scalars<N, B>, traffic: Traffic<N, B>, robot: N, old: Route<N>): B {
  const route = traffic.routeOf(robot);
  return money.and(
    money.and(keepsReleased(money, traffic, old, route), isPath(money, traffic, route)),
    takesTurns(money, traffic, robot),
  );
}

/** Rule O5: a new order stands if each route that it changes is accepted. */
export const acceptsAll = <N, B>(money: Scalars<N, B>, traffic: Traffic<N, B>, proposal: Proposal<N, B>): B =>
  proposal.everyChange((robot, old) => accepts(money, traffic, robot, old));

/** Rule O6: a robot's next leg is released when no other robot has an earlier stay in conflict with it. */
export function mayMove<N, B>(money: Scalars<N, B>, traffic: Traffic<N, B>, robot: N): B {
  const { last, released } = traffic.routeOf(robot);
  const index = next(money, released);
  const isFirst = everyRival(money, traffic, robot, index, (own, rival) =>
    above(money, rival.from, own.from),
  );
  return money.and(money.atLeast(last, index), isFirst);
}

/** The robot's route after it has asked for its next leg. */
export function afterRequest<N, B>(money: Scalars<N, B>, traffic: Traffic<N, B>, robot: N): Route<N> {
  const { legAt, last, reached, released } = traffic.routeOf(robot);
  const granted = money.choose(mayMove(money, traffic, robot), next(money, released), released);
  return { legAt, last, reached, released: granted };
}

/** Rule O7: the route after its robot has reported the next place. Only a released leg can be reported. */
export function afterArrival<N, B>(money: Scalars<N, B>, route: Route<N>): Route<N> {
  const { legAt, last, reached, released } = route;
  const arrived = money.choose(above(money, released, reached), next(money, reached), reached);
  return { legAt, last, reached: arrived, released };
}
