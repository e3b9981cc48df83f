import type { Group } from "./best.js";
import type { Position, Shape } from "./shape.js";

// In this file a set of slots or of bidders is a bit mask.
const bit = (index: number): number => 1 << index;
const members = (mask: number, { bidders }: Shape): Group =>
  bidders.map((_, i) => i).filter((i) => mask & bit(i));

const slotNow = ({ move, slot }: Position): number => (move === "enter" ? 0 : bit(slot));
const slotWanted = ({ move, slot }: Position, slots: number): number =>
  move === "leave" ? 0 : bit(move === "enter" ? slot : (slot + 1) % slots);

/** The sets of movers that end on different slots, within the limits, and that `allowed` accepts. */
function setsWhere(shape: Shape, allowed: (entered: number, occupied: number) => boolean): number[] {
  const { slots, bidders, limits } = shape;
  const sets: number[] = [];
  const hasRoom = (movers: number): boolean =>
    limits.every(({ group, room }) => group.filter((i) => movers & bit(i)).length <= room);
  const extend = (i: number, movers: number, entered: number, occupied: number): void => {
    if (i === bidders.length) {
      if (allowed(entered, occupied) && hasRoom(movers)) sets.push(movers);
      return;
    }
    const now = slotNow(bidders[i]);
    const wanted = slotWanted(bidders[i], slots);
    if (!bidders[i].barred && !(occupied & wanted))
      extend(i + 1, movers | bit(i), entered | wanted, occupied | wanted);
    if (!(occupied & now)) extend(i + 1, movers, entered, occupied | now);
  };
  extend(0, 0, 0, 0);
  return sets;
}

/** The paper's A_k(t+1): a robot may take a slot that another leaves, and one slot stays free. */
const feasible = (shape: Shape): number[] =>
  setsWhere(shape, (_, occupied) => occupied !== bit(shape.slots) - 1);

/** Bids are never negative and ties go to movers, so a set that could take one more robot never wins. */
function largest(sets: readonly number[], shape: Shape): Group[] {
  const known = new Set(sets);
  const canGrow = (set: number): boolean =>
    shape.bidders.some((_, i) => !(set & bit(i)) && known.has(set | bit(i)));
  return sets.filter((set) => !canGrow(set)).map((set) => members(set, shape));
}

/** Every set of robots that may move together, the empty set included. */
export const feasibleSets = (shape: Shape): Group[] => feasible(shape).map((set) => members(set, shape));

/** The feasible sets to which no robot can be added. */
export const largestSets = (shape: Shape): Group[] => largest(feasible(shape), shape);

/** The largest sets of the paper's Algorithm 1: a robot takes only an empty slot, and the ring may fill. */
export function naiveSets(shape: Shape): Group[] {
  const occupiedNow = shape.bidders.reduce((slots, bidder) => slots | slotNow(bidder), 0);
  const sets = setsWhere(shape, (entered) => !(entered & occupiedNow));
  return largest(sets, shape);
}
