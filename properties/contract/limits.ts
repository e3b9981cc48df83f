// The spec's limits. They are written out again, so that a change to the kernel's shows as a breach.
import { indicesOf } from "./lists.js";

/** Every ring size. */
export const SIZES: readonly number[] = [3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
export const HIGHEST_BID = 10 ** 12;
/** Every number of bidders: up to a robot on all slots of the largest ring but one, and one at each entrance. */
export const LENGTHS: readonly number[] = indicesOf(24);
/** A largest set is fixed by its entrants. */
export const MOST_LARGEST_SETS = 2 ** 12;
/** On the largest ring, with robots that leave: stay, leave, or leave and be replaced; the free slot is entered or not. */
export const MOST_FEASIBLE_SETS = 2 * 3 ** 11;
/** The options of a contest for right of way besides the standing order, and the steps that one may save and cost. */
export const MOST_OPTIONS = 12;
export const MOST_SAVED = 5000;
export const MOST_COST = 250;
