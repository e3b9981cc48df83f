import { figure } from "../../models/io/figure.js";
import type { Simulation } from "../../models/index.js";
import { InputError } from "../../models/io/input-error.js";

const MAX_CELLS = 200_000;
const MAX_ROBOTS = 50_000;
/** A position is one robot on the road at one step. */
export const MAX_POSITIONS = 5_000_000;

export const tooLarge = (limit: number, what: string, found: string): InputError =>
  new InputError(
    `--html: a page holds up to ${figure(limit)} ${what}, and ${found}; --trace has no such limit`,
  );

/** Refuses a run that can be seen to be too large for a page before it starts. `first` is 1 if step 0 is stored too. */
export function checkSizes(cells: number, robots: number, steps: number, first = 0): void {
  if (cells > MAX_CELLS) throw tooLarge(MAX_CELLS, "cells", `this network has ${figure(cells)}`);
  if (robots > MAX_ROBOTS) throw tooLarge(MAX_ROBOTS, "robots", `this run has ${figure(robots)}`);
  const onRoad = Math.min(robots, cells);
  if (onRoad * (steps + first) > MAX_POSITIONS) {
    const most = figure(Math.floor(MAX_POSITIONS / onRoad) - first);
    throw tooLarge(MAX_POSITIONS, "robot positions", `with this fleet that means --steps of at most ${most}`);
  }
}

export const checkFits = ({
  network,
  jobs,
  steps = 0,
}: Pick<Simulation, "network" | "jobs" | "steps">): void =>
  checkSizes(network.cells.length, jobs.length, steps);
