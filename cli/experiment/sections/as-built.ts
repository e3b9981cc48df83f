import type { TrafficRule } from "../../../models/as-built/simulation/setup.js";
import type { Measure, Runs } from "../../../models/experiments/runs.js";
import { SITE_RUN } from "../../../models/experiments/sites.js";
import { excess, type Estimate } from "../../../models/math/statistics.js";
import { lyingContent } from "./lying.js";
import { ownersContent } from "./owners.js";
import type { Plot } from "./plot.js";
import {
  fixed,
  fleetList,
  line,
  list,
  meanOf,
  measured,
  money,
  NO_ROWS,
  overDone,
  percent,
  withMargin,
} from "./section.js";
import type { Content, Finding, Table, Writer } from "./section.js";
import { fleetsOf, floorsText, sitesOf, times, type SiteRuns } from "./site-runs.js";

const TIMED = ["auction", "trade", "fewest-steps", "first-come"] as const;
const RULES = [...TIMED, "route-lock", "none"] as const;
const DELAY = money("weightedDelay");

/** The auction against another rule, seed by seed. */
const against = (point: Runs, method: TrafficRule, measure: Measure): Estimate =>
  excess(point.where({ method: "auction" }).paired(point.where({ method }), measure));

const below = ({ value, margin }: Estimate): string =>
  `${withMargin(Math.abs(value), margin, (it) => percent(it, 0))} ${value > 0 ? "above" : "below"}`;

/** The auction beside one other rule. */
interface Comparison {
  readonly question: string;
  readonly estimate: (point: Runs) => Estimate;
  readonly text: (estimate: Estimate) => string;
}

const COMPARISONS: readonly Comparison[] = [
  {
    question: "How many jobs does the auction do, against `route-lock`?",
    estimate: (point) => against(point, "route-lock", "arrived"),
    text: (it) => `${times(it)} times as many`,
  },
  {
    question: "How many jobs does the auction do, against `first-come`?",
    estimate: (point) => against(point, "first-come", "arrived"),
    text: (it) => `${times(it)} times as many`,
  },
  {
    question: "Where is the auction's weighted delay, against `first-come`?",
    estimate: (point) => against(point, "first-come", DELAY),
    text: below,
  },
  {
    question: "Where is it against `fewest-steps`, which picks among the same offers with no bids?",
    estimate: (point) => against(point, "fewest-steps", DELAY),
    text: below,
  },
];

/** Each site is compared with its largest fleet. */
function comparisonFinding(sites: readonly SiteRuns[], { question, estimate, text }: Comparison): Finding {
  const sentences = sites.flatMap(({ name, runs }) => {
    const robots = Math.max(...runs.fleets);
    const result = estimate(runs.where({ robots }));
    return Number.isFinite(result.value)
      ? `On \`${name}\` with ${fleetList([robots])}, ${text(result)}.`
      : [];
  });
  if (sentences.length === 0) return measured(question, NO_ROWS.ours, false);
  return measured(question, sentences.join(" "), sentences.length === sites.length);
}

function safetyFinding(runs: Runs): Finding {
  const [ordered, free] = [runs.filter(({ method }) => method !== "none"), runs.where({ method: "none" })];
  const question = "Do robots collide or lock?";
  if (ordered.count === 0) return measured(question, NO_ROWS.ours, false);
  const locked = free.where({ outcome: "gridlock" });
  const when = locked.count > 0 ? `, on average at step ${fixed(locked.mean("makespan"))}` : "";
  return measured(
    question,
    `Under the rules with a passing order, ${fixed(ordered.done.count)} of ${fixed(ordered.count)} runs came to their end and passed the trace checker. With \`none\`, the same jobs locked in ${locked.count} of ${free.count} runs${when}.`,
  );
}

const plotsOf = ({ name, id, runs }: SiteRuns): Plot[] => [
  {
    name: `as-built-jobs-${id}`,
    title: `Jobs done, ${name}`,
    y: `jobs in ${fixed(SITE_RUN.steps)} steps`,
    fleetTicks: true,
    lines: RULES.map((method) => line(method, runs.where({ method }), "arrived", { countFailed: true })),
  },
  {
    name: `as-built-delay-${id}`,
    title: `Weighted delay, ${name}`,
    y: "mean of weight times steps lost",
    fleetTicks: true,
    lines: TIMED.map((method) => line(method, runs.where({ method }), DELAY)),
  },
];

function tableOf(
  sites: readonly SiteRuns[],
  caption: string,
  columns: readonly (readonly [string, (point: Runs) => string])[],
): Table {
  const body = fleetsOf(sites).map(({ name, robots, runs }) => [
    `\`${name}\``,
    fixed(robots),
    ...columns.map(([, cell]) => cell(runs)),
  ]);
  return { caption, head: ["site", "robots", ...columns.map(([head]) => head)], body };
}

const byRule = (
  rules: readonly TrafficRule[],
  cell: (own: Runs) => string,
): [string, (point: Runs) => string][] =>
  rules.map((method) => [`\`${method}\``, (point) => cell(point.where({ method }))]);

/** Compares the rules where each robot is its own owner. */
function trafficContent(sites: readonly SiteRuns[]): Content {
  const classes = ["economy", "regular", "premium"] as const;
  const ofAuction =
    (measure: Measure, decimals: number) =>
    (point: Runs): string =>
      overDone(point.where({ method: "auction" }), meanOf(measure, decimals));
  return {
    method: `Robots start on parking places, and take random jobs of the ${list(classes)} classes for ${fixed(SITE_RUN.steps)} steps, with ${SITE_RUN.dwell} steps at each station. With one seed, each robot gets the same jobs under every rule. Weighted delay is the mean, over the jobs that were done, of the job's weight times the steps beyond those on an empty floor. Unless owners are named, each robot has an owner of its own. The questions compare the auction with another rule seed by seed, on each site with its largest fleet.`,
    findings: COMPARISONS.map((comparison) => comparisonFinding(sites, comparison)),
    plots: sites.flatMap(plotsOf),
    tables: [
      tableOf(sites, "Jobs done. A run that locks counts with the jobs that it had done by then.", [
        ["seeds", (point) => fixed(new Set(point.values("seed")).size)],
        ["stations", (point) => fixed(point.mean("stations"))],
        ...byRule(RULES, meanOf("arrived", 0)),
      ]),
      tableOf(
        sites,
        "Weighted delay. That of `route-lock` is left out: under it a robot may wait for most of a run, and a job that is never done does not count.",
        byRule(TIMED, (own) => overDone(own, meanOf(DELAY, 3))),
      ),
      tableOf(
        sites,
        "Under `auction`, the mean steps lost by a job of each class, and the most lost by one job of a run.",
        [
          ...classes.map((name) => [name, ofAuction(`${name}Delay`, 1)] as const),
          ["most", ofAuction("longestDelay", 0)],
        ],
      ),
    ],
  };
}

export const asBuilt: Writer = (all) => {
  const runs = all.filter(({ method }) => method !== "auction-v1");
  const sites = sitesOf(runs);
  const parts = [
    trafficContent(sites.map((site) => ({ ...site, runs: site.runs.where({ owners: undefined }) }))),
    ownersContent(fleetsOf(sites)),
    lyingContent(fleetsOf(sites)),
  ];
  const leftOut =
    runs.count < all.count
      ? `No figure uses the rows of \`auction-v1\` (${fixed(all.count - runs.count)}), which an earlier release made under another auction.`
      : "";
  return {
    method: [
      sites.length > 0 && floorsText(sites.map(({ name }) => name)),
      ...parts.map(({ method }) => method),
      leftOut,
    ]
      .filter(Boolean)
      .join("\n\n"),
    findings: [safetyFinding(runs), ...parts.flatMap(({ findings }) => findings)],
    plots: parts.flatMap(({ plots }) => plots),
    tables: parts.flatMap(({ tables }) => tables),
  };
};
