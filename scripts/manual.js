// Writes the generated parts of the manual. Each stands between `<!-- NAME -->` and `<!-- end of NAME -->`.
import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";

export const DOCS = fileURLToPath(new URL("../docs", import.meta.url));

/** Replaces one marked part of a page, and leaves the rest as it is on the disk now. */
export async function writePart(page, name, text) {
  const [start, end] = [`<!-- ${name} -->`, `<!-- end of ${name} -->`];
  const old = readFileSync(page, "utf8");
  const [from, to] = [old.indexOf(start), old.indexOf(end)];
  if (from < 0 || to < from) throw new Error(`${page}: expected ${start} and then ${end}`);
  const whole = `${old.slice(0, from)}${start}\n\n${text}\n\n${old.slice(to)}`;
  writeFileSync(
    page,
    await format(whole, { ...(await resolveConfig(`${DOCS}/page.md`)), parser: "markdown" }),
  );
}

/** The words of the glossary that mean here what they mean to anyone in the field. All others are ours. */
const USUAL =
  "mechanism truthful bidder owner room cell step lane network floor manager place conflict released offer";

/** Each word of ours, with the link that defines it and a pattern that finds it. */
export const OUR_WORDS = [...readFileSync(`${DOCS}/reference/glossary.md`, "utf8").matchAll(/^### (.*)/gm)]
  .map(([, heading]) => heading.toLowerCase())
  .filter((word) => !USUAL.split(" ").includes(word))
  .map((word) => ({
    word,
    link: `glossary.md#${word.replaceAll(" ", "-")}`,
    pattern: new RegExp(
      `(?<![\\w-])${word.replace("paving", "pav(ing|ed)").replaceAll(" ", "[\\s-]+")}s?\\b`,
      "i",
    ),
  }));

export const whole = (number) => Math.round(number).toLocaleString("en-US");

export const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows]
    .map((cells) =>
      cells.map((cell) => (typeof cell === "number" ? whole(cell) : cell.replaceAll("|", "\\|"))),
    )
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");

/** Adds to a table of times the machine that they were taken on. */
export const timed = (text, software = `Node ${process.versions.node}`) =>
  `${text}\n\nMeasured on ${availableParallelism()} cores of ${cpus()[0].model.trim()}, with ${software}.`;

/** Prints one part of docs/results/figures.md, and writes it there. */
export async function writeFigures(name, text) {
  console.log(`\n${name}\n${text}`);
  await writePart(`${DOCS}/results/figures.md`, name, text);
}

/** The sections that the command line names, or else the usual ones. */
export function chosenSections(sections, usual = Object.keys(sections)) {
  const names = process.argv.length > 2 ? process.argv.slice(2) : usual;
  const unknown = names.find((name) => !Object.hasOwn(sections, name));
  if (unknown === undefined) return names;
  console.error(`error: expected one of ${Object.keys(sections).join(", ")}, got ${unknown}`);
  process.exit(2);
}
