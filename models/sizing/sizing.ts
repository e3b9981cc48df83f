// How many vehicles a demand needs on each layout.
import type { WaitingPlace } from "../as-built/control/summary.js";
import { kindOf, listedVehicles, type FloorKind } from "../as-built/floor/floor.js";
import { demandParking, demandShortage } from "../as-built/robots/demand-fleet.js";
import { InputError } from "../io/input-error.js";
import { changeOf, gainsOf, type Change, type Gain } from "./comparisons.js";
import { estimatesOf, type Bound, type BusyStretch } from "./estimates.js";
import { fleetFigures, waitsMuch, type FleetFigures, type Trial } from "./fleet-figures.js";
import { isFinished, type SizingRun, type SizingSite, type SizingTask } from "./run.js";
import { searchFleets, Trials, type SizingPlan } from "./search.js";

/** Why no fleet that was tried keeps up. */
export interface Limit {
  /** The stretch that this demand keeps busiest. */
  readonly stretch: string;
  /** The fleet that got most done, and how much that was. */
  readonly vehicles: number;
  readonly donePerHour: number | null;
  /** Whether some fleet lost much of its time in traffic. If not, they were merely too small. */
  readonly isTraffic: boolean;
  /** Why no larger fleet was tried, if the floor or the vehicles file holds no more. */
  readonly noMore?: string;
}

export interface LayoutSizing {
  readonly layout: string;
  readonly floor: FloorKind;
  /** The smallest fleet that keeps up under any of the rules, and the first rule under which it does. */
  readonly vehicles: number | null;
  readonly traffic: string | null;
  readonly rules: readonly { readonly traffic: string; readonly vehicles: number | null }[];
  readonly bound: Bound;
  readonly limit?: Limit;
  readonly stretches: readonly BusyStretch[];
  /** Where the vehicles of the answer, or of the limit, stood longest, in steps of the mean run. */
  readonly waits: readonly WaitingPlace[];
  readonly fleets: readonly FleetFigures[];
  readonly changes?: readonly Change[];
  readonly gains?: readonly Gain[];
}

const BASELINE = "first-come";
const MOST_WAITS = 5;

function waitsOf({ runs }: Trial): WaitingPlace[] {
  const finished = runs.filter(isFinished);
  const places = new Map<number, WaitingPlace>();
  for (const place of finished.flatMap(({ bottlenecks }) => bottlenecks))
    places.set(place.cell, {
      ...place,
      steps: (places.get(place.cell)?.steps ?? 0) + place.steps / finished.length,
    });
  return [...places.values()].sort((a, b) => b.steps - a.steps).slice(0, MOST_WAITS);
}

function whyNoMore({ floor, demand }: SizingSite, vehicles: number): string | undefined {
  const found = demandParking(floor, demand, vehicles + 1);
  if (found.places.length > vehicles) return undefined;
  const shortage = demandShortage(floor, demand, found);
  return listedVehicles(floor).length === vehicles
    ? shortage
    : `the floor has no parking for more: ${shortage}`;
}

/** A fault of the input that stops every run is no result. */
function requireSomeRun(layout: string, trials: readonly Trial[]): void {
  const runs = trials.flatMap((it) => it.runs);
  const refused = runs.flatMap((run) => (!isFinished(run) && run.isRefused ? run.problem : []));
  if (refused.length === runs.length) throw new InputError(`${layout}: ${refused.at(-1)}`);
}

function layoutSizing(
  layout: string,
  site: SizingSite,
  trials: readonly Trial[],
  { bound, stretches }: ReturnType<typeof estimatesOf>,
): LayoutSizing {
  requireSomeRun(layout, trials);
  const fleets = trials.map((trial) => fleetFigures(trial, site.demand));
  const smallest = fleets.find(({ keepsUp }) => keepsUp);
  const best = smallest ?? fleets.reduce((a, b) => ((b.donePerHour ?? 0) > (a.donePerHour ?? 0) ? b : a));
  const limit = smallest
    ? undefined
    : {
        stretch: stretches[0].name,
        vehicles: best.vehicles,
        donePerHour: best.donePerHour,
        isTraffic: fleets.some((it) => it.donePerHour !== null && waitsMuch(it)),
        noMore: whyNoMore(site, fleets[fleets.length - 1].vehicles),
      };
  return {
    layout,
    floor: kindOf(site.floor),
    vehicles: smallest?.vehicles ?? null,
    traffic: smallest?.traffic ?? null,
    rules: [...new Set(fleets.map(({ traffic }) => traffic))].map((traffic) => ({
      traffic,
      vehicles: fleets.find((it) => it.traffic === traffic && it.keepsUp)?.vehicles ?? null,
    })),
    bound,
    limit,
    stretches,
    waits: waitsOf(trials[fleets.indexOf(best)]),
    fleets,
  };
}

/** The owners' gains with a fleet that is large enough for every rule that keeps up at all. */
async function ownersGains(
  site: number,
  { rules, fleets }: LayoutSizing,
  trials: Trials,
): Promise<Gain[] | undefined> {
  if (rules.length < 2) return undefined;
  const answers = rules.flatMap(({ vehicles }) => vehicles ?? []);
  const vehicles = Math.max(...(answers.length > 0 ? answers : fleets.map((it) => it.vehicles)));
  const others = await Promise.all(
    rules.filter((it) => it.traffic !== BASELINE).map((it) => trials.of(site, vehicles, it.traffic)),
  );
  if (!others.some(({ runs }) => (runs.find(isFinished)?.owners?.length ?? 0) > 1)) return undefined;
  const baseline = await trials.of(site, vehicles, BASELINE);
  return others.flatMap((trial) => gainsOf(trial, baseline));
}

/**
 * @param layouts The name of each site of the plan. Each must hold the smallest fleet.
 * @throws InputError if no run of some site could start.
 */
export async function sizeFleets(
  plan: SizingPlan,
  layouts: readonly string[],
  run: (task: SizingTask) => Promise<SizingRun>,
): Promise<LayoutSizing[]> {
  const { sites, fleets } = plan;
  const trials = new Trials(plan, run);
  const estimates = sites.map(({ floor, demand }) => estimatesOf(floor, demand));
  const bounds = estimates.map(({ bound }) => bound.vehicles);
  const found = await (fleets ? Promise.all(trials.ofFleets(fleets)) : searchFleets(plan, trials, bounds));
  const sizings = sites.map((site, i) => layoutSizing(layouts[i], site, found[i], estimates[i]));
  return Promise.all(
    sizings.map(async (sizing, i) => {
      const changes = found[i].flatMap((trial) => {
        const base = found[0].find((it) => it.vehicles === trial.vehicles && it.traffic === trial.traffic);
        return base ? changeOf(trial, base) : [];
      });
      return { ...sizing, changes: i > 0 ? changes : undefined, gains: await ownersGains(i, sizing, trials) };
    }),
  );
}
