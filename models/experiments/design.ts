// Which runs each experiment is made of.

import { InputError, requireSeconds, requireWhole } from "../io/input-error.js";

/** Those on the paper's grid. */
export const EXPERIMENTS = [
  "scalability",
  "baselines",
  "classes",
  "arrivals",
  "payments",
  "congestion",
] as const;
export type GridExperiment = (typeof EXPERIMENTS)[number];
export const ALL_EXPERIMENTS = [...EXPERIMENTS, "as-built"] as const;
export type Experiment = (typeof ALL_EXPERIMENTS)[number];

export const METHODS = [
  "paper",
  "sparcas",
  "first-come",
  "m-star",
  "inflated-m-star",
  "plain-m-star",
  "prioritized",
  "auction",
  "fewest-steps",
  "trade",
  "route-lock",
  "none",
  // The `auction` rows of a version 1 journal, whose jobs held up to three auctions in turn. No run is made with it.
  "auction-v1",
] as const;
export type Method = (typeof METHODS)[number];

/** All that decides a folder's rows. `null` leaves the choice to each experiment. */
export interface Settings {
  /** For each point, with the seeds from `seed` up. */
  readonly runs: number | null;
  readonly seed: number;
  /** The caps on one run of a baseline, in seconds and megabytes. */
  readonly timeout: number;
  readonly memory: number;
  readonly robots: readonly number[] | null;
  readonly grid: readonly number[] | null;
}

export const DEFAULT: Settings = { runs: null, seed: 1, timeout: 3, memory: 1024, robots: null, grid: null };
export const FULL: Settings = { ...DEFAULT, runs: 20, timeout: 1200, memory: 4096 };

/** One run. Runs with the same width, fleet and seed have the same trips. */
export interface Task {
  readonly experiment: Experiment;
  readonly method: Method;
  readonly width: number;
  readonly robots: number;
  readonly seed: number;
  /** As built, these two take the place of the width. */
  readonly site?: string;
  readonly floorId?: string;
  /** As built, the owners of the robots in turn, as `--owners` takes them. By default each robot is its own. */
  readonly owners?: string;
  /** The owner that multiplies its weights by `scale`. */
  readonly liar?: string;
  readonly scale?: number;
}

export function keyOf(task: Task): string {
  const { experiment, method, width, robots, seed, site, floorId, owners, liar, scale } = task;
  const floor = site === undefined ? [width] : [site, floorId];
  return [experiment, method, ...floor, robots, seed, owners, liar, scale]
    .filter((part) => part !== undefined)
    .join(" ");
}

export const CONGESTION_STEPS = 1000;
/** Plain M* is there to find its limit, and each run far past that would only use up its time-out. */
export const MOST_FOR_PLAIN = 100;

interface Design {
  readonly methods: readonly Method[];
  readonly widths: readonly number[];
  readonly fleets: (width: number) => readonly number[];
  readonly runs: number;
}

const COMPARED = ["paper", "sparcas", "m-star", "inflated-m-star", "prioritized"] as const;

// The paper gives its fleet sizes only for the payments. Elsewhere these are ours, within its range where it has one.
const DESIGNS: Readonly<Record<GridExperiment, Design>> = {
  scalability: {
    methods: ["sparcas"],
    widths: [100, 198, 401, 499],
    fleets: () => [10, 50, 100, 200, 350, 500],
    runs: 5,
  },
  baselines: {
    methods: [...COMPARED, "plain-m-star"],
    widths: [100],
    fleets: () => [10, 20, 30, 40, 50, 75, 100, 150, 200, 300, 400, 500],
    runs: 5,
  },
  classes: {
    methods: ["paper", "sparcas", "first-come"],
    widths: [100],
    fleets: () => [50, 100, 200, 300, 400, 500, 1000, 1500],
    runs: 20,
  },
  arrivals: {
    methods: COMPARED,
    widths: [100, 198],
    fleets: () => [10, 20, 50, 100, 200, 300, 500],
    runs: 5,
  },
  payments: {
    methods: ["paper", "sparcas"],
    widths: [100],
    fleets: () => [10, 20, 30, 40, 50, 75, 200, 500],
    runs: 20,
  },
  congestion: {
    methods: ["paper", "sparcas"],
    widths: [16, 100],
    fleets: (width) =>
      width < 50 ? [10, 20, 30, 40, 50, 75, 100, 200] : [250, 500, 750, 1000, 1500, 2000, 3000],
    runs: 5,
  },
};

/** The widths on which the paper makes an experiment's claims. */
export const widthsOf = (experiment: GridExperiment): readonly number[] => DESIGNS[experiment].widths;

export const MOST_RUNS = 1000;

export function checkSettings({ runs, seed, timeout, memory, robots, grid: widths }: Settings): void {
  requireWhole("--runs", runs ?? 1, 1, MOST_RUNS);
  requireWhole("--seed", seed, 0, 2 ** 32 - MOST_RUNS);
  requireSeconds("--timeout", timeout);
  requireWhole("--memory", memory, 1, 8192);
  for (const fleet of robots ?? []) requireWhole("--robots", fleet, 1, 10_000);
  if ((robots?.length ?? 1) * (widths?.length ?? 1) > 200)
    throw new InputError("--robots and --grid: expected at most 200 points in all");
  for (const width of widths ?? []) {
    requireWhole("--grid", width, 9, 1003);
    const below = width - ((width - 2) % 7);
    if (below !== width)
      throw new InputError(`--grid: expected 7k+2, such as ${below} or ${below + 7}, got ${width}`);
  }
}

export function tasksOf(experiment: GridExperiment, settings: Settings): Task[] {
  const { methods, widths, fleets, runs } = DESIGNS[experiment];
  const seeds = Array.from({ length: settings.runs ?? runs }, (_, i) => settings.seed + i);
  // Seeds are innermost, so that shards, which take every Nth run, get like shares of the slow points.
  return (settings.grid ?? widths).flatMap((width) =>
    (settings.robots ?? fleets(width)).flatMap((robots) =>
      methods
        .filter((method) => method !== "plain-m-star" || robots <= MOST_FOR_PLAIN)
        .flatMap((method) => seeds.map((seed) => ({ experiment, method, width, robots, seed }))),
    ),
  );
}
