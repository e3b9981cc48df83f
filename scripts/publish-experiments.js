// Copies the report and plots of `sparcas experiment all --out DIR`, or of `as-built`, into the manual.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { EXPERIMENTS } from "../dist/models/experiments/design.js";
import { DOCS, writePart } from "./manual.js";

const [out, results = join(DOCS, "results")] = process.argv.slice(2);

function refuse(message) {
  console.error(`error: ${message}`);
  process.exit(2);
}

if (out === undefined || !existsSync(join(out, "report.md")))
  refuse(
    "expected the folder that `sparcas experiment all` wrote; usage: node scripts/publish-experiments.js DIR",
  );
const report = readFileSync(join(out, "report.md"), "utf8");
const isAsBuilt = /^### As-built/m.test(report);
const [name, sections] = isAsBuilt ? ["as-built", 1] : ["all", EXPERIMENTS.length];
if (report.match(/^### /gm)?.length !== sections || /not made yet|REJECTED/.test(report))
  refuse(
    `${out} lacks some runs of \`sparcas experiment ${name}\`, or holds a rejected one or another experiment's`,
  );

await writePart(join(results, isAsBuilt ? "sites.md" : "paper-experiments.md"), "report", report);
const plots = join(results, "plots");
for (const file of existsSync(plots) ? readdirSync(plots) : [])
  if (file.startsWith("as-built-") === isAsBuilt) rmSync(join(plots, file));
// A folder that has gathered sites also holds the plots of its earlier reports.
for (const [, file] of report.matchAll(/\]\(plots\/(.+\.svg)\)$/gm))
  cpSync(join(out, "plots", file), join(plots, file));
