import type { Job } from "../network/job.js";
import { mStarInGroups } from "./independence.js";
import { mStar, type SearchContext } from "./m-star.js";
import type { Path, Planner } from "./plan.js";
import { prioritized } from "./prioritized.js";
import { DOCKED, Traveller } from "./road-map.js";
import { ReservationTable } from "./reservation-table.js";

/** The paper does not give its factor. */
export const INFLATION = 1.1;
/** As in the paper, M* plans again when more than this many new robots are waiting. */
const THRESHOLD = 2;

/** The steps at which M* plans. The last robot to come sets off a plan too, or it might never leave. */
export function planningSteps(jobs: readonly Job[]): number[] {
  const starts = jobs.map(({ start = 0 }) => start).sort((a, b) => a - b);
  const steps: number[] = [];
  let waiting = 0;
  starts.forEach((start, i) => {
    waiting++;
    if (start === starts[i + 1] || (start > 0 && waiting <= THRESHOLD && i + 1 < starts.length)) return;
    steps.push(start);
    waiting = 0;
  });
  return steps;
}

type Search = (context: SearchContext, robots: readonly Traveller[], earlier: readonly Path[]) => Path[];

// A plan always exists: the old one, with the new robots going one by one after it.
export const mStarAtOnce: Search = (context, robots) => mStar(context, robots) as Path[];

/** At each planning step, plans for all who have come and are not yet home, from where they are. */
export const replanning =
  (search: Search, inflation: number): Planner =>
  (map, jobs, budget) => {
    const robots = jobs.map((job, i) => {
      budget.keep(4 * map.slots.count);
      return new Traveller(map, job, i);
    });
    const [before, after] = [new Int32Array(map.size), new Int32Array(map.size)];
    const paths: Path[] = jobs.map(() => []);
    for (const now of planningSteps(jobs)) {
      const active = robots.filter(({ job, index }) =>
        paths[index].length === 0 ? (job.start ?? 0) <= now : paths[index].length > now,
      );
      const places = paths.map((path) => path.at(now) ?? DOCKED);
      const context = {
        map,
        table: new ReservationTable(map, jobs.length),
        budget,
        inflation,
        places,
        before,
        after,
      };
      const found = search(
        context,
        active,
        active.map(({ index }) => paths[index].slice(now)),
      );
      active.forEach(({ index }, i) => {
        const past = paths[index].length === 0 ? Array<number>(now).fill(DOCKED) : paths[index].slice(0, now);
        paths[index] = past.concat(found[i]);
      });
    }
    return paths;
  };

export const PLANNERS = {
  "m-star": replanning(mStarInGroups, 1),
  "inflated-m-star": replanning(mStarInGroups, INFLATION),
  /** One search over the whole fleet, to show what the groups add. */
  "plain-m-star": replanning(mStarAtOnce, 1),
  prioritized,
} as const satisfies Record<string, Planner>;
