import fc from "fast-check";
import { expect, test } from "vitest";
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
  ['from,to\n"x2y8,x9y8', "Quote Not Closed"],
])("%j is refused", (content, message) => expect(() => read(content)).toThrow(message));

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

test("a damaged file gives jobs or a clear error", () =>
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(clean.length), fc.constantFrom(...Buffer.from(',;"\n\0 -e\xff', "latin1")))),
      (damage) => {
        const bytes = Buffer.from(clean);
        for (const [place, byte] of damage) bytes[place] = byte;
        try {
          expect(read(bytes).length).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      },
    ),
    { numRuns: 1000 },
  ));
