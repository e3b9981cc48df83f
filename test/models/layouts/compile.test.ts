import fc from "fast-check";
import { expect, test } from "vitest";
import { briefWarnings } from "../../../cli/shared/layout-warnings.js";
import { parseLayout, randomJobs } from "../../../models/index.js";
import { readSite } from "../../../models/layouts/read.js";
import { formatNetwork } from "../../../models/network/network-file.js";
import { componentsOf } from "../../../models/network/components.js";
import { checkedRun } from "../../support/checked-run.js";
import { cellOf, lif, navGraph, noted, SITE, tripsOn } from "./sites.js";

const compiled = (site, cellSize = 1) => parseLayout(lif(site), "site", { cellSize });
const sizes = (lists) => lists.map((it) => (it.cells ?? it).length).sort((a, b) => a - b);
const star = (arms, centre = [0, 0], name = "hub") => {
  const tips = Array.from({ length: arms }, (_, i) => [
    `${name}${i}`,
    [Math.cos, Math.sin].map((f, k) => centre[k] + 12 * f((2 * Math.PI * i) / arms)),
  ]);
  return { nodes: { [name]: centre, ...Object.fromEntries(tips) }, twoWay: tips.map(([tip]) => [name, tip]) };
};

test("junctions become rings, chains lanes cut by the cell size, and dead ends turn round", () => {
  const { network } = compiled(SITE);
  expect(sizes(network.rings)).toEqual([3, 3]);
  // 10 m between the rings each way, 6 m out and back twice, and 26 m round the loop.
  expect(sizes(network.lanes)).toEqual([8, 8, 12, 12, 24]);
  expect(sizes(compiled(SITE, 0.5).network.lanes)).toEqual([18, 18, 24, 24, 50]);
  // Heading east with y up, the right is the south.
  expect(network.cells[cellOf(network, "east")]).toEqual({ x: 22, y: -0.5 });
  expect(network.cells[cellOf(network, "west")]).toEqual({ x: 0, y: 0.5 });
});

test.each([3, 4, 5, 8])(
  "a junction of %i arms has as many slots, a cell apart, and a right turn is the shortest",
  (arms) => {
    const { network } = compiled(star(arms));
    expect(sizes(network.rings)).toEqual([arms]);
    const [a, b] = network.rings[0].map((cell) => network.cells[cell]);
    expect(Math.hypot(a.x - b.x, a.y - b.y)).toBeCloseTo(1, 2);
    const trip = tripsOn(network);
    expect(trip("hub0", `hub${arms - 1}`) - trip("hub0", "hub1")).toBe(arms - 2);
  },
);

test.each([9, 13, 70])("a junction of %i arms is split into rings of at most 8", (arms) => {
  const layout = compiled(star(arms));
  expect(sizes(layout.network.rings).at(-1)).toBeLessThanOrEqual(8);
  expect(componentsOf(layout.network).largest).toHaveLength(arms + 1);
  expect(noted(layout, "split")).toContain(`the junction hub has ${arms} arms`);
});

test("junctions too close for a lane of two cells are merged, and no others", () => {
  const pair = (gap, link = "twoWay") => {
    const [a, b] = [star(3, [0, 0], "a"), star(3, [0, gap], "b")];
    const site = { nodes: { ...a.nodes, ...b.nodes }, twoWay: [...a.twoWay, ...b.twoWay], oneWay: [] };
    site[link].push(["a", "b"]);
    return compiled(site);
  };
  for (const gap of [0, 3.4]) expect(sizes(pair(gap).network.rings)).toEqual([6]);
  expect(noted(pair(3.4), "merged")).toBe("the junctions a, b are one ring");
  expect(sizes(pair(3.6).network.rings)).toEqual([4, 4]);
  expect(noted(pair(3.6), "merged") + noted(pair(3.6), "stretched")).toBe("");
  // One ring would open a way back that the site does not have.
  expect(noted(pair(1, "oneWay"), "stretched")).toBe(
    "the road from a to b is 1 m, too short for its lane of 2 cells",
  );
});

test.each([
  ["between nodes", { M: [4, 0] }],
  ["at a node of one", { M: [5, 0] }],
])("edges that cross %s are reported once", (_, middle) => {
  const nodes = { W: [0, 0], E: [10, 0], S: [5, -5], N: [5, 5], ...middle };
  const { notes } = compiled({
    nodes,
    twoWay: [
      ["W", "M"],
      ["M", "E"],
      ["S", "N"],
    ],
  });
  expect(notes.filter(({ kind }) => kind === "not modelled").map(({ at }) => at)).toEqual([[{ x: 5, y: 0 }]]);
});

test("no dock on a long two-way road, or at a junction of long ones, is far from a place to turn", () => {
  const places = [0, 3, 10, 20, 30, 150, 290, 300];
  const nodes = { ...Object.fromEntries(places.map((x) => [`P${x}`, [x, 0]])), spur: [150, 200] };
  const layout = compiled({
    nodes,
    twoWay: [...places.slice(1).map((x, i) => [`P${places[i]}`, `P${x}`]), ["P150", "spur"]],
  });
  const trip = tripsOn(layout.network);
  // At each end of a trip, at most twice a piece of 12 cells.
  for (const a of places)
    for (const b of places) expect(trip(`P${a}`, `P${b}`)).toBeLessThanOrEqual(Math.abs(a - b) + 48);
  expect(noted(layout, "added")).toMatch(/where robots turn round.*a loop of two cells at P150/s);
});

test("a warning says when trips have grown by half", () => {
  const row = Array.from({ length: 144 }, (_, i) => [`${i}`, [i % 12, Math.floor(i / 12)]]);
  const twoWay = row.flatMap(([name, [x, y]], i) => [
    ...(x > 0 ? [[name, `${i - 1}`]] : []),
    ...(y > 0 ? [[name, `${i - 12}`]] : []),
  ]);
  const warnings = (cellSize) =>
    briefWarnings(readSite(lif({ nodes: Object.fromEntries(row), twoWay }), "f", { cellSize })).join();
  expect(warnings(0.8)).toContain("trips are much longer");
  expect(warnings(0.2)).not.toContain("trips are much longer");
});

test("docks get names where the file has none, or has one twice", () => {
  const names = (text) => parseLayout(text).network.docks.map(({ name }) => name);
  expect(names("levels: {L1: {vertices: [[0, 0, {}], [7.25, -1]], lanes: [[0, 1]]}}")).toEqual([
    "x0y0",
    "x7.25y-1",
  ]);
  expect(names(navGraph(SITE).replace("east", "west")).filter((name) => name.startsWith("west"))).toEqual([
    "west",
    "west (2)",
  ]);
});

test("random jobs, and those that follow them, keep to the largest part", () => {
  const far = star(3, [100, 0]);
  const { network } = compiled({
    nodes: { ...SITE.nodes, ...far.nodes, source: [0, 20] },
    twoWay: [...SITE.twoWay, ...far.twoWay],
    oneWay: [...SITE.oneWay, ["source", "Süd"], ["east", "hub1"]],
  });
  const jobs = randomJobs(network, { robots: 30 });
  const { trips } = checkedRun({ network, jobs, steps: 400 });
  expect(new Set(trips.flatMap(({ job }) => [job.from, job.to]))).toEqual(
    new Set(Object.keys(SITE.nodes).map((name) => cellOf(network, name))),
  );
  const sink = compiled({
    ...SITE,
    nodes: { ...SITE.nodes, pit: [30, 0] },
    oneWay: [...SITE.oneWay, ["east", "pit"]],
  }).network;
  const toPit = [{ id: 4, from: cellOf(sink, "A"), to: cellOf(sink, "pit") }];
  expect(() => checkedRun({ network: sink, jobs: toPit, steps: 5 })).toThrow(
    "robot 4: with --steps it needs a next job, but no road leads back from pit",
  );
  const oneWay = compiled({ nodes: SITE.nodes, oneWay: SITE.oneWay }).network;
  expect(() => randomJobs(oneWay, { robots: 1 })).toThrow(
    "random jobs need two docks with a road from each to the other",
  );
});

const graphs = fc.record({
  points: fc.array(fc.tuple(fc.nat(12), fc.nat(12)), { minLength: 2, maxLength: 12, size: "max" }),
  pairs: fc.array(fc.tuple(fc.oneof(fc.nat(11), fc.constant(0)), fc.nat(11), fc.boolean()), {
    maxLength: 25,
    size: "max",
  }),
  cellSize: fc.constantFrom(0.15, 0.3, 1, 2, 50),
});

test("on any graph, a dock reaches just the docks that its node does, and a crowd gets home", () => {
  const kinds = new Set();
  fc.assert(
    fc.property(graphs, ({ points, pairs, cellSize }) => {
      const ends = [[0, 1, false], ...pairs]
        .map(([a, b, twoWay]) => [a % points.length, b % points.length, twoWay])
        .filter(([a, b]) => a !== b);
      const [twoWay, oneWay] = [true, false].map((kind) =>
        ends.filter((it) => it[2] === kind).map(([a, b]) => [`${a}`, `${b}`]),
      );
      const { network, notes } = compiled({ nodes: { ...points }, twoWay, oneWay }, cellSize);
      for (const { kind } of notes) kinds.add(kind);
      expect(parseLayout(formatNetwork(network)).network).toEqual(network);
      const edges = [...oneWay, ...twoWay, ...twoWay.map(([a, b]) => [b, a])];
      const trip = tripsOn(network);
      expect(new Set(network.docks.map(({ name }) => name))).toEqual(new Set(edges.flat()));
      for (const from of network.docks) {
        const reached = new Set([from.name]);
        for (const node of reached) for (const [a, b] of edges) if (a === node) reached.add(b);
        for (const to of network.docks.filter(({ cell }) => cell !== from.cell))
          expect(trip(from.name, to.name) !== undefined).toBe(reached.has(to.name));
      }
      if (componentsOf(network).largest.length > 0)
        expect(checkedRun({ network, jobs: randomJobs(network, { robots: 8 }) }).summary.arrived).toBe(8);
    }),
    { numRuns: 200 },
  );
  expect([...kinds]).toEqual(expect.arrayContaining(["merged", "split", "stretched", "added", "left out"]));
});
