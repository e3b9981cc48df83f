// The result of `size` as one page, which needs no other file and runs no script.
import { basename } from "node:path";
import { describeSpacing } from "../../models/as-built/floor/floor.js";
import { withoutRemark } from "../../models/layouts/graph/notes.js";
import { clipped, visible } from "../../models/io/warn.js";
import type { FleetFigures } from "../../models/sizing/fleet-figures.js";
import { escaped, STYLE } from "../experiment/page.js";
import { drawPlot, type Line, type Plot, type Point } from "../experiment/sections/plot.js";
import type { Table } from "../experiment/sections/section.js";
import { VERSION } from "../shared/version.js";
import { floorPicture } from "./floor-picture.js";
import { answerText, factsOf, methodText, rate, stretchText, tablesOf, type SizingReport } from "./report.js";

const OWN_STYLE = `
body { overflow-wrap: anywhere }
h1 { font-size: 1.7rem; line-height: 1.25 }
th, td { overflow-wrap: normal }
.answer { border-left: 6px solid #15803d; background: #f3faf5; padding: 0.6rem 1rem; margin: 1rem 0 }
.answer.none { border-color: #c2410c; background: #fff6ef }
.answer h2 { margin: 0; border: 0; font-size: 1.35rem; line-height: 1.3 }
.answer p { margin: 0; color: #555 }
dl { display: grid; grid-template-columns: 9rem 1fr; gap: 0.3rem 1rem; margin: 0.8rem 0 0.2rem }
dt { font-weight: 600 }
dt::first-letter, .answer h2::first-letter { text-transform: uppercase }
dd { margin: 0 }
.plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)); gap: 0 2rem }
.floor svg { width: 100%; min-width: 50rem; height: auto }
@media (max-width: 40rem) { dl { display: block } dd { margin-bottom: 0.5rem } }
@media print { .floor svg { min-width: 0 } figure, .answer { break-inside: avoid } }`;

const NOT_MODELLED = [
  "Vehicles take no time to speed up, brake or turn.",
  "Vehicles never charge or break down, so add vehicles for both.",
  "People, manual trucks, doors and waits for a lift never hold a vehicle up.",
  "Requests come at random, at a steady mean rate. Size a site for its peak hour.",
  "A vehicle carries one load at a time, a station always has the load or room for it, and picks and drops take fixed times.",
  "Orders and reports between the fleet manager and the vehicles take no time.",
];

const text = (raw: string): string => escaped(visible(raw));
const tag = (name: string, raw: string): string => `<${name}>${text(raw)}</${name}>`;
const items = (name: "ul" | "ol", all: readonly string[]): string =>
  `<${name}>${all.map((it) => tag("li", it)).join("\n")}</${name}>`;

function tableHtml({ caption, head, body }: Table): string {
  const row = (cells: readonly string[], name: string): string =>
    `<tr>${cells.map((cell) => tag(name, cell)).join("")}</tr>`;
  return `${tag("p", caption)}<figure><table>${[row(head, "th"), ...body.map((it) => row(it, "td"))].join("\n")}</table></figure>`;
}

function plotsOf({ layouts, demandPerHour }: SizingReport): Plot[] {
  const linesOf = (pointOf: (fleet: FleetFigures) => Pick<Point, "y" | "margin">): Line[] =>
    layouts.flatMap(({ layout, rules, fleets }) =>
      rules.map(({ traffic }) => ({
        name: visible(clipped(layout, 40) + (rules.length > 1 ? `, ${clipped(traffic, 20)}` : "")),
        points: fleets
          .filter((it) => it.traffic === traffic)
          .map((it) => ({ x: it.vehicles, failed: it.failedRuns > 0, ...pointOf(it) })),
      })),
    );
  const sizes = [...new Set(layouts.flatMap(({ fleets }) => fleets.map(({ vehicles }) => vehicles)))].sort(
    (a, b) => a - b,
  );
  const demand = {
    name: "the demand",
    colour: 5,
    dashed: true,
    points: sizes.map((x) => ({ x, y: demandPerHour })),
  };
  const done = linesOf((it) => ({ y: it.donePerHour ?? NaN, margin: it.donePerHourMargin ?? NaN }));
  // An interval may reach below 0, which a logarithmic axis cannot show.
  const leads = linesOf((it) => ({ y: it.meanLeadSeconds ?? NaN }));
  const times = leads.flatMap(({ points }) => points.map(({ y }) => y)).filter((y) => y > 0);
  const common = { x: "vehicles", fleetTicks: sizes.length <= 20, narrow: true };
  return [
    { ...common, name: "done", title: "Transports done", y: "an hour", lines: [...done, demand] },
    {
      ...common,
      name: "lead",
      title: "Mean lead time",
      y: "seconds from request to drop",
      logY: Math.max(...times) > 10 * Math.min(...times),
      lines: leads,
    },
  ];
}

/** The page may be sent on, so it leaves out the folders of files where their names tell them apart. */
function withShortNames(report: SizingReport): SizingReport {
  const { layouts } = report;
  const isClear = new Set(layouts.map(({ layout }) => basename(layout))).size === layouts.length;
  return {
    ...report,
    demand: basename(report.demand),
    layouts: layouts.map((it) => (isClear ? { ...it, layout: basename(it.layout) } : it)),
  };
}

export function sizingPage(given: SizingReport): string {
  const report = withShortNames(given);
  const { layouts, sites, demand, demandPerHour } = report;
  const title = `How many vehicles for ${rate(demandPerHour)} transports an hour?`;
  const named = (layout: string): string => (layouts.length > 1 ? tag("h3", layout) : "");
  const answers = layouts.map((sizing, i) => {
    const facts = factsOf(report, i).map(([label, fact]) => tag("dt", label) + tag("dd", fact));
    return `<section class="answer${sizing.vehicles === null ? " none" : ""}">${tag("p", sizing.layout)}${tag("h2", answerText(sizing))}<dl>${facts.join("\n")}</dl></section>`;
  });
  const floors = layouts.map((sizing, i) => {
    const { usualSpeed = 1 } = sites[i].floor;
    const vehicles = `Vehicles drive at ${usualSpeed} m/s, unless they or the track have a speed of their own. They keep ${describeSpacing(sites[i].floor)}.`;
    return `${named(sizing.layout)}<figure class="floor">${floorPicture(sites[i], sizing)}</figure>${items("ol", sizing.stretches.map(stretchText))}${tag("p", vehicles)}`;
  });
  const hasHandling = layouts[0].bound.handling > 0;
  const leftOut = [
    ...(hasHandling ? [] : ["Picks and drops take no time, as the demand gives none."]),
    ...NOT_MODELLED,
    ...layouts.flatMap(({ layout }, i) => {
      const dropped = sites[i].notes.filter(({ kind }) => kind === "not modelled").map(withoutRemark);
      return dropped.length > 0 ? `Of ${layout}, these are left out: ${dropped.join("; ")}.` : [];
    }),
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${tag("title", title)}
<style>${STYLE}${OWN_STYLE}</style>
${tag("h1", title)}
${answers.join("\n")}
<h2>The fleets compared</h2>
${tag("p", methodText(report))}
<div class="plots">${plotsOf(report)
    .map((plot) => `<figure>${drawPlot(plot)}</figure>`)
    .join("")}</div>
${layouts.map(({ layout }, i) => named(layout) + tablesOf(report, i).map(tableHtml).join("\n")).join("\n")}
<h2>The floor and its bottlenecks</h2>
${floors.join("\n")}
<h2>What is not modelled</h2>
${items("ul", leftOut)}
${tag("p", `Simulated by sparcas ${VERSION}, with the flows of ${demand}.`)}
</html>
`;
}
