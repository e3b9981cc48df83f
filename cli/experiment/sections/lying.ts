// What an owner gains, and does to a rival, by multiplying its weights for a whole run.
import type { Measure } from "../../../models/experiments/runs.js";
import { LIARS, MONEY_RULES, SCALES, type Liar } from "../../../models/experiments/sites.js";
import { excess, jointWidening, type Estimate } from "../../../models/math/statistics.js";
import type { Plot } from "./plot.js";
import {
  fixed,
  fleetList,
  measured,
  percent,
  signed,
  type Content,
  type Finding,
  type Table,
} from "./section.js";
import { sharesOf, type FleetRuns } from "./site-runs.js";

/** The smallest gain from lying that the number of seeds must be able to detect. */
const VISIBLE = 0.03;
const PARTIES = { own: "the liar's own cost", rival: "a rival's cost" } as const;
type Party = keyof typeof PARTIES;

/** One lie's change in a cost, against the honest runs with the same seeds. */
interface Change extends Estimate {
  readonly scale: number;
  readonly seeds: number;
}

interface Curve extends Readonly<Record<Party, readonly Change[]>> {
  readonly fleet: FleetRuns;
  readonly method: (typeof MONEY_RULES)[number];
  readonly liar: Liar;
}

const trueCost =
  (owner: Liar["liar"]): Measure =>
  (row) =>
    (row[`cost${owner}`] ?? NaN) + (row[`undone${owner}`] ?? NaN);

const curvesOf = (fleet: FleetRuns): Curve[] =>
  MONEY_RULES.flatMap((method) =>
    LIARS.flatMap((liar) => {
      const runs = fleet.runs.where({ method, owners: liar.owners });
      const [lying, honest] = [runs.where({ liar: liar.liar }), runs.where({ liar: undefined })];
      if (lying.count === 0) return [];
      const changes = (owner: Liar["liar"]): Change[] =>
        SCALES.map((scale) => {
          const pairs = lying.where({ scale }).paired(honest, trueCost(owner));
          return { scale, seeds: pairs.length, ...excess(pairs) };
        });
      return { fleet, method, liar, own: changes(liar.liar), rival: changes(liar.liar === "A" ? "B" : "A") };
    }),
  );

const changeText = ({ value, margin }: Estimate): string =>
  signed(value) + (Number.isFinite(margin) ? ` ± ${percent(margin)}` : "");

/** Among many lies, some look like gains by chance. So a gain counts only if it lies outside the joint intervals. */
function findingOf(curves: readonly Curve[], method: Curve["method"]): Finding {
  const question = `Does an owner gain by multiplying its weights under \`${method}\`?`;
  const all = curves.filter((curve) => curve.method === method);
  const lies = all
    .flatMap((curve) => curve.own.map((change) => ({ ...curve, ...change })))
    .map((lie, _, { length }) => ({ ...lie, joint: lie.margin * jointWidening(length, lie.seeds) }));
  const known = lies.filter(({ joint }) => Number.isFinite(joint)).sort((a, b) => a.value - b.value);
  if (known.length === 0) return measured(question, "No lie has the ten seeds that an answer needs.", false);
  const gains = known.filter(({ value, joint }) => value + joint < 0);
  // A wide confidence interval is acceptable if it shows that the lie loses.
  const unclear = lies.length - known.filter((it) => it.margin <= VISIBLE || it.value > it.margin).length;
  const best = gains.at(0) ?? known[0];
  const sentences = [
    `Of ${lies.length} lies, ${gains.length || "none"} ${gains.length > 1 ? "gain" : "gains"} by more than chance, with the intervals widened to hold together.`,
    `The best is for ${best.liar.name} to multiply by ${best.scale}, on \`${best.fleet.name}\` with ${fleetList([best.fleet.robots])}.`,
    `That changes its cost by ${changeText(best)}, or ± ${percent(best.joint)} when widened.`,
    ...(unclear > 0
      ? [`For ${unclear} of the lies, there are too few seeds to see a gain of ${percent(VISIBLE, 0)}.`]
      : []),
  ];
  return measured(question, sentences.join(" "), gains.length > 0 || unclear === 0);
}

function plotOf(curves: readonly Curve[], party: Party): Plot {
  const [{ fleet, method }] = curves;
  return {
    name: `as-built-lying-${fleet.id}-${fleet.robots}-${method}-${party}`,
    title: `Lying under ${method}: ${PARTIES[party]}`,
    x: "what the liar multiplies its weights by",
    y: `% more than when all are honest, on ${fleet.name} with ${fleetList([fleet.robots])}`,
    logX: true,
    lines: curves.map((curve) => ({
      name: `liar: ${curve.liar.name}`,
      points: [...curve[party], { scale: 1, value: 0, margin: 0 }]
        .sort((a, b) => a.scale - b.scale)
        .map(({ scale, value, margin }) => ({ x: scale, y: 100 * value, margin: 100 * margin })),
    })),
  };
}

function tableOf(curves: readonly Curve[], party: Party): Table {
  const [{ fleet }] = curves;
  return {
    caption: `The change in ${PARTIES[party]} when the liar multiplies its weights, on \`${fleet.name}\` with ${fleetList([fleet.robots])}.`,
    head: ["rule", "who lies", "robots by owner", "seeds", ...SCALES.map((scale) => `by ${scale}`)],
    body: curves.map((curve) => [
      `\`${curve.method}\``,
      curve.liar.name,
      sharesOf(curve.liar.owners, fleet.robots),
      fixed(Math.min(...curve[party].map(({ seeds }) => seeds))),
      ...curve[party].map(changeText),
    ]),
  };
}

export function lyingContent(fleets: readonly FleetRuns[]): Content {
  const byFleet = fleets.map(curvesOf).filter(({ length }) => length > 0);
  if (byFleet.length === 0) return { method: "", findings: [], plots: [], tables: [] };
  const byRule = byFleet
    .flatMap((curves) => MONEY_RULES.map((rule) => curves.filter(({ method }) => method === rule)))
    .filter(({ length }) => length > 0);
  const parties = Object.keys(PARTIES) as Party[];
  return {
    method:
      "An owner that lies multiplies all its weights for the whole run, and is compared with the honest run of the same seed. Those costs count the true weights, and also what the jobs left undone had lost by the end.",
    findings: MONEY_RULES.map((method) => findingOf(byFleet.flat(), method)),
    plots: parties.flatMap((party) => byRule.map((curves) => plotOf(curves, party))),
    tables: byFleet.flatMap((curves) => parties.map((party) => tableOf(curves, party))),
  };
}
