// The manual's examples are run, so they cannot drift.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { sparcas } from "../../kernel/index.js";
import { grid, parseJobs, parseLayout, randomJobs } from "../../models/index.js";
import { answer } from "../../models/io/protocol.js";
import { SPEC_RULES } from "../../properties/conform/spec-rules.js";
import { requestedClaims } from "../../properties/index.js";
import { allClaims } from "../../properties/options.js";
import { OUR_WORDS } from "../../scripts/manual.js";
import { checkedRun } from "../support/checked-run.js";
import { execute, ROOT, scratch } from "../support/command.js";
import { BLOCKS, PAGES, read, runPage } from "../support/transcripts.js";

const blocks = (pattern) => BLOCKS.filter(({ info }) => pattern.test(info));
const spec = read("docs/spec.md").replace(/\s+/g, " ");

test("the commands of the README print what it shows", () => runPage("README.md"));

test.each(blocks(/^jsonl$/))("$title", ({ text }) => {
  const lines = text.trim().split("\n");
  for (let i = 0; i < lines.length; i += 2)
    expect(JSON.stringify(answer(lines[i], sparcas))).toBe(lines[i + 1]);
});

test.each(blocks(/^ts (?!file=)/))("$info is shown as it is", ({ info, text }) =>
  expect(text).toBe(read(info.slice(3))),
);

test("the sample jobs and network run", () => {
  const { network } = parseLayout(blocks(/^json network$/)[0].text, "sample");
  expect(checkedRun({ network, jobs: randomJobs(network, { robots: 9 }) }).summary.arrived).toBe(9);
  expect(
    checkedRun({ network: grid(16), jobs: parseJobs(blocks(/^csv$/)[0].text, grid(16)) }).summary.owners,
  ).toHaveLength(2);
});

test("the spec states each claim and rule in the words that the tool prints", () => {
  for (const { name, sentence } of allClaims)
    expect(spec.replace(/\]\([^)]*\)/g, "]")).toContain(`[\`${name}\`]: ${sentence}`);
  for (const { name, sentence } of requestedClaims) expect(spec).toContain(`| \`${name}\` | ${sentence} |`);
  for (const [rule, text] of Object.entries(SPEC_RULES)) expect(spec).toContain(`**${rule}.** ${text}`);
});

test("the page of commands is current; `npm run docs:commands` renews it", async () => {
  const page = read("docs/reference/commands.md");
  const copy = join(scratch({ "commands.md": page.replace("## verify", "## stale") }), "commands.md");
  expect(await execute(process.execPath, ["scripts/commands-page.js", copy])).toMatchObject({ code: 0 });
  expect(page).toBe(readFileSync(copy, "utf8"));
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) => title.toLowerCase().replaceAll(" ", "-"));
  const broken = [...read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the README links every page of the manual", () => {
  const readme = read("README.md");
  expect(PAGES.filter((page) => page !== "README.md" && !readme.includes(`](${page})`))).toEqual([]);
});

/** The words of ours that a page uses before any paragraph has linked them or defined them in bold. */
function undefinedWords(page) {
  const paragraphs = page
    .replace(/^```[^]*?^```$|^#.*|!\[[^\]]*\]\([^)]*\)|<!--.*?-->|`[^`]*`/gm, "")
    .split(/\n\n+/);
  return OUR_WORDS.filter(({ pattern, link }) => {
    const first = paragraphs.find((text) => pattern.test(text.replace(/\]\([^)]*\)/g, "]")));
    const marked = first?.match(/\[[^\]]*\](?=\()|\*\*[^*]+\*\*/g) ?? [];
    return first && !first.includes(`${link})`) && !marked.some((text) => pattern.test(text));
  }).map(({ word }) => word);
}

test("a word that is linked too late is found", () =>
  expect(
    undefinedWords("A ring has **slots**, a [dock](a.md) and a `probe`.\n\n[ring](glossary.md#ring)"),
  ).toEqual(["ring"]));

test.each(PAGES.filter((page) => page !== "docs/reference/glossary.md"))(
  "%s defines or links each word of ours where it first uses it",
  (page) => expect(undefinedWords(read(page))).toEqual([]),
);
