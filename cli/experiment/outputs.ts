import { join } from "node:path";
import { stringify } from "csv-stringify/sync";
import { columnsOf, type Row } from "../../models/experiments/row.js";
import { writeWhole } from "../shared/files.js";
import { html, markdown } from "./page.js";
import { drawPlot } from "./sections/plot.js";
import type { Report } from "./report.js";

export const OUTPUTS = ["runs.csv", "index.html", "report.md", "plots"];

/**
 * Every row names its format, so that it stays plain CSV, and says so still when files are joined. Version 2 changed
 * only the rows of sites.
 */
const csv = (rows: readonly Row[]): string =>
  stringify(
    rows.map((row) => ({ format: "sparcas-runs", version: row.site === undefined ? 1 : 2, ...row })),
    {
      header: true,
      escape_formulas: true,
      columns: ["format", "version", ...columnsOf(rows)],
      cast: { number: (value) => String(Number(value.toFixed(6))) },
    },
  );

export function writeOutputs(out: string, report: Report): void {
  const save = (name: string, text: string): void => writeWhole(join(out, name), [], (write) => write(text));
  save("runs.csv", csv(report.rows));
  const drawings = new Map(
    report.sections.flatMap(({ plots }) => plots).map((plot) => [plot.name, drawPlot(plot)]),
  );
  for (const [name, svg] of drawings) save(`plots/${name}.svg`, svg);
  save("report.md", markdown(report));
  save("index.html", html(report, drawings));
}
