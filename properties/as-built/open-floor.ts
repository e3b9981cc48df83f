// The floor on which the fixed cases try the order table.
import { PassingOrder, type FloorRules } from "../../kernel/mutable-order-table.js";
import type { Leg } from "../../kernel/passing-order.js";

/** Each place is its own edge, by which it is reached from anywhere. */
export const openFloor = (conflicts: FloorRules["conflicts"]): PassingOrder =>
  new PassingOrder({ conflicts, joins: (edge, _, to) => edge === to });

export const legTo = (place: number, turn: number): Leg => ({ edge: place, place, turn });

export const through = (places: readonly number[], firstTurn = 0): Leg[] =>
  places.map((place, k) => legTo(place, firstTurn + k));

export const stands = (order: PassingOrder, robot: number, legs: readonly Leg[]): boolean =>
  !order.propose(new Map([[robot, legs]]));

/** Takes the robot off the floor, and returns the same order for the next test. */
export function afterRemoving(order: PassingOrder, robot: number): PassingOrder {
  order.remove(robot);
  return order;
}

/** The robot for whose stay this one is refused a route that starts and ends on the place. */
export const rivalAt = (order: PassingOrder, robot: number, place: number): number | undefined =>
  order.propose(new Map([[robot, through([place])]]))?.rival;

export function throws(work: () => unknown): boolean {
  try {
    work();
    return false;
  } catch (error) {
    return error instanceof RangeError;
  }
}
