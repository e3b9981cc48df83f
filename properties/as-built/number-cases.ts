// The lemmas take ids, turns and resources as exact. These cases give the order table pairs of numbers that fewer
// bits, a float or a lost sign would take for equal, or put in the wrong order.
import { PassingOrder, type FloorRules } from "../../kernel/mutable-order-table.js";
import type { Leg } from "../../kernel/passing-order.js";
import type { Check } from "./check.js";
import { afterRemoving, legTo, openFloor, rivalAt, stands, through, throws } from "./open-floor.js";

/** The lower number comes first. */
type Pair = readonly [number, number];

const POWERS = [16, 24, 31, 32, 52].map((bits) => 2 ** bits);
const POSITIVE: readonly Pair[] = [
  ...POWERS.flatMap((power): Pair[] => [
    [5, power + 5],
    [power - 1, power],
    [power, power + 1],
  ]),
  [Number.MAX_SAFE_INTEGER - 1, Number.MAX_SAFE_INTEGER],
];
const SIGNED: readonly Pair[] = [
  ...POSITIVE,
  ...POSITIVE.map(([low, high]): Pair => [1 - high, 1 - low]),
  ...POWERS.map((power): Pair => [-power, power]),
];

const FOUR_PLACES = [[], [], [], []];

/** The first robot passes place 2, and the second then comes to rest there. */
function tellsRobotsApart(first: number, second: number): boolean {
  const order = openFloor(FOUR_PLACES);
  const passing = through([0, 2, 3]);
  return (
    order.propose(new Map([first, second].map((robot) => [robot, passing])))?.robot === first &&
    stands(order, first, passing) &&
    throws(() => order.routeOf(second)) &&
    rivalAt(order, second, 0) === first &&
    stands(order, second, through([1, 2], 2)) &&
    !stands(order, first, through([0, 2])) &&
    stands(order, first, passing) &&
    rivalAt(order, 0, 1) === second &&
    !order.release(second) &&
    order.waitsFor(second) === first &&
    [1, 2].every(() => order.release(first) && order.arrive(first)) &&
    order.release(second) &&
    order.routeOf(second).reached === 0 &&
    rivalAt(afterRemoving(order, first), first, 2) === second &&
    stands(order, 0, through([3]))
  );
}

/** Robot 1 leaves place 0, and robot 2 enters it. */
function tellsTurnsApart([low, high]: Pair): boolean {
  const order = openFloor(FOUR_PLACES);
  const handOver = (leaves: number, enters: number): Map<number, Leg[]> =>
    new Map([
      [1, [legTo(0, low - 1), legTo(1, leaves)]],
      [2, [legTo(2, low - 1), legTo(0, enters)]],
    ]);
  return (
    order.propose(handOver(high, low))?.rule === "O3" &&
    order.propose(handOver(high, high))?.rule === "O3" &&
    !order.propose(handOver(low, high)) &&
    order.routeOf(1).legAt(1).turn === low &&
    order.routeOf(2).legAt(1).turn === high &&
    !order.release(2) &&
    order.release(1) &&
    order.arrive(1) &&
    order.release(2)
  );
}

/** Stands in for an array of conflicts that has only these resources, as no real one could reach their numbers. */
function sparse(...entries: [resource: number, others: number[]][]): FloorRules["conflicts"] {
  type Visit = (others: number[], resource: number) => unknown;
  const map = (visit: Visit): object =>
    Object.fromEntries(entries.map(([resource, others]) => [resource, visit(others, resource)]));
  return { ...Object.fromEntries(entries), map, forEach: map } as unknown as FloorRules["conflicts"];
}

/** Place 0 is in conflict with `near`, and not with `far`. The only track is the edge `near`, from `far` to place 1. */
function tellsResourcesApart(near: number, far: number): boolean {
  const conflicts = sparse([0, [near]], [1, []], [near, [0]], [far, []]);
  const order = new PassingOrder({
    conflicts,
    joins: (edge, from, to) => edge === near && from === far && to === 1,
  });
  const along = (edge: number): Leg[] => [legTo(far, 0), { edge, place: 1, turn: 1 }];
  return (
    stands(order, 1, through([near])) &&
    stands(order, 2, through([far])) &&
    [near, far, 0].map((place) => rivalAt(order, 3, place)).join() === "1,2,1" &&
    stands(afterRemoving(order, 1), 3, through([0])) &&
    rivalAt(order, 1, near) === 3 &&
    !stands(order, 2, along(near)) &&
    !stands(afterRemoving(order, 3), 2, along(far)) &&
    stands(order, 2, along(near)) &&
    rivalAt(order, 3, 0) === 2 &&
    throws(() => stands(openFloor(sparse([near, []])), 1, through([far]))) &&
    throws(() => openFloor(sparse([0, [near]], [near, [0]], [far, [0]])))
  );
}

const eitherWay =
  (test: (a: number, b: number) => boolean) =>
  ([low, high]: Pair): boolean =>
    test(low, high) && test(high, low);

export const numberCases: readonly Check[] = [
  ["the order table tells large ids apart", () => SIGNED.every(eitherWay(tellsRobotsApart))],
  ["the order table tells large turns apart", () => SIGNED.every(tellsTurnsApart)],
  ["the order table tells large resources apart", () => POSITIVE.every(eitherWay(tellsResourcesApart))],
];
