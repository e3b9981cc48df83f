// What the page is made of, and how its figures are written. In text, `backticks` mark code.
import { figure } from "../../../models/io/figure.js";
import type { Method, Settings } from "../../../models/experiments/design.js";
import { read, type Measure, type Runs } from "../../../models/experiments/runs.js";
import type { Line, Plot } from "./plot.js";

export interface Finding {
  readonly question: string;
  /** What the paper states, in our words. It is empty for sites as built, which the paper does not study. */
  readonly paper: string;
  /** Worked out from the rows, as the verdict is. */
  readonly ours: string;
  /** `open`: these rows cannot tell. `ours only`: the paper states nothing to compare with. */
  readonly verdict: "agrees" | "disagrees" | "open" | "ours only";
  /** For a disagreement. */
  readonly why?: string;
}

export type Answer = Pick<Finding, "ours" | "verdict" | "why">;

export interface Table {
  readonly caption: string;
  readonly head: readonly string[];
  readonly body: readonly (readonly string[])[];
}

export interface Content {
  /** How the runs were made. It states no result. An empty line starts a new paragraph. */
  readonly method: string;
  readonly findings: readonly Finding[];
  readonly plots: readonly Plot[];
  readonly tables: readonly Table[];
}

/** Writes an experiment's part of the page, from at least one row. */
export type Writer = (runs: Runs, settings: Settings) => Content;

export const NAMES: Readonly<Record<Method, string>> = {
  paper: "`paper`",
  sparcas: "`sparcas`",
  "first-come": "first come",
  "m-star": "M*",
  "inflated-m-star": "inflated M*",
  "plain-m-star": "plain M*",
  prioritized: "prioritized",
  auction: "auction",
  "fewest-steps": "fewest steps",
  trade: "trade",
  "route-lock": "route lock",
  none: "none",
  "auction-v1": "auctions in turn",
};

export const MECHANISMS = ["paper", "sparcas"] as const;
export const NO_ROWS = { ours: "The rows do not hold the runs that this needs.", verdict: "open" } as const;

/** A finding on sites as built. It is a measurement, with nothing to agree or disagree with. */
export const measured = (question: string, ours: string, isComplete = true): Finding => ({
  question,
  paper: "",
  ours,
  verdict: isComplete ? "ours only" : "open",
});

export const fixed = (value: number, decimals = 0): string =>
  figure(Number.isFinite(value) ? Number(value.toFixed(decimals)) + 0 : null, decimals);
export const percent = (share: number, decimals = 1): string =>
  Number.isFinite(share) ? `${fixed(100 * share, decimals)}%` : "-";
export const signed = (share: number): string => (share >= 0 ? "+" : "") + percent(share);
export const digits = (value: number): string =>
  Number.isFinite(value) ? value.toLocaleString("en-US", { maximumSignificantDigits: 3 }) : "-";
export const withMargin = (value: number, margin: number, write: (value: number) => string): string =>
  write(value) + (Number.isFinite(value + margin) ? ` ± ${write(margin)}` : "");
export const list = (items: readonly string[]): string => new Intl.ListFormat("en-GB").format(items);
export const fleetList = (fleets: readonly number[]): string =>
  `${list(fleets.map((it) => fixed(it)))} ${String(fleets) === "1" ? "robot" : "robots"}`;
export const square = (width: number): string => `${width}x${width}`;
export const doneOf = (runs: Runs): string => `${runs.done.count} of ${runs.count}`;

/** A column of money in the paper's unit, which is a million of ours. */
export const money =
  (measure: Measure): Measure =>
  (row) =>
    read(row, measure) / 1e6;

/** A figure over the runs that were done, with their count if some were not. */
export const overDone = (runs: Runs, write: (done: Runs) => string): string =>
  runs.count === 0
    ? "not run"
    : runs.allDone
      ? write(runs)
      : `${runs.done.count > 0 ? write(runs.done) : "-"} [${doneOf(runs)}]`;

/** A mean time over all runs. As in the paper, one that failed counts with the time that it had used. */
export const meanTime = (runs: Runs, measure: Measure): string =>
  runs.count === 0 || runs.allDone
    ? overDone(runs, () => digits(runs.mean(measure)))
    : `≥ ${digits(runs.mean(measure))} [${doneOf(runs)}]`;

export type Column = readonly [head: string, cell: (point: Runs) => string];

export const column = (head: string, method: Method, cell: (own: Runs) => string): Column => [
  head,
  (point) => cell(point.where({ method })),
];

/** A column for each mechanism, with its name after `head`. */
export const byMechanism = (head: string, cell: (own: Runs) => string): Column[] =>
  MECHANISMS.map((method) =>
    column(head + NAMES[method], method, (own) => (own.count > 0 ? cell(own) : "not run")),
  );

export const meanOf =
  (measure: Measure, decimals: number) =>
  (runs: Runs): string =>
    withMargin(runs.mean(measure), runs.margin(measure), (it) => fixed(it, decimals));

/** A table with a row for each width and fleet. */
export function byFleet(caption: string, runs: Runs, columns: readonly Column[]): Table {
  const { widths } = runs;
  const skipped = widths.length > 1 ? 0 : 1;
  const body = widths.flatMap((width) =>
    runs.where({ width }).fleets.map((robots) => {
      const point = runs.where({ width, robots });
      return [String(width), fixed(robots), ...columns.map(([, cell]) => cell(point))].slice(skipped);
    }),
  );
  return { caption, head: ["width", "robots", ...columns.map(([head]) => head)].slice(skipped), body };
}

/** A line through each fleet's mean over its done runs, or over all of them with `countFailed`. */
export function line(
  name: string,
  runs: Runs,
  measure: Measure,
  { countFailed = false, scatter = false } = {},
): Line {
  const points = runs.fleets.map((robots) => {
    const point = runs.where({ robots });
    const counted = countFailed ? point : point.done;
    const spread = scatter ? { runs: counted.values(measure) } : { margin: counted.margin(measure) };
    return { x: robots, y: counted.mean(measure), failed: !point.allDone, ...spread };
  });
  return { name: name.replaceAll("`", ""), points };
}

/** A line through the share of each fleet's runs that had some outcome. */
export const shareLine = (name: string, runs: Runs, outcome: "done" | "gridlock"): Line => ({
  name: name.replaceAll("`", ""),
  points: runs.fleets.map((x) => ({
    x,
    y: (100 * runs.where({ robots: x, outcome }).count) / runs.where({ robots: x }).count,
  })),
});
