// Damaged files give a result or a clear error, and nothing else.
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { drawLayout } from "../../cli/layout/drawing.js";
import { reportOf } from "../../cli/layout/report.js";
import { InputError, parseLayout } from "../../models/index.js";
import { readGraph } from "../../models/layouts/read-graph.js";
import { readRobotJobs } from "../../models/layouts/robot-jobs.js";
import { readSite } from "../../models/layouts/read.js";
import { readJobs } from "../../models/layouts/site-jobs.js";
import { formatNetwork } from "../../models/network/network-file.js";
import { seeded } from "../../models/math/random.js";
import { Roads } from "../../models/network/roads.js";
import { richLif, RICH_MODEL, TOWER, towerSite } from "../models/layouts/rich-sites.js";
import { json, lif, mapOf, plantModel, SITE, warehouse, WRITERS } from "../models/layouts/sites.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 250);
const WORDS = [
  "",
  "0",
  "1",
  "3",
  "-1",
  "0.001",
  "1e400",
  "9e9",
  "NaN",
  "null",
  "true",
  "[]",
  "{}",
  '""',
  "__proto__",
  "constructor",
  "A",
  "*a",
  "&a",
  "&e;",
  "<",
  "\0",
  "\n",
];
const TOKEN = /[\w.-]+|"[^"\n]*"/g;

function damaged(text, random) {
  const pick = (list) => list[random(list.length)];
  const at = random(text.length + 1);
  const lines = text.split("\n");
  const tokens = [...text.matchAll(TOKEN)];
  const replace = (word) => {
    const { index = 0, 0: old = "" } = tokens.length > 0 ? pick(tokens) : {};
    return (
      text.slice(0, index) +
      (old.startsWith('"') && random(3) > 0 ? `"${word.replaceAll('"', "")}"` : word) +
      text.slice(index + old.length)
    );
  };
  return pick([
    () => replace(pick(WORDS)),
    () => replace(pick(WORDS)),
    () => replace(tokens.length > 0 ? pick(tokens)[0] : ""),
    () => text.slice(0, at) + pick([".", "T", "@", String.fromCharCode(random(256))]) + text.slice(at + 1),
    () => text.slice(0, at) + text.slice(at + random(40)),
    () => lines.toSpliced(random(lines.length), 1).join("\n"),
    () => lines.toSpliced(random(lines.length), 0, pick(lines)).join("\n"),
  ])();
}

function fuzz(clean, read) {
  const random = seeded(1);
  const outcomes = { read: 0, refused: 0 };
  for (let run = 0; run < RUNS; run++) {
    let text = clean;
    for (let times = 1 + random(3); times > 0; times--) text = damaged(text, random);
    try {
      read(text);
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof InputError) || !error.message.startsWith("file"))
        throw new Error(`on this text:\n${text}`, { cause: error });
      outcomes.refused++;
    }
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(0);
}

const curved = lif(SITE, { stations: [{ stationId: "S", interactionNodeIds: ["A", "B"] }] }).replace(
  '"vehicleTypeEdgeProperties": [\n      {',
  '$& "trajectory": {"degree": 2, "knotVector": [0, 0, 0, 1, 1, 1], "controlPoints": [{"x": 16, "y": 0}, {"x": 20, "y": 4, "weight": 1}, {"x": 16, "y": 8}]},',
);
const LAYOUTS = {
  ...Object.fromEntries(Object.entries(WRITERS).map(([name, write]) => [name, write(SITE)])),
  lif: curved,
  plantModel: plantModel(SITE, '<location name="L"><link point="A"/></location>'),
  "two-cell map": mapOf(warehouse(2)),
  "League map": mapOf(warehouse(1)).replace("T.", "TE").replace("T.", "TS"),
  "one-cell map": mapOf(warehouse(1)),
  network: formatNetwork(parseLayout(lif(SITE), "", { cellSize: 3 }).network),
};

test("the curve is in the text that is damaged", () => expect(curved).toContain("trajectory"));

test.each(Object.keys(LAYOUTS))("%s", (name) =>
  fuzz(LAYOUTS[name], (text) => {
    const reading = readSite(text, "file");
    // What is read must be fit to run and to show. Roads throws if it is not, but names no file.
    new Roads(reading.network);
    expect(
      JSON.stringify(reportOf(reading).meanTrip) + drawLayout(reading, "file").match(/ d="[^"]*"/g),
    ).not.toMatch(/NaN|Infinity|null/);
  }),
);

const RICH = {
  lif: json(richLif()),
  building: stringify(TOWER),
  site: json(towerSite()),
  plantModel: RICH_MODEL,
  routeGraph: LAYOUTS.routeGraph,
  map: LAYOUTS["League map"],
};

test.each(Object.keys(RICH))("%s, as built", (name) =>
  fuzz(RICH[name], (text) => {
    const { nodes, edges } = readGraph(text, "file", { level: "all", graph: "all", driven: true }).graph;
    expect(new Set(nodes.map(({ id }) => id)).size).toBe(nodes.length);
    expect(nodes.every(({ x, y }) => Number.isFinite(x + y))).toBe(true);
    expect(new Set(edges.flatMap(({ from, to }) => [from, to]))).toEqual(new Set(nodes.keys()));
    expect(edges.every(({ from, to, speedLimit = 1 }) => from !== to && speedLimit > 0)).toBe(true);
  }),
);

test("jobs in turn", () => {
  const site = readGraph(LAYOUTS.lif);
  fuzz("Robot,Source,Goal,dwell\nAGV-1,west,S,3\nAGV-1,,east,0\n2,007,east,1\n", (text) =>
    expect(
      readRobotJobs(text, site, "file")
        .flatMap(({ jobs }) => jobs)
        .every(({ from, to }) => site.graph.nodes[from] && site.graph.nodes[to]),
    ).toBe(true),
  );
});

test.each([
  ["CSV", LAYOUTS.lif, "id;from;to;start;weight;owner\n1;west;S;0;1,5;Acme\n2;007;east;3;2;Bolt\n"],
  [
    "scenario",
    LAYOUTS["two-cell map"],
    "version 1\n0\ta.map\t35\t16\t10\t1\t25\t14\t1.5\n0\ta.map\t35\t16\t4\t3\t9\t6\t2\n",
  ],
])("%s", (_, layout, jobs) => {
  const site = readSite(layout, "site");
  fuzz(jobs, (text) =>
    expect(
      readJobs(text, site, "file").every(
        ({ from, to }) => site.network.cells[from] && site.network.cells[to],
      ),
    ).toBe(true),
  );
});
