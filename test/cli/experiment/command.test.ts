import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { readJournal } from "../../../cli/experiment/journal.js";
import { DEFAULT } from "../../../models/experiments/design.js";
import { ROOT, scratch, sparcas } from "../../support/command.js";
import { read } from "../../support/transcripts.js";

const FIXTURE = "test/fixtures/experiment-v1";
const STORED = { ...DEFAULT, runs: 2, timeout: 5, robots: [12], grid: [16] };
const FLAGS = "--runs 2 --timeout 5 --robots 12 --grid 16 --workers 1";
const journal = read(`${FIXTURE}/journal/first.jsonl`);

/** A copy of the stored folder, with this text for its journal. */
function folder(text = journal) {
  const out = scratch();
  cpSync(join(ROOT, FIXTURE), out, { recursive: true });
  writeFileSync(join(out, "journal/first.jsonl"), text);
  return out;
}

test("a version 1 journal gives the version 1 CSV, and none of its runs is made again", async () => {
  const out = folder();
  writeFileSync(join(out, "runs.csv"), "");
  const { stdout, code } = await sparcas(`experiment baselines --out ${out} ${FLAGS} --json`);
  expect([code, JSON.parse(stdout)]).toMatchObject([
    0,
    { format: "sparcas-experiment", rows: 12, missing: 0 },
  ]);
  expect(readFileSync(join(out, "runs.csv"), "utf8")).toBe(read(`${FIXTURE}/runs.csv`));
  expect(readdirSync(join(out, "journal"))).toEqual(["first.jsonl"]);
});

test("a version 1 journal of a site keeps every row, and its auction is never taken for today's", async () => {
  const cwd = scratch();
  cpSync(join(ROOT, "test/fixtures/experiment-sites-v1"), cwd, { recursive: true });
  const text = (file) => readFileSync(join(cwd, file), "utf8");
  const rows = () => parse(text("runs.csv"), { columns: true });
  const [stored, storedJournal] = [rows(), text("journal/first.jsonl")];
  const args = [
    ..."experiment as-built --out . --runs 1 --workers 1 --site".split(" "),
    "site.map --robots 2",
  ];
  expect((await sparcas(args, { cwd })).stderr).toContain("4 of 8 runs are in . already");

  expect(text("journal/first.jsonl")).toBe(storedJournal);
  for (const row of stored) {
    const method = row.method.replace("auction", "auction-v1");
    expect(rows()).toContainEqual(expect.objectContaining({ ...row, method, version: "2", cost: "" }));
  }
  const made = rows().filter(({ cost }) => cost !== "");
  expect(made.map(({ method, owners }) => `${method} ${owners}`)).toEqual([
    "auction ",
    "trade ",
    "auction A,B",
    "trade A,B",
  ]);
  expect(text("report.md")).toContain("No figure uses the rows of `auction-v1` (1)");
  expect((await sparcas(args, { cwd })).stderr).toContain("8 of 8 runs are in . already");
});

test("a journal cut off anywhere keeps its whole rows", () => {
  const out = folder();
  for (let size = 0; size < 1500; size += 7) {
    writeFileSync(join(out, "journal/first.jsonl"), journal.slice(0, size));
    const whole = journal.slice(0, size + 1).split("\n").length - 2;
    expect(readJournal(out, STORED).rows.size).toBe(Math.max(0, whole));
  }
});

test("a run that stands in two files counts once, whatever their line ends", () => {
  const out = folder();
  const { rows } = readJournal(out, STORED);
  writeFileSync(join(out, "journal/a-copy.jsonl"), `\ufeff${journal.replaceAll("\n", "\r\n")}`);
  expect(readJournal(out, STORED).rows).toEqual(rows);
});

test.each([
  [
    journal.replace('"version":1', '"version":3'),
    /this release reads version 1 or 2 of sparcas-journal, and the file has 3/,
  ],
  [journal.replace('"outcome"', "outcome"), /first.jsonl, line 2: broken JSON/],
  [journal.replace('"sparcas"', '"other"'), /line 4: method/],
  [
    journal.replace('"runs":2', '"runs":null'),
    /other settings: the default --runs, where this run has --runs 2;/,
  ],
])("a journal that is refused (%#)", (text, message) =>
  expect(() => readJournal(folder(text), STORED)).toThrow(message),
);

test.concurrent.each([
  ["everything", /unknown experiment "everything"; expected scalability, /],
  [
    "all --full",
    /first.jsonl holds rows of other settings: --runs 2, --timeout 5, .* has --runs 20, --timeout 1200/,
  ],
  ["all --shard 3/2", /shard index: expected a whole number from 1 to 2/],
  ["all --lying-runs 5", /--lying-runs goes with as-built/],
  ["as-built --lying-runs 1000", /--lying-runs: expected a whole number from 0 to \d+/],
  ["all --grid 17", /--grid: expected 7k\+2/],
])("experiment %s is refused, and changes nothing", async (args, message) => {
  const out = folder();
  const { stderr, code } = await sparcas(`experiment ${args} --out ${out}`);
  expect([code, stderr.trim().split("\n")]).toEqual([2, [expect.stringMatching(message)]]);
  expect(readdirSync(out, { recursive: true }).sort()).toEqual([
    "journal",
    "journal/first.jsonl",
    "runs.csv",
  ]);
});

test("somebody else's page is not written over", async () => {
  const out = scratch({ "index.html": "mine" });
  expect((await sparcas(`experiment payments --out ${out}`)).code).toBe(2);
  expect(readdirSync(out)).toEqual(["index.html"]);
});

test("every column is in the manual", () => {
  const columns = read(`${FIXTURE}/runs.csv`).split("\n")[0].split(",");
  expect(columns.filter((name) => !read("docs/reference/experiments.md").includes(`\`${name}`))).toEqual([]);
});
