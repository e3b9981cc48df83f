// The manual's examples are run, so they cannot drift.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { sparcas } from "../../kernel/index.js";
import { grid, parseJobs, randomJobs } from "../../models/index.js";
import { parseNetwork } from "../../models/network/network-file.js";
import { answer } from "../../models/io/protocol.js";
import { SPEC_RULES } from "../../properties/conform/spec-rules.js";
import { allClaims } from "../../properties/verify.js";
import { checkedRun } from "../support/checked-run.js";
import { ROOT, sparcas as command } from "../support/command.js";
import { BLOCKS, PAGES, read, runTranscript } from "../support/transcripts.js";

const blocks = (pattern) => BLOCKS.filter(({ info }) => pattern.test(info));
const spec = read("docs/spec.md").replace(/\s+/g, " ");

test.each(blocks(/^console$/))("$title", ({ text }) => runTranscript(text));

test.each(blocks(/^jsonl$/))("$title", ({ text }) => {
  const lines = text.trim().split("\n");
  for (let i = 0; i < lines.length; i += 2)
    expect(JSON.stringify(answer(lines[i], sparcas))).toBe(lines[i + 1]);
});

test.each(blocks(/^ts /))("$info is shown as it is", ({ info, text }) =>
  expect(text).toBe(read(info.slice(3))),
);

test("the sample jobs and network run", () => {
  const network = parseNetwork(blocks(/^json network$/)[0].text, "sample");
  expect(checkedRun({ network, jobs: randomJobs(network, { robots: 9 }) }).summary.arrived).toBe(9);
  expect(
    checkedRun({ network: grid(16), jobs: parseJobs(blocks(/^csv$/)[0].text, grid(16)) }).summary.owners,
  ).toHaveLength(2);
});

test("the spec states each claim and rule in the words that the tool prints", () => {
  for (const { name, sentence } of allClaims) expect(spec).toContain(`| \`${name}\` | ${sentence} |`);
  for (const [rule, text] of Object.entries(SPEC_RULES)) expect(spec).toContain(`**${rule}.** ${text}`);
});

test.each(["verify", "simulate", "conform"])("every flag of %s is in the manual", async (name) => {
  const flags = (await command(`${name} --help`)).stdout.match(/(?<=^ {2})--[a-z0-9-]+/gm);
  expect(flags.length).toBeGreaterThan(5);
  expect(flags.filter((flag) => !PAGES.some((page) => read(page).includes(flag)))).toEqual([]);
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
