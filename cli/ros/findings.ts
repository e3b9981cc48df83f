// What a trial shows, beyond what every live run does.
import { isDeepStrictEqual } from "node:util";
import type { TraceStep } from "../../models/index.js";
import { simulate } from "../../models/simulation/simulate.js";
import type { Observed } from "../../fleet/ros/stand-in.js";
import { distance } from "../../models/math/geometry.js";
import type { Roster } from "../../fleet/floor/roster.js";
import { figure } from "../../models/io/figure.js";
import type { LiveRun } from "../live/live.js";

/** The manual's page on ROS defines each. */
export interface Findings {
  readonly sameAsSimulator: boolean;
  readonly keptApart: boolean;
  readonly clearance: number;
  readonly nearest: { readonly metres: number; readonly robots: number[]; readonly time: number } | null;
  readonly endError: number;
  readonly stepSeconds: number;
  readonly auctionMs: number;
  readonly auctionWithMessagesMs: number;
}

export function findingsOf(
  { simulation, floor }: Roster,
  run: Pick<LiveRun, "steps" | "trips" | "summary" | "measured">,
  { nearest, poses, drivingTime }: Observed,
  clearance: number,
): Findings {
  const { jobs } = simulation;
  const steps: TraceStep[] = [];
  const { trips, summary } = simulate({ ...simulation, onStep: (step) => steps.push(step) });
  const endErrors = jobs.map(({ id, from, to }, i) => {
    const cell = run.steps.at(-1)?.at[id];
    const isHome = run.trips.some(({ key, arrivedAt }) => key === id && arrivedAt !== null);
    return distance(poses[i], cell === undefined ? floor.dock(isHome ? to : from) : floor.cells[cell]);
  });
  return {
    sameAsSimulator: isDeepStrictEqual([run.steps, run.trips, run.summary], [steps, trips, summary]),
    keptApart: (nearest?.metres ?? Infinity) >= clearance,
    clearance,
    nearest: nearest
      ? { metres: nearest.metres, robots: nearest.between.map((i) => jobs[i].id), time: nearest.time }
      : null,
    endError: Math.max(...endErrors),
    stepSeconds: drivingTime / Math.max(1, run.steps.length),
    auctionMs: run.measured.computing,
    auctionWithMessagesMs: run.measured.elapsed,
  };
}

export function findingsText(findings: Findings): string {
  const { nearest, keptApart, clearance, auctionMs, auctionWithMessagesMs } = findings;
  const apart = nearest
    ? `${keptApart ? "passed" : "failed"}: the least was ${figure(nearest.metres, 3)} m, between robots ${nearest.robots.join(" and ")} at ${figure(nearest.time, 1)} s; ${clearance} m is required`
    : "not checked, with one robot";
  const auction =
    auctionWithMessagesMs > 0
      ? `the longest took ${figure(auctionMs, 1)} ms to compute, and ${figure(auctionWithMessagesMs, 1)} ms with its messages (the paper: about 60 ms)`
      : "none was held";
  return [
    `simulator     ${findings.sameAsSimulator ? "the same moves and payments for these jobs" : "failed: other moves or payments"}`,
    `distance      ${apart}`,
    `motion        ${figure(findings.stepSeconds, 1)} s a step (the paper: 6.5 s); all ended within ${figure(findings.endError, 3)} m of their places`,
    `auction       ${auction}`,
  ].join("\n");
}
