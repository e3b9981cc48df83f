// Copies the report and plots of `sparcas experiment all --out DIR` into the manual.
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { EXPERIMENTS } from "../dist/models/experiments/design.js";

const [START, END] = ["<!-- report -->", "<!-- end of report -->"];
const [out, docs = fileURLToPath(new URL("../docs", import.meta.url))] = process.argv.slice(2);

function refuse(message) {
  console.error(`error: ${message}`);
  process.exit(2);
}

if (out === undefined || !existsSync(join(out, "report.md")))
  refuse(
    "expected the folder that `sparcas experiment all` wrote; usage: node scripts/publish-experiments.js DIR",
  );
const report = readFileSync(join(out, "report.md"), "utf8");
if (report.match(/^### /gm)?.length !== EXPERIMENTS.length || /not made yet|REJECTED/.test(report))
  refuse(`${out} lacks some runs of \`sparcas experiment all\`, or holds a rejected one`);

const page = join(docs, "experiments.md");
const old = readFileSync(page, "utf8");
if (!old.includes(START) || !old.includes(END)) refuse(`${page}: expected ${START} and ${END}`);
const text = `${old.slice(0, old.indexOf(START))}${START}\n\n${report}\n${old.slice(old.indexOf(END))}`;
writeFileSync(page, await format(text, { ...(await resolveConfig(page)), filepath: page }));
rmSync(join(docs, "plots"), { recursive: true, force: true });
cpSync(join(out, "plots"), join(docs, "plots"), { recursive: true });
