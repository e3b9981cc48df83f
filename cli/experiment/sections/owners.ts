// What each rule costs the owners of a site as built, with their money counted.
import type { Method } from "../../../models/experiments/design.js";
import type { Measure, Runs } from "../../../models/experiments/runs.js";
import { MONEY_RULES, OWNERS } from "../../../models/experiments/sites.js";
import { excess, type Estimate } from "../../../models/math/statistics.js";
import { fixed, measured, NO_ROWS, type Content, type Finding, type Table } from "./section.js";
import { sharesOf, times, type FleetRuns } from "./site-runs.js";

/** A version 1 row has no `cost`. Those that are compared are of rules under which nobody pays. */
const COST: Measure = ({ cost, weightedDelay = NaN }) => cost ?? weightedDelay;

/** One fleet, as it is split among owners. */
interface Split extends FleetRuns {
  readonly owners: string;
}

const splitsOf = (fleets: readonly FleetRuns[], lists: readonly string[]): Split[] =>
  fleets.flatMap((fleet) =>
    lists.filter((owners) => fleet.runs.where({ owners }).count > 0).map((owners) => ({ ...fleet, owners })),
  );

const honest = (runs: Runs, method: Method, owners?: string): Runs =>
  runs.where({ method, owners, liar: undefined });

/** Against a rule that reads no owner, seed by seed. */
const against = (
  { runs, owners }: Pick<Split, "runs"> & Partial<Split>,
  method: Method,
  baseline: Method,
  measure: Measure = COST,
): Estimate => excess(honest(runs, method, owners).paired(honest(runs, baseline), measure));

function tradeFinding(splits: readonly Split[], baseline: Method): Finding {
  const question = `What does \`trade\` cost two owners, as a share of \`${baseline}\`?`;
  const results = splits
    .map((split) => ({ ...split, ...against(split, "trade", baseline) }))
    .filter(({ value }) => Number.isFinite(value))
    .sort((a, b) => a.value - b.value);
  if (results.length === 0) return measured(question, NO_ROWS.ours, false);
  const [least, most] = [results[0], results[results.length - 1]];
  const highest = `\`${most.name}\` with ${sharesOf(most.owners, most.robots)} robots`;
  const span = `From ${fixed(1 + least.value, 2)} to ${fixed(1 + most.value, 2)}, over every fleet and both splits (${results.length} in all).`;
  const answer =
    results.length > 1
      ? `${span} The highest is on ${highest} (${times(most)}).`
      : `On ${highest}, ${times(most)}.`;
  return measured(question, answer, results.length === splits.length);
}

const costTable = (splits: readonly Split[]): Table => ({
  caption:
    "The cost of all owners together, as a share of that under `first-come`. Under `trade` no money leaves the owners, so their cost is their weighted delay.",
  head: ["site", "robots by owner", "`fewest-steps`", "`auction`, delay alone", "`auction`", "`trade`"],
  body: splits.map((split) => [
    `\`${split.name}\``,
    sharesOf(split.owners, split.robots),
    times(against({ runs: split.runs }, "fewest-steps", "first-come")),
    times(against(split, "auction", "first-come", "weightedDelay")),
    ...MONEY_RULES.map((method) => times(against(split, method, "first-come"))),
  ]),
});

function eachOwnerTable(splits: readonly Split[]): Table {
  const rules = ["fewest-steps", ...MONEY_RULES] as const;
  const sizes = [
    ["larger", "costA"],
    ["smaller", "costB"],
  ] as const;
  return {
    caption: "At 5 to 1, each owner's cost as a share of its own under `first-come`.",
    head: ["site", "robots by owner", "owner", ...rules.map((method) => `\`${method}\``)],
    body: splits.flatMap(({ name, owners, robots, runs }) =>
      sizes.map(([size, cost]) => [
        `\`${name}\``,
        sharesOf(owners, robots),
        size,
        ...rules.map((method) =>
          times(excess(honest(runs, method, owners).paired(honest(runs, "first-come", owners), cost))),
        ),
      ]),
    ),
  };
}

export function ownersContent(fleets: readonly FleetRuns[]): Content {
  const ofTwo = splitsOf(fleets, [OWNERS.equal, OWNERS.unequal]);
  const tables = [
    costTable(splitsOf(fleets, Object.values(OWNERS))),
    eachOwnerTable(splitsOf(fleets, [OWNERS.unequal])),
  ];
  return {
    method:
      "The robots are also dealt in turn to two equal owners, to two at 5 to 1, and to four, where there are enough of them. An owner's cost is its weighted delay plus what it paid less what it got, for each job done. `trade` has the default price.",
    findings: [tradeFinding(ofTwo, "first-come"), tradeFinding(ofTwo, "fewest-steps")],
    plots: [],
    tables: tables.filter(({ body }) => body.length > 0),
  };
}
