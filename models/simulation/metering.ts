// Metering holds robots in their docks so that crowded roads stay fast, while the guard prevents gridlock. Neither
// reads a bid.
import type { Robot } from "./robot.js";

// Tuned on the paper's workspace. With looser limits queues keep growing, and with tighter ones roads stand empty.
export const LANES_AHEAD = 4;
const MOST_OVERALL = 0.2;
const MOST_ON_ONE = 0.4;

/** A robot that has stood this many steps closes the docks to all who have not, until it has moved. */
export const PATIENCE = 500;

/** The load and the cells of lanes, by index. A live robot knows only those that it reads. */
export interface Loads {
  readonly load: Readonly<Record<number, number>>;
  readonly size: Readonly<Record<number, number>>;
}

/** Whether the first lanes of a docked robot's route are light enough for it to set out. */
export function isClearAhead({ load, size }: Loads, { route }: Robot): boolean {
  let robots = 0;
  let cells = 0;
  for (let leg = 0; leg < LANES_AHEAD && leg < route.lanes.length; leg++) {
    const lane = route.lanes[leg];
    if (load[lane] > Math.ceil(MOST_ON_ONE * size[lane])) return false;
    robots += load[lane];
    cells += size[lane];
  }
  return robots <= MOST_OVERALL * cells;
}
