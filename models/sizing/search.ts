// Which fleets are tried. The choice does not depend on how many runs are made at once.
import { listedVehicles } from "../as-built/floor/floor.js";
import { demandParking } from "../as-built/robots/demand-fleet.js";
import { ownersOf } from "../as-built/robots/workload.js";
import { fleetFigures, needsRush, type Trial } from "./fleet-figures.js";
import type { SizingRun, SizingSite, SizingTask } from "./run.js";

export interface SizingPlan {
  readonly sites: readonly SizingSite[];
  readonly rules: readonly string[];
  readonly seeds: readonly number[];
  /** The fleets to try, in rising order. Without them there is a search. */
  readonly fleets?: readonly number[];
  /** How many runs can be made at once. */
  readonly workers: number;
}

/** The search gives up after so many larger fleets, for each owner, that got no more done. */
const PATIENCE = 3;
/** A further vehicle counts as a gain if it adds this share of what the mean vehicle does. */
const LEAST_GAIN = 0.1;

/** Makes each trial once. */
export class Trials {
  private readonly made = new Map<string, Promise<Trial>>();

  constructor(
    private readonly plan: SizingPlan,
    private readonly run: (task: SizingTask) => Promise<SizingRun>,
  ) {}

  /** How many of so many vehicles the site holds. */
  fitting(site: number, vehicles: number): number {
    const { floor, demand } = this.plan.sites[site];
    return Math.min(vehicles, demandParking(floor, demand, vehicles).places.length);
  }

  of(site: number, vehicles: number, traffic: string): Promise<Trial> {
    const key = `${site} ${vehicles} ${traffic}`;
    const trial = this.made.get(key) ?? this.make(site, vehicles, traffic);
    this.made.set(key, trial);
    // A trial that was begun ahead of the search may never be awaited.
    trial.catch(() => undefined);
    return trial;
  }

  /** For each site, the trials under every rule of those fleets that it holds. */
  ofFleets(fleets: readonly number[]): Promise<Trial[]>[] {
    const { sites, rules } = this.plan;
    return sites.map((_, site) => {
      const most = this.fitting(site, Math.max(...fleets));
      const held = fleets.filter((vehicles) => vehicles <= most);
      const trials = Promise.all(
        held.flatMap((vehicles) => rules.map((rule) => this.of(site, vehicles, rule))),
      );
      trials.catch(() => undefined);
      return trials;
    });
  }

  private async make(site: number, vehicles: number, traffic: string): Promise<Trial> {
    const { seeds, sites } = this.plan;
    const runAll = (isRush: boolean): Promise<SizingRun[]> =>
      Promise.all(seeds.map((seed) => this.run({ site, vehicles, traffic, seed, isRush })));
    const trial = { vehicles, traffic, runs: await runAll(false) };
    return needsRush(fleetFigures(trial, sites[site].demand))
      ? { ...trial, rush: await runAll(true) }
      : trial;
  }
}

/** Whether some fleet keeps up under this rule, or larger ones have ceased to help. */
function isSettled({ floor, demand, owners }: SizingSite, trials: readonly Trial[]): boolean {
  const fleets = trials.map((trial) => fleetFigures(trial, demand));
  if (fleets.some(({ keepsUp }) => keepsUp)) return true;
  // The last vehicle of a file may be the one that was missing.
  if (listedVehicles(floor).length > 0) return false;
  let [best, inVain] = [0, 0];
  for (const { donePerHour, vehicles, failedRuns } of fleets) {
    const done = failedRuns > 0 ? 0 : (donePerHour ?? 0);
    if (done > best * (1 + LEAST_GAIN / vehicles)) [best, inVain] = [done, 0];
    else inVain++;
  }
  return inVain >= PATIENCE * Math.max(1, owners?.length ?? ownersOf(demand).length);
}

/**
 * Tries ever larger fleets on all sites, until each has an answer under every rule or holds no more.
 * @param bounds For each site, a fleet below which none can keep up.
 */
export async function searchFleets(
  plan: SizingPlan,
  trials: Trials,
  bounds: readonly number[],
): Promise<Trial[][]> {
  const { sites, rules, seeds, workers } = plan;
  const found = sites.map((): Trial[] => []);
  const ahead = Math.ceil(workers / (sites.length * rules.length * seeds.length));
  const first = Math.min(...bounds.map((bound, site) => trials.fitting(site, bound)));
  for (let vehicles = first; ; vehicles++) {
    const next = trials.ofFleets([vehicles]);
    // Larger fleets keep the other threads busy meanwhile.
    for (let more = 1; more < ahead; more++) void trials.ofFleets([vehicles + more]);
    const made = await Promise.all(next);
    made.forEach((own, site) => found[site].push(...own));
    const isOver = (site: SizingSite, i: number): boolean =>
      made[i].length === 0 ||
      rules.every((rule) =>
        isSettled(
          site,
          found[i].filter(({ traffic }) => traffic === rule),
        ),
      );
    if (!sites.every(isOver)) continue;
    // One more shows what a spare vehicle buys.
    const spare = await Promise.all(trials.ofFleets([vehicles + 1]));
    return found.map((own, site) => [...own, ...spare[site]]);
  }
}
