import {
  ALL_EXPERIMENTS,
  EXPERIMENTS,
  keyOf,
  METHODS,
  tasksOf,
  widthsOf,
} from "../../models/experiments/design.js";
import type { Experiment, Settings, Task } from "../../models/experiments/design.js";
import { Row } from "../../models/experiments/row.js";
import { Runs } from "../../models/experiments/runs.js";
import { LIARS, SITE_RUN, siteTasks, type ExperimentSite } from "../../models/experiments/sites.js";
import { addTo } from "../../models/math/lists.js";
import type { Records } from "./journal.js";
import { fixed, list, square, type Content, type Finding, type Writer } from "./sections/section.js";
import { arrivals } from "./sections/arrivals.js";
import { asBuilt } from "./sections/as-built.js";
import { baselines } from "./sections/baselines.js";
import { classes } from "./sections/classes.js";
import { congestion } from "./sections/congestion.js";
import { payments } from "./sections/payments.js";
import { scalability } from "./sections/scalability.js";

const WRITERS: Readonly<Record<Experiment, Writer>> = {
  scalability,
  baselines,
  classes,
  arrivals,
  payments,
  congestion,
  "as-built": asBuilt,
};

export interface Section extends Content {
  readonly name: Experiment;
  /** How many runs ended in each way, and how many are yet to be made. */
  readonly runs: Readonly<Record<Row["outcome"] | "missing", number>>;
}

export interface Report {
  readonly settings: Settings;
  readonly machines: readonly string[];
  /** In an order that does not depend on how the runs were shared out. */
  readonly rows: readonly Row[];
  readonly missing: number;
  readonly sections: readonly Section[];
}

const inOrder = (a: Row, b: Row): number =>
  ALL_EXPERIMENTS.indexOf(a.experiment) - ALL_EXPERIMENTS.indexOf(b.experiment) ||
  `${a.site} ${a.floorId}`.localeCompare(`${b.site} ${b.floorId}`, "en") ||
  a.width - b.width ||
  a.robots - b.robots ||
  (a.owners ?? "").localeCompare(b.owners ?? "", "en") ||
  (a.liar ?? "").localeCompare(b.liar ?? "", "en") ||
  (a.scale ?? 1) - (b.scale ?? 1) ||
  METHODS.indexOf(a.method) - METHODS.indexOf(b.method) ||
  a.seed - b.seed;

/** The paper is judged only on its own workspaces. */
function contentOf(name: Experiment, runs: Runs, settings: Settings): Content {
  const content = WRITERS[name](runs, settings);
  if (name === "as-built") return content;
  const own = runs.filter(({ width }) => widthsOf(name).includes(width));
  if (own.count === runs.count) return content;
  const fair = own.count > 0 ? WRITERS[name](own, settings).findings : [];
  const findings = content.findings.map((finding): Finding => {
    const { question, paper, ours, verdict } = finding;
    if (verdict !== "agrees" && verdict !== "disagrees") return finding;
    const elsewhere = `${ours} These runs are on ${list(runs.widths.map(square))}, and the paper's on ${list(widthsOf(name).map(square))}.`;
    return (
      fair.find((it) => it.question === question) ?? { question, paper, ours: elsewhere, verdict: "open" }
    );
  });
  return { ...content, findings };
}

/** The runs that an experiment is made of, each once. */
export const plannedTasks = (
  name: Experiment,
  settings: Settings,
  sites: readonly ExperimentSite[],
): Task[] =>
  name === "as-built"
    ? [...new Map(siteTasks(sites, settings).map((task) => [keyOf(task), task])).values()]
    : tasksOf(name, settings);

/** Covers the experiments that were asked for, and any other of which the folder has rows. */
export function reportOf(
  asked: readonly Experiment[],
  settings: Settings,
  records: Records,
  sites: readonly ExperimentSite[] = [],
): Report {
  const rows = [...records.rows.values()].sort(inOrder);
  const sections = ALL_EXPERIMENTS.flatMap((name): Section[] => {
    const runs = new Runs(rows).where({ experiment: name });
    if (runs.count === 0 && !asked.includes(name)) return [];
    const outcomes = Row.fields.outcome.literals.filter((it) => it !== "no-order" || name === "as-built");
    const counts = {
      ...Object.fromEntries(outcomes.map((it) => [it, runs.where({ outcome: it }).count])),
      missing: plannedTasks(name, settings, sites).filter((task) => !records.rows.has(keyOf(task))).length,
    } as Section["runs"];
    const content =
      runs.count > 0 ? contentOf(name, runs, settings) : { method: "", findings: [], plots: [], tables: [] };
    return [{ name, runs: counts, ...content }];
  });
  const missing = sections.reduce((sum, { runs }) => sum + runs.missing, 0);
  return { settings, machines: records.machines, rows, missing, sections };
}

const ENDINGS = {
  done: "done",
  gridlock: "locked",
  "time-cap": "stopped at the time cap",
  "memory-cap": "stopped at the memory cap",
  "no-order": "stopped at a job with no passing order",
  rejected: "REJECTED by the trace checker",
  missing: "not made yet, so the figures are partial",
};

export function tally({ runs }: Section): string {
  const endings = (Object.keys(ENDINGS) as (keyof typeof ENDINGS)[]).filter((ending) => runs[ending] > 0);
  return list(endings.map((ending) => `${fixed(runs[ending])} ${ENDINGS[ending]}`));
}

/** One `--site` for the fleets of a site that have the same numbers of seeds. */
function siteFlags(site: string, runs: Runs, settings: Settings): string[] {
  const seedsOf = (some: Runs): number => Math.max(0, ...some.values(({ seed }) => seed - settings.seed + 1));
  const fleets = new Map<string, number[]>();
  for (const robots of runs.fleets) {
    const honest = seedsOf(runs.where({ robots, owners: undefined }));
    const lying = Math.max(
      ...LIARS.map(({ owners, liar, repeats }) => seedsOf(runs.where({ robots, owners, liar })) / repeats),
    );
    const counts = [
      honest > 0 && honest !== (settings.runs ?? SITE_RUN.runs) ? ` --runs ${honest}` : "",
      lying > 0 ? ` --lying-runs ${Math.ceil(lying)}` : "",
    ];
    addTo(fleets, counts.join(""), robots);
  }
  return [...fleets].map(([counts, sizes]) => `--site "${site} --robots ${sizes.join()}${counts}"`);
}

/** The command that makes the same rows. */
export function commandOf({ settings, sections, rows }: Report): string {
  const flags = Object.entries(settings).flatMap(([key, value]) =>
    value === null ? [] : `--${key} ${String(value)}`,
  );
  const onGrid = sections.flatMap(({ name }) => (name === "as-built" ? [] : name));
  const sites = [...new Set(rows.flatMap(({ site }) => site ?? []))].flatMap((site) =>
    siteFlags(site, new Runs(rows).where({ site }), settings),
  );
  return [
    ...(onGrid.length === EXPERIMENTS.length ? ["all"] : onGrid).map((name) => [name, "--out DIR", ...flags]),
    ...(onGrid.length < sections.length ? [["as-built --out DIR", ...sites, ...flags]] : []),
  ]
    .map((words) => `sparcas experiment ${words.join(" ")}`)
    .join("; ");
}
