// The report as a page by itself, and as Markdown for a manual.
import { commandOf, tally, type Report } from "./report.js";
import type { Finding, Table } from "./sections/section.js";

/** How one kind of page writes each part. */
interface Markup {
  heading(text: string): string;
  paragraph(text: string): string;
  /** Findings beside the paper's, each with its verdict. */
  comparisons(findings: readonly Finding[]): string;
  /** Findings on sites as built, which have only a question and its answer. */
  measurements(findings: readonly Finding[]): string;
  table(table: Table): string;
  plot(name: string, title: string): string;
}

const KEY =
  "A figure is a mean over runs, with ± its 95% confidence interval, which plots draw as a bar; small dots are single runs. [3 of 5] says that only 3 of 5 runs were done; the others locked or hit a cap. A time then has ≥, since a failed run counts with the time that it had used. Any other figure leaves the failed runs out unless it says so, and a plot has no point where none was done. The source of the paper that we read lacks its plots, so only what its text states is compared.";
const AS_BUILT_KEY =
  "A figure is a mean over runs, with ± its 95% confidence interval, which plots draw as a bar.";

const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
const isOfThePaper = ({ sections }: Report): boolean => sections.some(({ name }) => name !== "as-built");

function body(report: Report, markup: Markup): string[] {
  return [
    markup.paragraph(
      `Made by \`${commandOf(report)}\` on ${report.machines.join("; and on ") || "no machine yet"}.`,
    ),
    markup.paragraph(isOfThePaper(report) ? KEY : AS_BUILT_KEY),
    ...report.sections.flatMap((section) => [
      markup.heading(capitalised(section.name)),
      ...`${section.method} Runs: ${tally(section)}.`
        .trim()
        .split("\n\n")
        .map((text) => markup.paragraph(text)),
      ...(section.findings.length > 0
        ? [
            section.name === "as-built"
              ? markup.measurements(section.findings)
              : markup.comparisons(section.findings),
          ]
        : []),
      ...section.plots.map(({ name, title }) => markup.plot(name, title)),
      ...section.tables.map((table) => markup.table(table)),
    ]),
  ];
}

const cellsOf = ({ question, paper, ours, why, verdict }: Finding): string[] => [
  question,
  paper,
  why ? `${ours} Why: ${why}` : ours,
  verdict,
];

export function markdown(report: Report): string {
  const text = (raw: string): string => raw.replace(/[\\*|<>]|\](?=\()/g, "\\$&").replace(/\s+/g, " ");
  const grid = (head: readonly string[], rows: Table["body"]): string =>
    [head.map(text), head.map(() => "--:"), ...rows.map((row) => row.map(text))]
      .map((cells) => `| ${cells.join(" | ")} |`)
      .join("\n");
  const answer = ({ question, paper, ours, why, verdict }: Finding): string =>
    `**${text(question)}** (${verdict})\n\n- The paper: ${text(paper)}\n- Here: ${text(ours)}${why ? `\n- Why: ${text(why)}` : ""}`;
  const parts = body(report, {
    heading: (title) => `### ${title}`,
    paragraph: text,
    comparisons: (findings) => findings.map(answer).join("\n\n"),
    measurements: (findings) =>
      findings.map(({ question, ours }) => `**${text(question)}** ${text(ours)}`).join("\n\n"),
    table: ({ caption, head, body: rows }) => `${text(caption)}\n\n${grid(head, rows)}`,
    plot: (name, title) => `![${text(title)}](plots/${name}.svg)`,
  });
  return `${parts.join("\n\n")}\n`;
}

export const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: white; max-width: 66rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin-top: 3rem; border-bottom: 2px solid #ddd }
p { max-width: 52rem }
code { background: #f2f2f2; padding: 0 0.2em }
figure { margin: 1.5rem 0; overflow-x: auto }
table { border-collapse: collapse; font-size: 14px }
th, td { border-bottom: 1px solid #ddd; padding: 0.3rem 0.6rem; text-align: right; vertical-align: top }
td { white-space: nowrap; font-variant-numeric: tabular-nums }
.findings th, .findings td { text-align: left; white-space: normal }
.findings td:first-child, .findings td:nth-child(4) { font-weight: 600 }
.disagrees { background: #fff1e6 }`;

export const escaped = (raw: string): string => raw.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

/** @param drawings Each plot's SVG, by name. They are in the page, so that it can be sent by itself. */
export function html(report: Report, drawings: ReadonlyMap<string, string>): string {
  const text = (raw: string): string => escaped(raw).replace(/`([^`]*)`/g, "<code>$1</code>");
  const row = (cells: readonly string[], tag: string, attributes = ""): string =>
    `<tr${attributes}>${cells.map((cell) => `<${tag}>${text(cell)}</${tag}>`).join("")}</tr>`;
  const findingRow = (finding: Finding): string =>
    row(cellsOf(finding), "td", finding.verdict === "disagrees" ? ' class="disagrees"' : "");
  const findingsTable = (head: readonly string[], rows: readonly string[]): string =>
    `<figure><table class="findings">${row(head, "th")}\n${rows.join("\n")}</table></figure>`;
  const parts = body(report, {
    heading: (title) => `<h2 id="${title.toLowerCase()}">${title}</h2>`,
    paragraph: (raw) => `<p>${text(raw)}</p>`,
    comparisons: (findings) =>
      findingsTable(["question", "the paper", "here", "verdict"], findings.map(findingRow)),
    measurements: (findings) =>
      findingsTable(
        ["question", "measured"],
        findings.map(({ question, ours }) => row([question, ours], "td")),
      ),
    table: ({ caption, head, body: rows }) =>
      `<p>${text(caption)}</p><figure><table>${row(head, "th")}\n${rows.map((cells) => row(cells, "td")).join("\n")}</table></figure>`,
    plot: (name) => `<figure>${drawings.get(name)}</figure>`,
  });
  const links = report.sections.map(({ name }) => `<a href="#${name}">${name}</a>`);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>sparcas experiments</title>
<style>${STYLE}</style>
<h1>${isOfThePaper(report) ? "sparcas beside the SPARCAS paper" : "Traffic rules on sites as built"}</h1>
<nav>${[...links, '<a href="runs.csv">every run as CSV</a>'].join(" · ")}</nav>
${parts.join("\n")}
</html>
`;
}
