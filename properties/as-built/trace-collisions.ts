// A trace says nothing of speed within a step, so a robot may be anywhere on what it holds in that step.
import { bodyGap, turningRadius, type TraceBody } from "./trace-bodies.js";
import type { Holding, TraceFloor } from "./trace-floor.js";

/** What one robot holds during a step: its cells, and then its edges. */
export interface Sweep {
  readonly id: string;
  readonly holdings: readonly Holding[];
  readonly body?: TraceBody;
  /** Two robots that are both as they were have been judged already. */
  readonly isNew: boolean;
}

/** In metres. Robots that are exactly the clearance apart are clear, whatever the rounding. */
const SLACK = 1e-6;

/** In metres: the least distance between two centres, and how far each robot may be from where the trace has it. */
export interface Limits {
  readonly clearance: number;
  readonly tolerance: number;
}

const allowing = (tolerance: number): string =>
  tolerance > 0 ? `, with each up to ${tolerance} m from there` : "";

function overlapping(floor: TraceFloor, a: Sweep, b: Sweep, tolerance: number): string | undefined {
  if (!a.body || !b.body) return undefined;
  for (const one of a.holdings)
    for (const other of b.holdings) {
      const gap = bodyGap(a.body, floor.coursesOf(one), b.body, floor.coursesOf(other), 2 * tolerance);
      if (gap < 2 * tolerance - SLACK)
        return `robots ${a.id} and ${b.id} are on ${floor.label(one)} and ${floor.label(other)}, where their bodies may overlap${allowing(tolerance)}`;
    }
  return undefined;
}

function meeting(
  floor: TraceFloor,
  a: Sweep,
  b: Sweep,
  { clearance, tolerance }: Limits,
): string | undefined {
  const robots = `robots ${a.id} and ${b.id}`;
  const pairs = a.holdings.flatMap((one) => b.holdings.map((other) => [one, other]));
  const same = pairs.findLast(([one, other]) => one.from === other.to && one.to === other.from)?.[0];
  if (same)
    return `${robots} ${same.from === same.to ? "both hold" : "meet head-on along"} ${floor.label(same)}`;
  const gaps = pairs.map(([one, other]) => floor.gap(one, other));
  const least = Math.min(...gaps);
  if (least >= Math.max(clearance + 2 * tolerance - SLACK, SLACK)) return overlapping(floor, a, b, tolerance);
  const where = pairs[gaps.indexOf(least)].map((holding) => floor.label(holding)).join(" and ");
  return least < SLACK
    ? `${robots} are on ${where}, which cross or touch`
    : `${robots} are on ${where}, which come within ${+least.toPrecision(3)} m, below the clearance of ${clearance} m${least < clearance - SLACK ? "" : allowing(tolerance)}`;
}

/** Each two robots that share a cell, come within the clearance of each other, or may overlap. */
export function* closeRobots(floor: TraceFloor, sweeps: readonly Sweep[], limits: Limits): Generator<string> {
  const widest = sweeps.reduce((most, { body }) => Math.max(most, body ? 2 * turningRadius(body) : 0), 0);
  const reach = Math.max(limits.clearance, widest) + 2 * limits.tolerance + SLACK;
  const boxed = sweeps.map((sweep, rank) => ({ sweep, rank, box: floor.boxOf(sweep.holdings) }));
  boxed.sort((a, b) => a.box.left - b.box.left);
  for (let i = 0; i < boxed.length; i++)
    for (let j = i + 1; j < boxed.length && boxed[j].box.left <= boxed[i].box.right + reach; j++) {
      const [a, b] = boxed[i].rank < boxed[j].rank ? [boxed[i], boxed[j]] : [boxed[j], boxed[i]];
      const isNear = a.box.bottom <= b.box.top + reach && b.box.bottom <= a.box.top + reach;
      const fault = isNear && (a.sweep.isNew || b.sweep.isNew) && meeting(floor, a.sweep, b.sweep, limits);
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
