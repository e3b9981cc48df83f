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

/** A robot's use of the edge, or of the place, of one of its legs. Driving the route changes none of this. */
export interface Stay<N = number> {
  readonly robot: N;
  /** That leg, and the one whose report ends the stay. */
  readonly index: N;
  readonly end: N;
  /** The turns of those two. The last place of a route is held for ever, and then `until` means nothing. */
  readonly from: N;
  readonly until: N;
}

/** The floor and the routes. Each `every` tells whether all of its items pass the test. */
export interface OrderView<N = number, B = boolean> {
  routeOf(robot: N): Route<N>;
  joins(edge: N, from: N, to: N): B;
  /** The numbers from 0 to `last`. */
  everyIndex(last: N, test: (index: N) => B): B;
  /** The resources that the floor lists as in conflict with this one. */
  everyConflict(resource: N, test: (other: N) => B): B;
  /** The stays on `resource`, as `stayOf` gives them, of all robots for which `counts` holds. The others are not tested. */
  everyStayOn(resource: N, counts: (robot: N) => B, test: (stay: Stay<N>) => B): B;
}

/** The robots that get new routes, each with the route that it had. */
export interface Proposal<N = number, B = boolean> {
  everyChange(test: (robot: N, old: Route<N>) => B): B;
}

const next = <N, B>(arithmetic: Scalars<N, B>, index: N): N => arithmetic.add(index, arithmetic.whole(1));

/** A stay, at the point that its route has got to. */
interface Span<N, B> {
  readonly from: N;
  readonly until: N;
  readonly ends: B;
  readonly isAhead: B;
  readonly isOver: B;
}

/** Rule O1: an edge is held during its own leg, and a place also during the next, until that is reported. */
export function stayOf<N, B>(
  arithmetic: Scalars<N, B>,
  robot: N,
  legAt: Route<N>["legAt"],
  index: N,
  onEdge: B,
): Stay<N> {
  const end = arithmetic.choose(onEdge, index, next(arithmetic, index));
  return { robot, index, end, from: legAt(index).turn, until: legAt(end).turn };
}

const spanOf = <N, B>(arithmetic: Scalars<N, B>, route: Route<N>, stay: Stay<N>): Span<N, B> => ({
  from: stay.from,
  until: stay.until,
  ends: arithmetic.atLeast(route.last, stay.end),
  isAhead: above(arithmetic, stay.index, route.released),
  isOver: arithmetic.atLeast(route.reached, stay.end),
});

/** Whether `a` ends at an earlier turn than `b` starts, and `b` is not released yet. */
const precedes = <N, B>(arithmetic: Scalars<N, B>, a: Span<N, B>, b: Span<N, B>): B =>
  arithmetic.and(arithmetic.and(a.ends, b.isAhead), above(arithmetic, b.from, a.until));

/** Whether both stays of a leg pass the test with each rival: another robot's stay in conflict, if neither is over. */
function everyRival<N, B>(
  arithmetic: Scalars<N, B>,
  view: OrderView<N, B>,
  robot: N,
  index: N,
  test: (own: Span<N, B>, rival: Span<N, B>) => B,
): B {
  const route = view.routeOf(robot);
  const isOther = (other: N): B => arithmetic.not(equal(arithmetic, other, robot));
  const passes = (resource: N, onEdge: B): B => {
    const own = spanOf(arithmetic, route, stayOf(arithmetic, robot, route.legAt, index, onEdge));
    const passesOn = (near: N): B =>
      view.everyStayOn(near, isOther, (stay) => {
        const rival = spanOf(arithmetic, view.routeOf(stay.robot), stay);
        return arithmetic.or(arithmetic.or(own.isOver, rival.isOver), test(own, rival));
      });
    return arithmetic.and(view.everyConflict(resource, passesOn), passesOn(resource));
  };
  return arithmetic.and(
    passes(route.legAt(index).edge, arithmetic.truth(true)),
    passes(route.legAt(index).place, arithmetic.truth(false)),
  );
}

/** Rule O2: each leg starts where the one before it ends, and has a higher turn. */
export function isPath<N, B>(arithmetic: Scalars<N, B>, view: OrderView<N, B>, { legAt, last }: Route<N>): B {
  return view.everyIndex(arithmetic.subtract(last, arithmetic.whole(1)), (index) => {
    const from = legAt(index);
    const to = legAt(next(arithmetic, index));
    return arithmetic.and(view.joins(to.edge, from.place, to.place), above(arithmetic, to.turn, from.turn));
  });
}

/** Rule O3: of two stays in conflict, one precedes the other. These are the pairs that one robot takes part in. */
export const takesTurns = <N, B>(arithmetic: Scalars<N, B>, view: OrderView<N, B>, robot: N): B =>
  view.everyIndex(view.routeOf(robot).last, (index) =>
    everyRival(arithmetic, view, robot, index, (own, rival) =>
      arithmetic.or(precedes(arithmetic, own, rival), precedes(arithmetic, rival, own)),
    ),
  );

/** Rule O4: a new route starts where the robot is, and goes on with all that has been released to it. */
export function keepsReleased<N, B>(
  arithmetic: Scalars<N, B>,
  view: OrderView<N, B>,
  old: Route<N>,
  route: Route<N>,
): B {
  const isKept = view.everyIndex(route.released, (index) => {
    const [was, is] = [old.legAt(arithmetic.add(old.reached, index)), route.legAt(index)];
    const sameEdge = arithmetic.or(
      equal(arithmetic, index, arithmetic.zero),
      equal(arithmetic, was.edge, is.edge),
    );
    return arithmetic.and(sameEdge, equal(arithmetic, was.place, is.place));
  });
  return arithmetic.and(arithmetic.atLeast(route.last, route.released), isKept);
}

/** What counts as the old route of a robot that is new to the floor: it stands where its legs start. */
export const standing = <N, B>(arithmetic: Scalars<N, B>, legAt: Route<N>["legAt"]): Route<N> => ({
  legAt,
  last: arithmetic.zero,
  reached: arithmetic.zero,
  released: arithmetic.zero,
});

/** The route that a robot has if new legs take the place of `old`. */
export const rerouted = <N, B>(
  arithmetic: Scalars<N, B>,
  old: Route<N>,
  legAt: Route<N>["legAt"],
  last: N,
): Route<N> => ({
  legAt,
  last,
  reached: arithmetic.zero,
  released: arithmetic.subtract(old.released, old.reached),
});

/** Rules O2 to O4 for one robot whose route changes. `view` has the new routes. */
export function accepts<N, B>(arithmetic: Scalars<N, B>, view: OrderView<N, B>, robot: N, old: Route<N>): B {
  const route = view.routeOf(robot);
  return arithmetic.and(
    arithmetic.and(keepsReleased(arithmetic, view, old, route), isPath(arithmetic, view, route)),
    takesTurns(arithmetic, view, robot),
  );
}

/** Rule O5: a new order stands if each route that it changes is accepted. */
export const acceptsAll = <N, B>(
  arithmetic: Scalars<N, B>,
  view: OrderView<N, B>,
  proposal: Proposal<N, B>,
): B => proposal.everyChange((robot, old) => accepts(arithmetic, view, robot, old));

/** Rule O6: a robot's next leg is released when no other robot has an earlier stay in conflict with it. */
export function mayMove<N, B>(arithmetic: Scalars<N, B>, view: OrderView<N, B>, robot: N): B {
  const { last, released } = view.routeOf(robot);
  const index = next(arithmetic, released);
  const isFirst = everyRival(arithmetic, view, robot, index, (own, rival) =>
    above(arithmetic, rival.from, own.from),
  );
  return arithmetic.and(arithmetic.atLeast(last, index), isFirst);
}

/** The robot's route after it has asked for its next leg. */
export function afterRequest<N, B>(arithmetic: Scalars<N, B>, view: OrderView<N, B>, robot: N): Route<N> {
  const { legAt, last, reached, released } = view.routeOf(robot);
  const granted = arithmetic.choose(mayMove(arithmetic, view, robot), next(arithmetic, released), released);
  return { legAt, last, reached, released: granted };
}

/** Rule O7: the route after its robot has reported the next place. Only a released leg can be reported. */
export function afterArrival<N, B>(arithmetic: Scalars<N, B>, route: Route<N>): Route<N> {
  const { legAt, last, reached, released } = route;
  const arrived = arithmetic.choose(above(arithmetic, released, reached), next(arithmetic, reached), reached);
  return { legAt, last, reached: arrived, released };
}
