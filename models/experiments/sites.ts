// The runs of the experiment on sites as built, whose files the user brings.
import { listedVehicles, type BuiltFloor } from "../as-built/floor/floor.js";
import { allParking } from "../as-built/floor/parking.js";
import { TRAFFIC_RULES } from "../as-built/order/traffic-rule.js";
import { MOST_RUNS, type Settings, type Task } from "./design.js";

export const SITE_RUN = { steps: 1000, dwell: 3, runs: 8 } as const;
/** Stands for the width of a run that is on no grid. */
export const NO_GRID = 0;
const MOST_BY_DEFAULT = 100;
/** The default fleet has at most one robot for so many places. */
const PLACES_A_ROBOT = 15;

export const MONEY_RULES = ["auction", "trade"] as const;
export const FREE_RULES = ["fewest-steps", "first-come"] as const;
/** Robots are dealt to these in turn. A fleet that is shorter than a list is not run with it. */
export const OWNERS = { equal: "A,B", unequal: "A,A,A,A,A,B", four: "A,B,C,D" } as const;
/** What an owner that lies multiplies its weights by. */
export const SCALES = [0.25, 0.5, 2, 10, 100] as const;

export interface Liar {
  readonly name: string;
  readonly owners: string;
  readonly liar: "A" | "B";
  /** The cost of an owner with few robots varies more, so it gets so many times the seeds. */
  readonly repeats: number;
}

export const LIARS: readonly Liar[] = [
  { name: "one of two equal owners", owners: OWNERS.equal, liar: "A", repeats: 2 },
  { name: "the larger of two owners", owners: OWNERS.unequal, liar: "A", repeats: 1 },
  { name: "the smaller of two owners", owners: OWNERS.unequal, liar: "B", repeats: 4 },
  { name: "one of four owners", owners: OWNERS.four, liar: "A", repeats: 3 },
];

export const MOST_LYING_RUNS = MOST_RUNS / Math.max(...LIARS.map(({ repeats }) => repeats));

export interface ExperimentSite {
  /** The file's name, and the flags that it is read with. */
  readonly site: string;
  /** A digest of the floor, so that the rows of a file that has been edited are kept apart. */
  readonly floorId: string;
  readonly floor: BuiltFloor;
  readonly fleets: readonly number[];
  /** The site's own number of seeds, instead of the folder's. */
  readonly runs?: number;
  /** The seeds for each lie. By default no owner lies. */
  readonly lyingRuns?: number;
}

/** A fleet that keeps the floor busy, and half of it. With a vehicles file, it is that fleet. */
export function defaultFleets(floor: BuiltFloor): number[] {
  const { length: listed } = listedVehicles(floor);
  if (listed > 0) return [listed];
  const wanted = Math.min(MOST_BY_DEFAULT, Math.max(2, Math.round(floor.places.length / PLACES_A_ROBOT)));
  const most = Math.max(1, Math.min(wanted, allParking(floor, wanted).places.length));
  return most > 2 ? [Math.ceil(most / 2), most] : [most];
}

/** What sets one run apart from the others of its fleet and seed. */
type Variant = Pick<Task, "method" | "owners" | "liar" | "scale">;

const HONEST: readonly Variant[] = [
  ...TRAFFIC_RULES.map((method) => ({ method })),
  ...Object.values(OWNERS).flatMap((owners) => MONEY_RULES.map((method) => ({ method, owners }))),
  // These two rules ignore owners, so they are run again only where the report shows each owner's cost.
  ...FREE_RULES.map((method) => ({ method, owners: OWNERS.unequal })),
];

/** Each lie, and the honest run that it is compared with. */
const lyingOf = ({ owners, liar }: Liar): Variant[] =>
  MONEY_RULES.flatMap((method) => [
    { method, owners },
    ...SCALES.map((scale) => ({ method, owners, liar, scale })),
  ]);

/** A run may be listed twice. */
export const siteTasks = (sites: readonly ExperimentSite[], settings: Settings): Task[] =>
  sites.flatMap(({ site, floorId, fleets, runs = settings.runs ?? SITE_RUN.runs, lyingRuns = 0 }) =>
    fleets.flatMap((robots) => {
      const tasksOf = (variants: readonly Variant[], seeds: number): Task[] =>
        variants
          .filter(({ owners }) => owners === undefined || owners.split(",").length <= robots)
          .flatMap((variant) =>
            Array.from({ length: seeds }, (_, i) => ({
              experiment: "as-built",
              ...variant,
              width: NO_GRID,
              robots,
              seed: settings.seed + i,
              site,
              floorId,
            })),
          );
      const lying = LIARS.flatMap((it) => tasksOf(lyingOf(it), lyingRuns * it.repeats));
      return [...tasksOf(HONEST, runs), ...lying];
    }),
  );
