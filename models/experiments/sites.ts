// The runs of the experiment on sites as built, whose files the user brings.
import type { BuiltFloor } from "../as-built/floor/floor.js";
import { allParking } from "../as-built/floor/parking.js";
import { TRAFFIC_RULES } from "../as-built/simulation/setup.js";
import type { Settings, Task } from "./design.js";

export const SITE_RUN = { steps: 1000, dwell: 3, runs: 8 } as const;
/** Stands for the width of a run that is on no grid. */
export const NO_GRID = 0;
const MOST_BY_DEFAULT = 100;
/** The default fleet has at most one robot for so many places. */
const PLACES_A_ROBOT = 15;

export interface ExperimentSite {
  /** The file's name, and the flags that it is read with. */
  readonly site: string;
  /** A digest of the floor, so that the rows of a file that has been edited are kept apart. */
  readonly floorId: string;
  readonly floor: BuiltFloor;
  readonly fleets: readonly number[];
}

/** A fleet that keeps the floor busy, and half of it. */
export function defaultFleets(floor: BuiltFloor): number[] {
  const wanted = Math.min(MOST_BY_DEFAULT, Math.max(2, Math.round(floor.places.length / PLACES_A_ROBOT)));
  const most = Math.max(1, Math.min(wanted, allParking(floor, wanted).places.length));
  return most > 2 ? [Math.ceil(most / 2), most] : [most];
}

export function siteTasks(sites: readonly ExperimentSite[], { runs, seed: first }: Settings): Task[] {
  const seeds = Array.from({ length: runs ?? SITE_RUN.runs }, (_, i) => first + i);
  return sites.flatMap(({ site, floorId, fleets }) =>
    fleets.flatMap((robots) =>
      TRAFFIC_RULES.flatMap((method) =>
        seeds.map((seed): Task => ({
          experiment: "as-built",
          method,
          width: NO_GRID,
          robots,
          seed,
          site,
          floorId,
        })),
      ),
    ),
  );
}
