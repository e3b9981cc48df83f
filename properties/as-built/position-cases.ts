// The lemmas assume that the order table leaves nothing out of its lists. These cases put the one item that matters
// at each position of each list in turn.
import { PassingOrder } from "../../kernel/mutable-order-table.js";
import type { Leg } from "../../kernel/passing-order.js";
import { indicesOf } from "../contract/lists.js";
import type { Check } from "./check.js";
import { legTo, openFloor, rivalAt, stands, through, throws } from "./open-floor.js";

const LENGTHS = [1, 2, 3, 4, 5, 20];
/** Too long to try a fault at each position, which takes the square of the length. */
const LONG = 1100;

const withoutConflicts = (resources: number): number[][] => indicesOf(resources).map(() => []);

/** Any edge joins any places, so that a leg's two stays can lie on different resources and neither hides the other. */
const anyTrack = (resources: number): PassingOrder =>
  new PassingOrder({ conflicts: withoutConflicts(resources), joins: () => true });

/** Robot `k` stands on place `k`, and is to move to place `length + k`. One more robot stands in the way of a detour. */
function heedsEachRobot(length: number): boolean {
  const [blocker, visitor] = [2 * length, 2 * length + 1];
  const order = openFloor(withoutConflicts(2 * length + 2));
  const robots = indicesOf(length);
  const moves = new Map(robots.map((robot) => [robot, through([robot, length + robot])]));
  const isRefused = (robot: number, rule: string, legs: Leg[]): boolean => {
    const refusal = order.propose(new Map(moves).set(robot, legs));
    return refusal?.robot === robot && refusal.rule === rule;
  };
  const isUndone = (robot: number): boolean =>
    order.routeOf(robot).last === 0 && rivalAt(order, visitor, robot) === robot;
  return (
    !order.propose(new Map([...robots, blocker].map((robot) => [robot, through([robot])]))) &&
    robots.every(
      (robot) =>
        isRefused(robot, "O2", [legTo(robot, 0), legTo(length + robot, 0)]) &&
        isRefused(robot, "O3", through([robot, blocker])) &&
        isRefused(robot, "O4", through([length + robot])),
    ) &&
    robots.every(isUndone) &&
    !order.propose(moves) &&
    robots.every((robot) => rivalAt(order, visitor, length + robot) === robot)
  );
}

/** Robot 1 passes places 0 to `length`, by the edges with the next numbers, and robot 2 stands on a place beside them. */
function heedsEachLeg(length: number): boolean {
  const [taken, free] = [2 * length + 1, 2 * length + 2];
  const order = anyTrack(2 * length + 3);
  const legs = indicesOf(length + 1).map((k) => ({ edge: length + k, place: k, turn: k }));
  const moves = legs.slice(1);
  const isRefused = (rule: string, change: Partial<Leg>) => (leg: Leg) =>
    order.propose(new Map([[1, legs.with(leg.place, { ...leg, ...change })]]))?.rule === rule;
  return (
    stands(order, 2, through([taken])) &&
    moves.every((leg) => isRefused("O2", { turn: leg.turn - 1 })(leg)) &&
    moves.every(isRefused("O3", { edge: taken })) &&
    legs.every(isRefused("O3", { place: taken })) &&
    stands(order, 1, legs) &&
    indicesOf(taken).every((resource) => rivalAt(order, 3, resource) === 1) &&
    moves.every(() => order.release(1)) &&
    moves.every(isRefused("O4", { edge: free })) &&
    legs.every(isRefused("O4", { place: free }))
  );
}

/** Robot `k` passes the hub from turn `4k + 1` to `4k + 2`, so that the hub has one stay of each. */
function heedsEachStay(length: number): boolean {
  const [hub, visitor] = [length, length + 1];
  const order = anyTrack(length + 2);
  const robots = indicesOf(length);
  const visit = (robot: number, turn: number): Map<number, Leg[]> =>
    new Map([[robot, through([robot, hub, robot], turn).map((leg) => ({ ...leg, edge: robot }))]]);
  return (
    robots.every((robot) => !order.propose(visit(robot, 4 * robot))) &&
    robots.every((robot) => order.propose(visit(visitor, 4 * robot + 1))?.rival === robot) &&
    !order.propose(visit(visitor, 4 * length)) &&
    robots.every(
      (robot) =>
        !order.release(visitor) &&
        order.waitsFor(visitor) === robot &&
        [1, 2].every(() => order.release(robot) && order.arrive(robot)),
    ) &&
    order.release(visitor)
  );
}

/** The hub is in conflict with each other place. */
function heedsEachConflict(length: number): boolean {
  const hub = length;
  const places = indicesOf(length);
  const conflicts = [...places.map(() => [hub]), places];
  return places.every((place) => {
    const order = openFloor(conflicts);
    return (
      stands(order, 1, through([place])) &&
      rivalAt(order, 2, hub) === 1 &&
      throws(() => openFloor(conflicts.with(place, []))) &&
      throws(() => openFloor(conflicts.with(hub, places.toSpliced(place, 1))))
    );
  });
}

/** The floor sees which routes are checked, since it is asked about each of their edges. */
function checksEachOfMany(): boolean {
  const asked = new Set<number>();
  const order = new PassingOrder({
    conflicts: withoutConflicts(2 * LONG),
    joins: (edge) => Boolean(asked.add(edge)),
  });
  const moves = new Map(indicesOf(LONG).map((robot) => [robot, through([robot, LONG + robot])]));
  return !order.propose(moves) && asked.size === LONG;
}

export const positionCases: readonly Check[] = [
  [
    "the check of an order heeds each robot of a proposal",
    () => LENGTHS.every(heedsEachRobot) && checksEachOfMany(),
  ],
  ["the check of an order heeds each leg of a route", () => LENGTHS.every(heedsEachLeg)],
  ["the check of an order heeds each stay on a place", () => LENGTHS.every(heedsEachStay)],
  ["the check of an order heeds each conflict of a place", () => LENGTHS.every(heedsEachConflict)],
];
