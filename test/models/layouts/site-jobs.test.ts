// Paving must not mislead, and a refusal names the true cause.
import { expect, test } from "vitest";
import { briefWarnings } from "../../../cli/shared/layout-warnings.js";
import { randomJobs } from "../../../models/index.js";
import { readSite } from "../../../models/layouts/read.js";
import { drawnJobsWarning, readJobs, requireRandomJobs } from "../../../models/layouts/site-jobs.js";
import { json, lif, lifLayout, SITE, SMALL, tripsOn } from "./sites.js";

const pairs = (text) => text.split(" ").map((pair) => [...pair]);
const paved = (site) => readSite(lif(site), "f");

function warningsOf(site, rows) {
  const warnings = [];
  readJobs(`from,to\n${rows}`, paved(site), "j", (it) => warnings.push(it));
  return warnings;
}

test.each([3, 5, 14])(
  "a dock where one-way roads cross is near each arm, also with a junction %i m along one",
  (far) => {
    const nodes = {
      X: [0, 0],
      E: [6, 0],
      f: [50, 0],
      g: [0, -40],
      S: [0, -6],
      n: [0, far + 1],
      h: [-40, 20],
      W: [-6, 0],
    };
    const trip = tripsOn(paved({ nodes, oneWay: pairs("XE Ef fg gS SX Xn nh hW WX nf") }).network);
    for (const [from, to] of pairs("XE SX WX")) expect(trip(from, to)).toBeLessThan(12);
    expect(trip("X", "n")).toBeLessThan(far + 12);
  },
);

const LOOP = {
  nodes: { A: [0, 0], B: [2, 0], C: [2, 30], D: [0, 30], P: [-10, 0], Q: [12, 0] },
  oneWay: pairs("AB BC CD DA"),
  twoWay: pairs("PA QB"),
};
const LINE = { nodes: { a: [0, 0], b: [2, 0], c: [4, 0], d: [6, 0] }, twoWay: pairs("ab bc cd") };

test("jobs that paving shortens or lengthens much are named, each once, and no others", () => {
  expect(warningsOf(LOOP, "P,Q\nQ,P\nQ,P")).toEqual([
    expect.stringMatching(
      /2 of 3 jobs much: Q to P \(line 3\) is 25 m paved and 82 m in the file\. --as-built/,
    ),
  ]);
  expect(warningsOf(LINE, "b,a")[0]).toContain("b to a (line 2) is 10 m paved and 2 m in the file");
  expect(warningsOf(SITE, "west,east")).toEqual([]);
});

test("so are random ones", () => {
  const site = paved(LOOP);
  expect(drawnJobsWarning(site, randomJobs(site.network, { robots: 30 }))[0]).toMatch(
    /of 30 jobs much: \w to \w \(robot \d+\)/,
  );
});

test("cells that overlap are named by their place", () => {
  const overlaps = (site) => briefWarnings(paved(site)).filter((it) => it.includes("overlap"));
  const nodes = { A: [0, 0], B: [30, 0], C: [20, 0], s: [-10, 0] };
  expect(overlaps({ nodes, twoWay: pairs("sA AB AC") })).toEqual([
    expect.stringContaining("0.005 m apart at (1.27, -0.5) near A"),
  ]);
  expect(overlaps(SITE)).toEqual([]);
});

function untyped() {
  const layout = lifLayout(SMALL);
  layout.edges[1].vehicleTypeEdgeProperties = [];
  return json({ layouts: [layout] });
}
const apart = (gap) =>
  lif({ nodes: { P: [0, 0], a: [10, 0], b: [10 + gap, 0], Q: [20, 0] }, twoWay: pairs("Pa bQ") });

test.each([
  ["the nodes b and a lie 2 cm apart with no edge between them", apart(0.02)],
  ["no edge joins the part that has Q to the part that has P", apart(3)],
  ["one-way edges bar the way, such as that from P to Q", lif({ nodes: SMALL.nodes, oneWay: pairs("PQ") })],
  ["the edges that allow no vehicle type were left out (Q>P)", untyped()],
])("a job with no way is refused: %s", (cause, text) =>
  expect(() => readJobs("from,to\nQ,P", readSite(text, "f"), "j")).toThrow(cause),
);

test("so are random jobs", () =>
  expect(() => requireRandomJobs(readSite(untyped(), "f"))).toThrow(/^(?!.*one-way).*allow no vehicle type/));

test("version 1 of the paving does not use a LIF file's stated lengths, and says so", () => {
  const stated = JSON.parse(lif(SMALL));
  for (const { vehicleTypeEdgeProperties } of stated.layouts[0].edges)
    vehicleTypeEdgeProperties[0].physicalLineGuidedProperty = { length: 60 };
  const [first, second] = [1, 2].map((paving) => readSite(JSON.stringify(stated), "f", { paving }));
  expect(first.network).toEqual(paved(SMALL).network);
  expect(JSON.stringify(first.notes)).toContain("stated lengths, which --paving 1 does not use");
  expect(tripsOn(second.network)("P", "Q")).toBeGreaterThan(55);
});
