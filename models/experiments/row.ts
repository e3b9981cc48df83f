import * as Schema from "effect/Schema";
import { EXPERIMENTS, METHODS } from "./design.js";

const Measured = Schema.optional(Schema.Finite);

/** What one run gave. The manual's page on the experiments defines each column. Money is in whole units. */
export const Row = Schema.Struct({
  experiment: Schema.Literals(EXPERIMENTS),
  method: Schema.Literals(METHODS),
  width: Schema.Int,
  robots: Schema.Int,
  seed: Schema.Int,
  outcome: Schema.Literals(["done", "gridlock", "time-cap", "memory-cap", "rejected"]),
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
});
export type Row = typeof Row.Type;

export const COLUMNS = Object.keys(Row.fields) as (keyof Row)[];

/** The paper's count of time: the slowest robot's route, and a mini-slot for the auctions of every step. */
export const paperWayMs = ({ longestRouteMs = NaN, makespan = NaN, miniSlotMs = NaN }: Row): number =>
  longestRouteMs + makespan * miniSlotMs;
