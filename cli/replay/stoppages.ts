import type { Breakdown } from "../../models/index.js";
import { addTo } from "../../models/math/lists.js";
import type { RecordedTrip, Stoppage } from "./recording.js";

/**
 * When the breakdowns that were asked for took place, which a trace does not say. One waits until its robot
 * is on the road, short of its goal, and over any earlier one.
 */
export function stoppagesOf(
  breakdowns: readonly Breakdown[],
  trips: readonly RecordedTrip[],
  steps: number,
): Stoppage[] {
  const pending = new Map<number, Breakdown[]>();
  for (const breakdown of breakdowns.toSorted((a, b) => a.at - b.at))
    addTo(pending, breakdown.robot, breakdown);

  const stoppages: Stoppage[] = [];
  for (const { robot, first, arrived, cells } of trips) {
    const queue = pending.get(robot) ?? [];
    const latest = Math.min(steps, first + cells.length - (arrived ? 1 : 0));
    for (let earliest = first + 1; queue.length > 0 && Math.max(earliest, queue[0].at) <= latest;) {
      const [{ at, steps: missed, lift = false }] = queue.splice(0, 1);
      const begins = Math.max(earliest, at);
      earliest = begins + missed;
      stoppages.push({ robot, cell: cells[begins - 1 - first], first: begins, last: earliest - 1, lift });
    }
  }
  return stoppages.sort((a, b) => a.first - b.first);
}
