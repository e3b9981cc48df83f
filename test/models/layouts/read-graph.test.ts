import { describe, expect, test } from "vitest";
import { noteWarnings } from "../../../cli/shared/layout-warnings.js";
import { stringify } from "yaml";
import { parseLayout } from "../../../models/index.js";
import { readGraph } from "../../../models/layouts/read-graph.js";
import { formatNetwork } from "../../../models/network/network-file.js";
import { ARC, richLif, RICH_MODEL, TOWER, towerSite } from "./rich-sites.js";
import { json, lif, lifLayout, mapOf, navGraph, noted, routeGraphOf, SITE, SMALL, WRITERS } from "./sites.js";

const ALL = { level: "all", graph: "all" };
const graphOf = (text, options) => readGraph(text, "f", options).graph;
const ways = ({ nodes, edges }) => edges.map(({ from, to }) => `${nodes[from].id}>${nodes[to].id}`);

test.each(Object.entries(WRITERS))(
  "%s gives the site's own nodes and edges, and nothing to report",
  (_, write) => {
    const { graph, notes } = readGraph(write(SITE), "f", ALL);
    expect(
      Object.fromEntries(graph.nodes.map(({ name, x, y }) => [name, [x, y].map((it) => +it.toFixed(6) + 0)])),
    ).toEqual(SITE.nodes);
    const both = SITE.twoWay.flatMap((ends) => [ends, ends.toReversed()]);
    expect(ways(graph).sort()).toEqual([...both, ...SITE.oneWay].map((ends) => ends.join(">")).sort());
    expect(notes.filter(({ kind }) => kind === "not modelled")).toEqual([]);
  },
);

test("a paved network is refused", () =>
  expect(() => readGraph(formatNetwork(parseLayout(lif(SITE)).network))).toThrow(
    "give --as-built the site's own file",
  ));

describe("LIF", () => {
  const text = json(richLif());

  test("each vehicle type has its own edges, limits and actions", () => {
    const { nodes, edges, fleets } = graphOf(text, { vehicleType: "all" });
    expect(fleets).toEqual(["cart", "truck"]);
    expect(nodes[1]).toMatchObject({
      id: "Q",
      mapId: "ground",
      charger: true,
      rules: [{ fleets: ["cart"], theta: 0 }],
    });
    expect(edges).toMatchObject([
      { id: "P>Q", fleets: ["cart"], speedLimit: 0.3 },
      { id: "P>Q", fleets: ["truck"], length: 60, rules: { direction: "LEFT" } },
      { id: "Q>P", fleets: ["cart"] },
    ]);
    expect(edges[0].rules).toEqual({
      maxHeight: 1.8,
      orientations: [0],
      rotationAllowed: false,
      rotationAtEnd: "CW",
      reentryAllowed: false,
      actions: [
        {
          actionType: "horn",
          requirementType: "REQUIRED",
          blockingType: "NONE",
          actionParameters: [{ key: "dB", value: 80 }],
        },
      ],
    });
  });

  test("a curve that the file gives backwards is turned round, and its knots may be left out", () => {
    for (const given of [text, text.replace(/"knotVector": \[[^\]]*\],/, "")]) {
      const { bends, rules } = graphOf(given).edges[1];
      expect(rules.trajectory).toEqual({ ...ARC, controlPoints: ARC.controlPoints.toReversed() });
      expect([bends.length, bends[3]]).toEqual([7, { x: 4.25, y: 2 }]);
    }
  });

  test("what is not obeyed is listed, for each purpose", () => {
    const keys = (layout) => noted(layout, "not modelled").match(/(?<=\()\w+/g) ?? [];
    const inOrders = [
      "actions",
      "theta",
      "maxHeight",
      "reentryAllowed",
      "requiredActions",
      "rotationAllowed",
      "rotationAtEndNodeAllowed",
      "vehicleOrientation",
    ];
    expect(keys(parseLayout(text)).sort()).toEqual([...inOrders, "maxSpeed"].sort());
    expect(keys(readGraph(text))).toEqual(inOrders);
    expect(noted(readGraph(text, "f", { driven: true }), "not modelled")).toBe("");
  });

  test("a bad value is refused only where it would be obeyed", () => {
    const bad = text.replace("1.8", '"tall"');
    expect(noted(readGraph(bad), "not modelled")).toContain("(maxHeight): 1");
    expect(() => readGraph(bad, "f", { driven: true })).toThrow("f: edge P>Q: maxHeight: expected a number");
    expect(() => readGraph(text.replace('"degree": 2', '"degree": 5'), "f", { driven: true })).toThrow(
      "edge Q>P: its trajectory is no valid NURBS",
    );
  });

  test("a stated length counts when paved too", () => {
    const cells = (given) => parseLayout(given, "f", { vehicleType: "truck" }).network.lanes[0].cells.length;
    expect(cells(text) - cells(text.replace('"length": 60', '"length": 20'))).toBe(40);
  });

  test("an edge straight up to another level is a lift, and layouts on one map share a floor", () => {
    const above = {
      nodes: { R: [9, 0], T: [0, 0] },
      twoWay: [
        ["R", "T"],
        ["R", "Q"],
      ],
    };
    const levels = [
      lifLayout(SMALL, ["cart"], { layoutLevelId: "0" }),
      lifLayout(above, ["cart"], { layoutId: "top", layoutLevelId: "1" }),
    ];
    expect(graphOf(json({ layouts: levels }), ALL).edges.flatMap(({ lift }) => lift ?? [])).toEqual([
      "Q-R",
      "Q-R",
    ]);
    const apart = [SMALL, { ...above, twoWay: [["R", "T"]] }].map((site, i) =>
      lifLayout(site, ["cart"], { layoutId: `l${i}` }),
    );
    const floors = () => graphOf(json({ layouts: apart }), ALL).nodes.map(({ level }) => level);
    expect(floors()).toEqual(["l0", "l0", "l1", "l1"]);
    for (const node of apart.flatMap(({ nodes }) => nodes)) node.mapId = "one";
    expect(floors()).toEqual(["l0", "l0", "l0", "l0"]);
  });
});

describe("Open-RMF", () => {
  test("a building's graphs share their vertices, and a lift carries the fleets that reach it on both levels", () => {
    const graph = graphOf(stringify(TOWER), ALL);
    expect(ways(graph).slice(-2)).toEqual(["L1:1>L2:1", "L2:1>L1:1"]);
    expect(graph.nodes.map(({ groups }) => groups)).toEqual([
      undefined,
      ["lift up"],
      ["m"],
      undefined,
      ["lift up"],
    ]);
    expect(graph.nodes[0]).toEqual({
      x: 0,
      y: 0,
      id: "lobby",
      name: "lobby",
      level: "L1",
      mapId: "L1",
      parking: true,
    });
    expect(graph.edges[1]).toMatchObject({
      fleets: ["0"],
      speedLimit: 0.5,
      rules: { orientations: [Math.PI] },
    });
    expect(graph.edges[2]).toEqual({ from: 1, to: 2, id: "L1:1-bar", fleets: ["1"], groups: ["m"] });
    expect(graph.edges.at(-1)).toMatchObject({ lift: "up", fleets: ["0"], length: 4 });
  });

  test("either flag alone takes all of its kind, and the largest of the other", () => {
    const names = (options) => graphOf(stringify(TOWER), options).nodes.flatMap(({ name }) => name ?? []);
    expect([names({ level: "all" }), names({ graph: "all" })]).toEqual([
      ["lobby", "ward"],
      ["lobby", "bar"],
    ]);
  });

  test("a site has its lifts, groups, marks and robots", () => {
    const { nodes, edges, fleets, vehicles } = graphOf(json(towerSite()), ALL);
    expect([fleets, vehicles]).toEqual([["carts", "mops"], [{ name: "50", length: 0.8, round: true }]]);
    expect(nodes[0]).toMatchObject({ name: "P", charger: true });
    const cabin = { x: expect.closeTo(9), y: expect.closeTo(-1), lift: "up" };
    expect(nodes.filter(({ lift }) => lift)).toMatchObject([
      { ...cabin, id: "L1:42" },
      { ...cabin, id: "L2:42" },
    ]);
    expect(edges.slice(0, 2)).toEqual([
      { from: 0, to: 1, id: "100", fleets, groups: ["m"], speedLimit: 0.2 },
      { from: 1, to: 0, id: "100", fleets, groups: ["m"], rules: { orientations: [Math.PI] } },
    ]);
    expect(edges.at(-1)).toMatchObject({ lift: "up", fleets: ["carts"], length: 5 });
    expect(ways(graphOf(json(towerSite()), { graph: "mops" }))).toEqual(["P>Q", "Q>P"]);
  });
});

test("an openTCS model has its blocks, speeds, marks and vehicles", () => {
  const { nodes, edges, vehicles } = graphOf(RICH_MODEL);
  expect(nodes).toMatchObject([
    { parking: true, rules: [{ theta: expect.closeTo(-Math.PI / 2) }] },
    { charger: true, groups: ["b"] },
  ]);
  expect(edges.map(({ id, speedLimit, groups }) => [id, speedLimit, groups])).toEqual([
    ["P-Q", 0.9, ["b"]],
    ["P-Q", 0.25, ["b"]],
  ]);
  expect(vehicles).toEqual([
    { name: "old", length: 3 },
    { name: "new", length: 1.2, width: 0.8 },
  ]);
  expect(noted(parseLayout(RICH_MODEL), "not modelled")).toMatch(
    /\(block\): 1.*\(maxVelocity\): 1.*\(length\): 1/s,
  );
});

test("a route graph has absolute speed limits, and lists the rest", () => {
  const file = routeGraphOf(SMALL);
  Object.assign(file.features[2].properties, {
    cost: 3,
    metadata: { abs_speed_limit: 0.4, speed_limit: 85 },
  });
  file.features[3].geometry.coordinates = [
    [
      [9, 0],
      [4, 3],
      [0, 0],
    ],
  ];
  const site = readGraph(json(file));
  expect(site.graph.edges.map(({ speedLimit }) => speedLimit)).toEqual([0.4, undefined]);
  expect(noted(site, "not modelled")).toMatch(/\(cost\): 1\n.*\(speed_limit\): 1\n.*drawn with bends/);
});

test.each([
  ["a node", lif(SMALL).replace('"nodeId"', '"ramp": 3, $&')],
  [
    "a vertex",
    navGraph(SMALL).replace(
      /( +)(- )?name: P/,
      (all, space, dash = "") => `${all}\n${space}${" ".repeat(dash.length)}ramp: 3`,
    ),
  ],
  ["a path", WRITERS.plantModel(SMALL).replace("<path ", '$&ramp="3" ')],
  ["a lane", WRITERS.rmfSite(SMALL).replace('"graphs": "All"', '"ramp": 3, $&')],
  ["an edge", WRITERS.routeGraph(SMALL).replace('"startid"', '"ramp": 3, $&')],
])("an unknown key of %s is listed", (noun, text) => {
  for (const read of [parseLayout, readGraph])
    expect(noted(read(text), "not modelled")).toContain(`the unknown key "ramp" of ${noun}: 1`);
});

test("a warning has the whole of a user's key, and none of our remarks", () => {
  const site = WRITERS.routeGraph(SMALL).replace('"startid"', '"a: 1; b (c)": 3, $&');
  const remarked = { kind: "not modelled", text: "doors (door): 2; --as-built takes them into account" };
  expect(noteWarnings([...readGraph(site).notes, remarked], "layout").at(-1)).toMatch(
    /the unknown key "a: 1; b \(c\)" of an edge: 1; .*doors \(door\): 2$/,
  );
});

describe("maps", () => {
  test("each free square is a node, and a League map's marks are stations", () => {
    const { graph, up, format } = readGraph(mapOf(["E.@", "@S@"]));
    expect([format, up, graph.nodes[2]]).toEqual([
      "a League of Robot Runners map",
      -1,
      { x: 1, y: -1, id: "x1y1", name: "x1y1" },
    ]);
    expect(ways(graph).sort()).toEqual(["x0y0>x1y0", "x1y0>x0y0", "x1y0>x1y1", "x1y1>x1y0"]);
    expect(graph.stations.map(({ nodes }) => nodes)).toEqual([[0], [2]]);
    expect(noted(readGraph(mapOf([".S"])), "not modelled")).toContain(
      "swamp (S), which are taken as plain floor: 1",
    );
  });

  test("paved, a station off the roads names the nearest dock", () => {
    const rows = [
      "E......E",
      "........",
      "..@@@@..",
      "........",
      "........",
      "..@@@@..",
      "........",
      "........",
    ];
    const layout = parseLayout(mapOf(rows));
    const { name } = layout.network.docks.find(({ aliases }) => aliases?.includes("x7y0"));
    expect(name).toMatch(/^(x7y1|x6y0)$/);
    expect(noted(layout, "assumed")).toContain("1 of the 2 stations are not on a lane");
  });

  test("one with too many free squares is refused", () =>
    expect(() => readGraph(mapOf(Array(501).fill(".".repeat(500))))).toThrow("limit of 250000 free squares"));
});
