import type { SiteTotals } from "./summary.js";
import type { VehicleState } from "./vehicle.js";

/**
 * Counts the steps between two times, in which nothing was reported of the vehicle.
 * @param busyFrom The step from which its shares of time count, if they do.
 */
export function countTime(
  vehicle: VehicleState,
  from: number,
  to: number,
  totals: SiteTotals,
  busyFrom = Infinity,
): void {
  const { place, released, isHeld, open, freeAt, busy } = vehicle;
  if (place === undefined) return;
  const job = open.at(0);
  const setsOut = Math.max(from, freeAt, job?.begun?.at ?? to);
  const stands = released.length === 0;
  if (stands && !isHeld && setsOut < to) {
    vehicle.standing += to - setsOut;
    totals.stood(place, to - setsOut, vehicle.standing);
  }
  if (to <= busyFrom) return;
  busy.loaded += Math.max(0, Math.min(to, freeAt) - Math.max(from, busyFrom));
  const driving = job?.loaded && job.via === undefined ? "loaded" : "empty";
  busy[stands || isHeld ? "waiting" : driving] += Math.max(0, to - Math.max(setsOut, busyFrom));
}
