import type { Row } from "./row.js";
import { margin, mean } from "../math/statistics.js";

/** A numeric column, or a figure worked out from a row. */
export type Measure =
  | Exclude<keyof Row, "experiment" | "method" | "outcome" | "site" | "floorId" | "owners" | "liar">
  | ((row: Row) => number);

export const read = (row: Row, measure: Measure): number =>
  typeof measure === "function" ? measure(row) : (row[measure] ?? NaN);

/** Some rows, and the questions that a report asks of them. A figure with no rows behind it is `NaN`. */
export class Runs {
  constructor(readonly rows: readonly Row[]) {}

  get count(): number {
    return this.rows.length;
  }

  /** Those that ran to their end, and whose trace passed the checker. */
  get done(): Runs {
    return this.where({ outcome: "done" });
  }

  get allDone(): boolean {
    return this.count > 0 && this.done.count === this.count;
  }

  get fleets(): number[] {
    return this.distinct("robots");
  }

  get widths(): number[] {
    return this.distinct("width");
  }

  where(wanted: Partial<Row>): Runs {
    const keys = Object.keys(wanted) as (keyof Row)[];
    return this.filter((row) => keys.every((key) => row[key] === wanted[key]));
  }

  filter(test: (row: Row) => boolean): Runs {
    return new Runs(this.rows.filter(test));
  }

  values(measure: Measure): number[] {
    return this.rows.map((row) => read(row, measure)).filter(Number.isFinite);
  }

  mean(measure: Measure): number {
    return mean(this.values(measure));
  }

  margin(measure: Measure): number {
    return margin(this.values(measure));
  }

  /** A figure here and among `others`, for each set of trips that both have done. */
  paired(others: Runs, measure: Measure): [number, number][] {
    const trips = ({ width, robots, seed }: Row): string => `${width} ${robots} ${seed}`;
    const theirs = new Map(others.done.rows.map((row) => [trips(row), row]));
    return this.done.rows.flatMap((row): [number, number][] => {
      const other = theirs.get(trips(row));
      return other ? [[read(row, measure), read(other, measure)]] : [];
    });
  }

  private distinct(measure: Measure): number[] {
    return [...new Set(this.values(measure))].sort((a, b) => a - b);
  }
}
