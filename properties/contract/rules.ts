// What the claims measure a mechanism against. It is written by brute force on the auction as it came, and
// shares no code with the kernel, so that a fault there cannot hide itself here.
import type { Auction, Group } from "../../kernel/index.js";

/** The facts about an auction that no bid changes. */
export interface Rules {
  /** The sets whose robots can move one at a time, each onto an empty slot, none barred, all within room. */
  readonly safe: readonly Group[];
  /** The safe sets that leave a slot free. */
  readonly feasible: readonly Group[];
  /** Whether standing still would be a deadlock: some robot can move, or nothing outside holds any back. */
  readonly mustMove: boolean;
}

type Ring = Auction<unknown>;

function withinRoom({ bidders, room }: Ring, movers: Group): boolean {
  const left = [...(room ?? [])];
  return movers.every((i) => {
    const { move, exit } = bidders[i];
    return !room || move !== "enter" || exit === undefined || --left[exit] >= 0;
  });
}

/** Makes the moves one at a time. Returns the slots that end up empty, or -1 if some robot never can go. */
function freeSlotsAfter({ slots, bidders }: Ring, movers: Group): number {
  const taken = new Array<boolean>(slots).fill(false);
  for (const { move, slot } of bidders) if (move !== "enter") taken[slot] = true;
  const tryMove = (i: number): boolean => {
    const { move, slot } = bidders[i];
    if (move !== "leave") {
      const target = move === "enter" ? slot : (slot + 1) % slots;
      if (taken[target]) return false;
      taken[target] = true;
    }
    if (move !== "enter") taken[slot] = false;
    return true;
  };
  for (let waiting = movers; waiting.length > 0;) {
    const stuck = waiting.filter((i) => !tryMove(i));
    if (stuck.length === waiting.length) return -1;
    waiting = stuck;
  }
  return taken.filter((isTaken) => !isTaken).length;
}

/** The sets with no barred robot in which no two robots end on one slot. The others cannot be safe. */
function candidates({ slots, bidders }: Ring): Group[] {
  let sets = [{ movers: [] as number[], ends: 0 }];
  bidders.forEach(({ move, slot, barred }, i) => {
    const standing = move === "enter" ? 0 : 1 << slot;
    const moving = move === "leave" ? 0 : 1 << (move === "enter" ? slot : (slot + 1) % slots);
    const still = sets.filter(({ ends }) => !(ends & standing));
    const going = sets.filter(({ ends }) => !barred && !(ends & moving));
    sets = [
      ...still.map(({ movers, ends }) => ({ movers, ends: ends | standing })),
      ...going.map(({ movers, ends }) => ({ movers: [...movers, i], ends: ends | moving })),
    ];
  });
  return sets.map(({ movers }) => movers);
}

/** There are robots, and no bar or lack of room holds any of them back. */
export const isUnhindered = (ring: Ring): boolean =>
  ring.bidders.length > 0 && ring.bidders.every(({ barred }, i) => !barred && withinRoom(ring, [i]));

export function rulesOf(ring: Ring): Rules {
  const safe: Group[] = [];
  const feasible: Group[] = [];
  for (const set of candidates(ring)) {
    const free = withinRoom(ring, set) ? freeSlotsAfter(ring, set) : -1;
    if (free >= 0) safe.push(set);
    if (free >= 1) feasible.push(set);
  }
  return { safe, feasible, mustMove: feasible.length > 1 || isUnhindered(ring) };
}
