import { expect, test } from "vitest";
import { grid, parseLayout, randomJobs } from "../../../models/index.js";
import { readSite } from "../../../models/layouts/read.js";
import { readJobs } from "../../../models/layouts/site-jobs.js";
import { componentsOf } from "../../../models/network/components.js";
import { Roads } from "../../../models/network/roads.js";
import { checkedRun } from "../../support/checked-run.js";
import { mapOf, noted, warehouse } from "./sites.js";

const movesOf = (network) => {
  const roads = new Roads(network);
  return network.cells.flatMap((from, cell) => roads.next(cell).map((next) => [from, network.cells[next]]));
};

test("a map of the paper's workspace gives the paper's roads", () => {
  const rows = Array.from({ length: 23 }, (_, y) =>
    Array.from({ length: 23 }, (_, x) => (x % 7 < 2 || y % 7 < 2 ? "." : "@")).join(""),
  );
  const sorted = (network) =>
    movesOf(network)
      .map((move) => JSON.stringify(move))
      .sort();
  expect(sorted(parseLayout(mapOf(rows)).network)).toEqual(sorted(grid(23)));
});

test.each([
  ["with open areas", warehouse(2)],
  ["whose aisles end blind", warehouse(2).map((row) => row.slice(8, -8))],
])("two-cell aisles %s become roads on the map's own squares, from wall to wall", (_, rows) => {
  const { network } = parseLayout(mapOf(rows));
  expect(new Set(network.cells.map(({ x, y }) => `${x} ${y}`)).size).toBe(network.cells.length);
  for (const [a, b] of movesOf(network))
    expect([rows[a.y][a.x], Math.abs(a.x - b.x) + Math.abs(a.y - b.y)]).toEqual([".", 1]);
  expect(network.cells.filter(({ y }) => y === 5)).toHaveLength(rows[5].replaceAll("T", "").length);
  expect(componentsOf(network).largest).toHaveLength(network.docks.length);
  expect(checkedRun({ network, jobs: randomJobs(network, { robots: 150 }) }).summary.arrived).toBe(150);
});

test.each([
  ["one-cell aisles", warehouse(1), "merged"],
  ["two-cell aisles whose rings would touch", warehouse(2, 1), "merged"],
  ["a maze", [".....", "@@@@.", ".....", ".@.@@", "@@..."], "assumed"],
])("%s go through the graph compiler", (_, rows, kind) => {
  const layout = readSite(mapOf(rows), "map");
  const { network, graph } = layout;
  expect(graph.edges.length).toBeGreaterThan(20);
  expect(noted(layout, kind)).not.toBe("");
  expect(componentsOf(network).largest).toHaveLength(network.docks.length);
  expect(checkedRun({ network, jobs: randomJobs(network, { robots: 60 }) }).summary.arrived).toBe(60);
});

test.each([
  ["this map has no aisles", mapOf(Array(8).fill("........"))],
  [
    "serve only",
    mapOf([
      ...warehouse(2).slice(0, 5),
      ...Array(40).fill("T".repeat(35)),
      ...Array(30).fill(".".repeat(35)),
    ]),
  ],
  ["line 6: the header says width 3, but the row has 2 squares", mapOf(["...", ".."])],
  ['line 5, column 2: expected one of .GSE@OTW, got "?"', mapOf([".?."])],
  ["the header says height 2, but 1 rows follow", mapOf(["..."]).replace("height 1", "height 2")],
  ["9000x9000 is more than the limit", "type octile\nheight 9000\nwidth 9000\nmap\n"],
])("refuses: %s", (message, text) => expect(() => parseLayout(text)).toThrow(message));

test("a pillar that ends a road is reported, and a wall leaves two halls", () => {
  const rows = warehouse(2);
  const pillar = rows.with(5, `${rows[5].slice(0, 10)}@${rows[5].slice(11)}`);
  expect(noted(parseLayout(mapOf(pillar)), "left out")).toBe(
    "the way through (10, 6), where a road narrows to one square and so ends",
  );
  const { network } = parseLayout(mapOf([...rows, ...rows]));
  expect(componentsOf(network).largest).toHaveLength(network.docks.length / 2);
});

const site = readSite(mapOf(warehouse(2)), "map");
const scenario = (...trips) =>
  `version 1\n${trips.map((trip) => [0, "my hall.map", 35, 16, ...trip, 12.5].join("\t")).join("\n")}\n`;
const clean = scenario([10, 1, 25, 14], [4, 3, 9, 6]);

test("a scenario's squares take their nearest docks, and a warning says how far that is", () => {
  const warnings = [];
  const jobs = readJobs(clean, site, "a.scen", (text) => warnings.push(text));
  expect(jobs.map(({ from, to }) => [from, to].map((cell) => site.network.cells[cell]))).toEqual([
    [
      { x: 10, y: 1 },
      { x: 25, y: 14 },
    ],
    [
      { x: 4, y: 2 },
      { x: 9, y: 6 },
    ],
  ]);
  expect(warnings).toEqual([
    "a.scen: 1 of the 4 starts and goals are not on a lane; each takes the nearest dock, at most 1 squares away",
  ]);
});

test.each([
  clean.replaceAll("\t", " "),
  clean
    .replaceAll("\t", ";")
    .replaceAll("12.5", "12,5")
    .replace("version 1", "version 1;;;;;;;;")
    .replaceAll("\n", "\r\n"),
  clean.replaceAll("\t", ",").replaceAll("\n", "\n\n"),
  clean.replace("version 1\n", ""),
  `Monday's trips\n${clean}`,
])("a scenario reads the same as saved in %j", (text) =>
  expect(readJobs(text, site, "s")).toEqual(readJobs(clean, site, "s")),
);

test.each([
  ["s, line 3: the goal (9, 3) is no free square of the map", scenario([10, 1, 25, 14], [1, 1, 9, 3])],
  ["s, line 2: the start (35, 0) is no free square", scenario([35, 0, 1, 1])],
  ["s, line 2: it is for a map of 36x16, and this one is 35x16", clean.replace("35", "36")],
  ["s, line 2: expected bucket, map", clean.replace("10", "ten")],
  ["s, line 1: expected bucket, map", clean.replace("version 1\n", "").replace("10", "ten")],
  ["s: expected 1 to 1000000 jobs, got 0", "version 1\n"],
])("refuses: %s", (message, text) => expect(() => readJobs(text, site, "s")).toThrow(message));

test("a scenario needs its map", () =>
  expect(() => readJobs(clean, { network: grid(16) }, "s")).toThrow("needs its map"));
