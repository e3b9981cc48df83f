// Differences between two trials. The same seed gives the same requests, so runs are compared in pairs.
import { margin, mean } from "../math/statistics.js";
import { finite, type Trial } from "./fleet-figures.js";
import { isFinished, type FinishedRun } from "./run.js";

/** A mean over the seeds, with half its 95% confidence interval. */
export interface Difference {
  readonly value: number | null;
  readonly margin: number | null;
}

/** What a layout changes for one fleet, against the first layout. */
export interface Change {
  readonly vehicles: number;
  readonly traffic: string;
  readonly donePerHour: Difference;
  readonly meanLeadSeconds: Difference;
  readonly waiting: Difference;
}

/** What an owner saves on each transport against `first-come`. Its cost is weighted delay plus what it paid less what it got. */
export interface Gain {
  readonly vehicles: number;
  readonly traffic: string;
  readonly owner: string;
  readonly cost: Difference;
  readonly meanLeadSeconds: Difference;
}

type Measure = (run: FinishedRun) => number | null | undefined;

function difference(first: Trial, second: Trial, measure: Measure): Difference {
  const differences = first.runs
    .map((run, seed) => {
      const other = second.runs[seed];
      return isFinished(run) && isFinished(other) ? (measure(run) ?? NaN) - (measure(other) ?? NaN) : NaN;
    })
    .filter(Number.isFinite);
  return { value: finite(mean(differences)), margin: finite(margin(differences)) };
}

export const changeOf = (trial: Trial, base: Trial): Change => ({
  vehicles: trial.vehicles,
  traffic: trial.traffic,
  donePerHour: difference(trial, base, ({ transports }) => transports.donePerHour),
  meanLeadSeconds: difference(trial, base, ({ transports }) => transports.meanLeadSeconds),
  waiting: difference(trial, base, ({ transports }) => transports.waiting),
});

export const gainsOf = (trial: Trial, firstCome: Trial): Gain[] =>
  (trial.runs.find(isFinished)?.owners ?? []).map(({ owner }) => ({
    vehicles: trial.vehicles,
    traffic: trial.traffic,
    owner,
    cost: difference(firstCome, trial, ({ owners }) => owners?.find((it) => it.owner === owner)?.cost),
    meanLeadSeconds: difference(
      firstCome,
      trial,
      ({ transports }) => transports.owners?.find((it) => it.owner === owner)?.meanLeadSeconds,
    ),
  }));
