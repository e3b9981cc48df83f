// A trace says nothing of speed within a step, so a robot may be anywhere on what it holds in that step.
import type { Holding, TraceFloor } from "./trace-floor.js";

/** What one robot holds during a step: its cells, and then its edges. */
export interface Sweep {
  readonly id: string;
  readonly holdings: readonly Holding[];
  /** Two robots that are both as they were have been judged already. */
  readonly isNew: boolean;
}

/** In metres. Robots that are exactly the clearance apart are clear, whatever the rounding. */
const SLACK = 1e-6;

function meeting(floor: TraceFloor, a: Sweep, b: Sweep, clearance: number): string | undefined {
  const robots = `robots ${a.id} and ${b.id}`;
  const pairs = a.holdings.flatMap((one) => b.holdings.map((other) => [one, other]));
  const same = pairs.findLast(([one, other]) => one.from === other.to && one.to === other.from)?.[0];
  if (same)
    return `${robots} ${same.from === same.to ? "both hold" : "meet head-on along"} ${floor.label(same)}`;
  const gaps = pairs.map(([one, other]) => floor.gap(one, other));
  const least = Math.min(...gaps);
  if (least >= Math.max(clearance - SLACK, SLACK)) return undefined;
  const where = pairs[gaps.indexOf(least)].map((holding) => floor.label(holding)).join(" and ");
  return least < SLACK
    ? `${robots} are on ${where}, which cross or touch`
    : `${robots} are on ${where}, which come within ${+least.toPrecision(3)} m, below the clearance of ${clearance} m`;
}

/** Each two robots that share a cell, or come within the clearance of each other. */
export function* closeRobots(
  floor: TraceFloor,
  sweeps: readonly Sweep[],
  clearance: number,
): Generator<string> {
  const reach = clearance + SLACK;
  const boxed = sweeps.map((sweep, rank) => ({ sweep, rank, box: floor.boxOf(sweep.holdings) }));
  boxed.sort((a, b) => a.box.left - b.box.left);
  for (let i = 0; i < boxed.length; i++)
    for (let j = i + 1; j < boxed.length && boxed[j].box.left <= boxed[i].box.right + reach; j++) {
      const [a, b] = boxed[i].rank < boxed[j].rank ? [boxed[i], boxed[j]] : [boxed[j], boxed[i]];
      const isNear = a.box.bottom <= b.box.top + reach && b.box.bottom <= a.box.top + reach;
      const fault = isNear && (a.sweep.isNew || b.sweep.isNew) && meeting(floor, a.sweep, b.sweep, clearance);
      if (fault) yield fault;
    }
}

/** Each robot that is in a group with another, with the group's index. */
export function* sharedGroups(
  floor: TraceFloor,
  sweeps: readonly Sweep[],
): Generator<[Sweep, Sweep, number]> {
  const holders = new Map<number, Sweep>();
  for (const sweep of sweeps)
    for (const group of new Set(sweep.holdings.flatMap((holding) => floor.groupsOf(holding)))) {
      const holder = holders.get(group);
      if (!holder) holders.set(group, sweep);
      else if (holder.isNew || sweep.isNew) yield [holder, sweep, group];
    }
}
