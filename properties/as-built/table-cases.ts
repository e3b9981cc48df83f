// The order table holds the loops, which no formula can take at every length. Random runs hold it to the rules on
// small floors; these fixed cases put the one item that matters at the far end of each of its lists.
import type { PassingOrder } from "../../kernel/mutable-order-table.js";
import type { Leg } from "../../kernel/passing-order.js";
import { indicesOf } from "../contract/lists.js";
import type { Check } from "./check.js";
import { afterRemoving, openFloor, stands, through, throws } from "./open-floor.js";

const LONG = 1100;

const longFloor = (conflictsOf: (resource: number) => number[] = () => []): PassingOrder =>
  openFloor(indicesOf(LONG + 2).map(conflictsOf));

function heedsLastLeg(): boolean {
  const order = longFloor();
  const legs = through(indicesOf(LONG + 1));
  const ending = (change: Partial<Leg>): Leg[] => legs.with(LONG, { ...legs[LONG], ...change });
  const elsewhere = { edge: LONG + 1, place: LONG + 1 };
  return (
    !stands(order, 1, ending({ turn: 0 })) &&
    !stands(order, 1, ending({ edge: 0 })) &&
    stands(order, 1, legs) &&
    !stands(order, 2, through([LONG])) &&
    stands(order, 2, through([LONG + 1])) &&
    !stands(order, 1, ending(elsewhere)) &&
    indicesOf(LONG).every(() => order.release(1)) &&
    !stands(afterRemoving(order, 2), 1, ending(elsewhere)) &&
    stands(afterRemoving(order, 1), 2, through([LONG]))
  );
}

function heedsLastStay(): boolean {
  const order = longFloor();
  const shuttle = through(indicesOf(LONG).map((k) => k % 2));
  return (
    stands(order, 1, shuttle) &&
    !stands(order, 2, through([2, 0], LONG - 2)) &&
    stands(order, 2, through([2, 0], LONG - 1)) &&
    indicesOf(LONG - 2).every(() => order.release(1) && order.arrive(1)) &&
    order.release(1) &&
    !order.release(2) &&
    order.waitsFor(2) === 1 &&
    order.arrive(1) &&
    order.release(2)
  );
}

function heedsLastConflict(): boolean {
  const order = longFloor((resource) =>
    resource === LONG + 1 ? indicesOf(LONG) : resource < LONG ? [LONG + 1] : [],
  );
  return (
    stands(order, 1, through([LONG - 1])) &&
    !stands(order, 2, through([LONG + 1])) &&
    throws(() =>
      longFloor((resource) =>
        resource === LONG + 1 ? indicesOf(LONG) : resource < LONG - 1 ? [LONG + 1] : [],
      ),
    )
  );
}

function heedsLastRobot(): boolean {
  const order = longFloor();
  const fleet = new Map(indicesOf(LONG).map((robot) => [robot, through([robot])]));
  return (
    order.propose(new Map(fleet).set(LONG, [...through([LONG]), ...through([LONG + 1])]))?.robot === LONG &&
    throws(() => order.routeOf(LONG)) &&
    !order.propose(fleet) &&
    !stands(order, LONG, through([LONG - 1]))
  );
}

function keepsOwnCopy(): boolean {
  const order = longFloor();
  const legs = [0, 1].map((place) => ({ edge: place, place, turn: place }));
  const wrong = [NaN, 0.5, 2 ** 53].flatMap((it) => [{ turn: it }, { place: it }, { edge: it }]);
  const checksLegs =
    [...wrong, { place: -1 }].every((change) =>
      throws(() => stands(order, 1, [legs[0], { ...legs[1], ...change }])),
    ) &&
    throws(() => stands(order, 1, [])) &&
    throws(() => stands(order, NaN, legs)) &&
    stands(order, 1, legs);
  legs[1].place = 2;
  return checksLegs && order.routeOf(1).legAt(1).place === 1;
}

export const tableCases: readonly Check[] = [
  ["the check of an order heeds the last leg of a long route", heedsLastLeg],
  ["the check of an order heeds the last of many stays on a place", heedsLastStay],
  ["the check of an order heeds the last of many conflicts", heedsLastConflict],
  [
    "the check of an order heeds the last robot of a large proposal, and undoes a refused one",
    heedsLastRobot,
  ],
  ["the order table takes only whole numbers, and keeps a copy of its own", keepsOwnCopy],
];
