import { join } from "node:path";
import type { Experiment } from "../../models/experiments/design.js";
import { indent, table, visible } from "../shared/table.js";
import { tally, type Report } from "./report.js";
import type { Finding } from "./sections/section.js";
import { floorKindOf, floorsText } from "./sections/site-runs.js";

const sitesIn = (rows: Report["rows"]): string[] => [...new Set(rows.flatMap(({ site }) => site ?? []))];

const comparedRows = ({ question, paper, ours, verdict, why }: Finding): string[][] => [
  [verdict, question],
  ...(verdict === "ours only" ? [] : [["", `Paper: ${paper}`]]),
  ["", `Here: ${ours}`],
  ...(why ? [["", `Why: ${why}`]] : []),
];

const measuredRows = ({ question, ours, verdict }: Finding): string[][] => [
  ["question", question],
  [verdict === "open" ? "so far" : "measured", ours],
];

export function reportText(report: Report, asked: readonly Experiment[], out: string): string {
  const { sections } = report;
  const sites = sitesIn(report.rows);
  const parts = sections
    .filter(({ name }) => asked.includes(name))
    .map((section) => {
      const head = `${section.name}: ${tally(section)}`;
      const isAsBuilt = section.name === "as-built";
      const rows = section.findings.flatMap(isAsBuilt ? measuredRows : comparedRows);
      if (isAsBuilt && sites.length > 0) rows.unshift(["floor", floorsText(sites)]);
      const plain = rows.map((row) => row.map((text) => text.replaceAll("`", "")));
      return rows.length === 0 ? head : `${head}\n${indent(table(plain, { widths: [9, 67] }))}`;
    });
  return `${parts.join("\n\n")}\n\npage  ${visible(join(out, "index.html"))}\nrows  ${visible(join(out, "runs.csv"))}`;
}

export const reportJson = ({ settings, machines, rows, missing, sections }: Report, out: string): object => ({
  format: "sparcas-experiment",
  version: 1,
  out,
  settings,
  machines,
  rows: rows.length,
  missing,
  sites: sitesIn(rows).map((site) => ({ site, floor: floorKindOf(site) })),
  experiments: sections.map(({ name, runs, findings }) => ({ name, runs, findings })),
});
