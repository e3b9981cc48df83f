import fc from "fast-check";
import { expect, test } from "vitest";
import { MAX_BID } from "../../../kernel/index.js";
import { formatJobs, grid, InputError, parseJobs, randomJobs } from "../../../models/index.js";
import { decodeText } from "../../../models/io/text.js";
import { cellAt } from "../../support/checked-run.js";

const network = grid(16);
const [a, b] = [cellAt(network, 2, 8), cellAt(network, 9, 8)];
const clean = "id,from,to,start,class,weight,owner\n7,x2y8,x9y8,3,premium,,Müller €\n8,x9y8,x2y8,,,1500.5,\n";
const jobs = [
  { id: 7, from: a, to: b, start: 3, weight: 200_000, owner: "Müller €" },
  { id: 8, from: b, to: a, start: 0, weight: 1500.5 },
];
const read = (content) => parseJobs(decodeText(Buffer.from(content)), network, "jobs.csv");

test.each(
  Object.entries({
    clean,
    "a byte-order mark": `\ufeff${clean}`,
    "UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le"),
    "UTF-16, big end first, with no mark": Buffer.from(clean, "utf16le").swap16(),
    "Windows-1252": Buffer.from(clean.replace("€", "\x80"), "latin1"),
    CRLF: clean.replaceAll("\n", "\r\n"),
    CR: clean.replaceAll("\n", "\r"),
    "semicolons and decimal commas": clean.replaceAll(",", ";").replace("1500.5", "1.500,5"),
    tabs: clean.replaceAll(",", "\t"),
    "capitals and spaces": clean
      .replace("id,from,to", ' ID , "From",To ')
      .replace("premium", " Premium")
      .replace("x2y8", "X2Y8"),
    "a title and blank rows": `Monday's "big" run,,\n\n${clean.replace("\n8", "\n,,,,,,\n\n8")}\n\n`,
    "other words for its columns": clean.replace(
      /.*/,
      "Robot ID,Source,Destination,Start time,Priority,bid,Company",
    ),
    "separate accents": clean.normalize("NFD"),
  }),
)("a file with %s gives the same jobs", (_, content) => expect(read(content)).toEqual(jobs));

test("ids count from 1, and the class is regular", () =>
  expect(read("to,from\nx9y8,x2y8")).toEqual([{ id: 1, from: a, to: b, start: 0, weight: 65_000 }]));

test.each([
  ["", "jobs.csv: expected a header row with the columns from and to"],
  ["from,to\n", "expected 1 to"],
  [
    "title\n\nfrom,to\nx2y8,x9y88",
    'jobs.csv, line 4, to: there is no dock "x9y88"; the nearest name is "x9y8"',
  ],
  ["from,to\nx2y8,", "line 2, to: the cell is empty"],
  ["from,to,to\nx2y8,x9y8,x9y8", "the column to stands twice"],
  ["from,to,weight\nx2y8,x9y8,1,5", "more cells than the header's 3"],
  ["from;to;weight\nx2y8;x9y8;20.000", "could mean 20000 or 20"],
  ["from,to,weight\nx2y8,x9y8,0x10", "expected a number"],
  ["from,to,weight\nx2y8,x9y8,-1", "line 2, weight"],
  ["from,to,start\nx2y8,x9y8,1.5", "line 2, start"],
  ["from,to,class\nx2y8,x9y8,constructor", "expected economy, regular or premium"],
  ["id,from,to\n1,x2y8,x9y8\n1,x2y8,x9y8", "line 3: id 1 is also on line 2"],
  ["id,from,to\nAGV-1,x2y8,x9y8\nAGV-1,x9y8,x2y8", "give each row an id of its own, or add --as-built"],
  [
    "from,to,start\nx2y8,x9y8,08:00",
    'line 2, start: it counts steps, from 0 at the beginning of the run, and "08:00" is a time',
  ],
  ["from,to,priority\nx2y8,x9y8,1", "a number goes in a column called weight"],
  ["here,there\nx2y8,x9y8", 'its first row is "here,there"'],
  ['from,to\n"x2y8,x9y8', "Quote Not Closed"],
])("%j is refused", (content, message) => expect(() => read(content)).toThrow(message));

test("a name gets a number that no row has, and is written back as a name", () => {
  const named = read("robot,start,goal\nAGV-01,x2y8,x9y8\n1,x9y8,x2y8");
  expect(named).toMatchObject([{ id: 2, name: "AGV-01", from: a, to: b, start: 0 }, { id: 1 }]);
  expect(read(formatJobs(named, network))).toEqual(named);
});

test("a column's own name wins over another word for it", () => {
  const warnings = [];
  const [job] = parseJobs("source,from,to,weight (kg),dwell\nx9y8,x2y8,x9y8,3,1", network, "j", (it) =>
    warnings.push(it),
  );
  expect(job).toMatchObject({ from: a, weight: 65_000 });
  expect(warnings).toEqual([
    'j: the column "source" is not used',
    'j: the column "weight (kg)" is not used',
    "j: the column dwell is used only with --as-built",
  ]);
});

test("too many rows are refused before any is parsed", () =>
  expect(() => parseJobs(`from,to\n${"a,b\n".repeat(1_000_001)}"`, network)).toThrow(
    "expected 1 to 1000000 jobs, got more",
  ));

test("what is left out or looks unintended is said", () => {
  const warnings = [];
  parseJobs(
    "from,to,strat,weight,owner\nx2y8,x9y8,5,0.065,Acme\nx2y8,x9y8,,,ACME.",
    network,
    "j",
    (warning) => warnings.push(warning),
  );
  expect(warnings).toEqual([
    expect.stringContaining("is it start?"),
    expect.stringContaining("two owners"),
    expect.stringContaining("millionths"),
  ]);
});

test("written jobs read back, and no cell is a formula", () => {
  const owners = ["=SUM(A1)", 'a,"b"', "-1"];
  const written = randomJobs(network, { robots: 3 }).map((job, i) => ({ ...job, owner: owners[i] }));
  const text = formatJobs(written, network);
  expect(text).toContain(",'=SUM(A1)");
  expect(read(text)).toEqual(written);
});

/** What a damaged copy of `clean` says, read by the manual with no code of the parser's; or nothing if it makes no sense. */
function meaningOf(text) {
  const lines = text.split("\n");
  const top = lines.findIndex((line) =>
    ["from", "to"].every((name) => line.replace(/[" ]/g, "").split(",").includes(name)),
  );
  if (top < 0) return undefined;
  const table = [[]];
  const cell = / *(?:"((?:[^"]|"")*)" *(?=[,\n])|("[^"]*"[^,\n]*|(?! *")[^,\n]*))([,\n])/y;
  for (const body = `${lines.slice(top).join("\n")}\n`; cell.lastIndex < body.length;) {
    const [, quoted, plain, end] = cell.exec(body) ?? [];
    if (!end) return undefined;
    table.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).trim());
    if (end === "\n") table.push([]);
  }
  const [head, ...rows] = table.filter((row) => row.some(Boolean));
  let named = 0;
  const meant = rows.map((row, i) => {
    const at = (name) => row[head.indexOf(name)] || undefined;
    const usual = { premium: 200_000, regular: 65_000 }[at("class") ?? "regular"];
    const [from, to] = ["from", "to"].map((name) => ({ x2y8: a, x9y8: b })[at(name)]);
    const name = /\p{L}/u.test(at("id") ?? "") && Number.isNaN(Number(at("id"))) ? at("id") : undefined;
    const [id, start, weight] = [
      name ? ++named : (at("id") ?? i + 1),
      at("start") ?? 0,
      at("weight") ?? usual,
    ].map(Number);
    const isSound = usual && from && to && id >= 0 && start >= 0 && weight >= 0 && weight <= MAX_BID;
    return (
      isSound &&
      !row.slice(head.length).some(Boolean) && { id, name, from, to, start, weight, owner: at("owner") }
    );
  });
  return meant.length > 0 && meant.every(Boolean) ? meant : undefined;
}

const STRAYS = [...Buffer.from(',;"\n\0 -e\xff', "latin1")];

/** Says which way it went. */
function expectMeaning(damage) {
  const bytes = Buffer.from(clean);
  for (const [place, byte] of damage) bytes[place] = byte;
  const meant = meaningOf(decodeText(bytes));
  if (meant) expect(read(bytes), JSON.stringify(`${bytes}`)).toEqual(meant);
  else expect(() => read(bytes), JSON.stringify(`${bytes}`)).toThrow(InputError);
  return meant ? "read" : "refused";
}

test("a file with one wrong byte gives just the jobs that it then spells, or a clear error", () => {
  expect(meaningOf(clean)).toEqual(jobs);
  const ways = [...Buffer.from(clean).keys()].flatMap((place) =>
    STRAYS.map((byte) => expectMeaning([[place, byte]])),
  );
  for (const way of ["read", "refused"]) expect(ways.filter((it) => it === way).length).toBeGreaterThan(200);
});

test("so does a file with many", () =>
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(clean.length), fc.constantFrom(...STRAYS))),
      (damage) => void expectMeaning(damage),
    ),
    { numRuns: 1000 },
  ));
