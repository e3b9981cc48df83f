import * as Schema from "effect/Schema";
import { ALL_EXPERIMENTS, METHODS } from "./design.js";

const Measured = Schema.optional(Schema.Finite);

const AS_BUILT = {
  site: Schema.optional(Schema.String),
  floorId: Schema.optional(Schema.String),
  stations: Measured,
  weightedDelay: Measured,
  longestDelay: Measured,
  economyDelay: Measured,
  regularDelay: Measured,
  premiumDelay: Measured,
  owners: Schema.optional(Schema.String),
  liar: Schema.optional(Schema.String),
  scale: Measured,
  cost: Measured,
  arrivedA: Measured,
  costA: Measured,
  undoneA: Measured,
  arrivedB: Measured,
  costB: Measured,
  undoneB: Measured,
};

/** What one run gave. The manual's page on the experiments defines each column. Money is in whole units. */
export const Row = Schema.Struct({
  experiment: Schema.Literals(ALL_EXPERIMENTS),
  method: Schema.Literals(METHODS),
  width: Schema.Int,
  robots: Schema.Int,
  seed: Schema.Int,
  outcome: Schema.Literals(["done", "gridlock", "time-cap", "memory-cap", "no-order", "rejected"]),
  arrived: Measured,
  makespan: Measured,
  meanTravel: Measured,
  meanShortest: Measured,
  throughput: Measured,
  wallMs: Measured,
  routesMs: Measured,
  auctionsMs: Measured,
  longestRouteMs: Measured,
  miniSlotMs: Measured,
  meanValue: Measured,
  meanPayment: Measured,
  neverPaid: Measured,
  negativePayoffs: Measured,
  losingSteps: Measured,
  negativePayments: Measured,
  weightedWait: Measured,
  weightedRoadWait: Measured,
  economyWait: Measured,
  regularWait: Measured,
  premiumWait: Measured,
  economyPayment: Measured,
  regularPayment: Measured,
  premiumPayment: Measured,
  ...AS_BUILT,
});
export type Row = typeof Row.Type;

/** The columns of the runs on sites are there only with such runs. */
export const columnsOf = (rows: readonly Row[]): string[] => {
  const hasSites = rows.some(({ site }) => site !== undefined);
  return Object.keys(Row.fields).filter((key) => hasSites || !(key in AS_BUILT));
};

/** The paper's count of time: the slowest robot's route, and a mini-slot for the auctions of every step. */
export const paperWayMs = ({ longestRouteMs = NaN, makespan = NaN, miniSlotMs = NaN }: Row): number =>
  longestRouteMs + makespan * miniSlotMs;
