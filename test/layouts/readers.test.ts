import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { parseLayout } from "../../models/index.js";
import { pointsOf } from "../../models/layouts/nurbs.js";
import { readSite } from "../../models/layouts/read.js";
import { readJobs } from "../../models/layouts/site-jobs.js";
import { decodeText } from "../../models/text.js";
import {
  building,
  buildingLevel,
  cellOf,
  json,
  lif,
  lifLayout,
  navGraph,
  noted,
  plantModel,
  SITE,
  tripsOn,
  WRITERS,
} from "./sites.js";

const { network } = parseLayout(lif(SITE));
const SMALL = { nodes: { P: [0, 0], Q: [9, 0] }, twoWay: [["P", "Q"]] };
const names = (text, options) => parseLayout(text, "f", options).network.docks.map(({ name }) => name);
const SAVED = {
  "as written": (text) => Buffer.from(text),
  "with a mark and CRLF": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
  "in UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "in Windows-1252, with CR": (text) => Buffer.from(text.replaceAll("\n", "\r"), "latin1"),
  "between blank lines": (text) => Buffer.from(`\n\n${text}\n\n`),
};

describe.each(Object.entries(WRITERS))("%s", (_, write) => {
  test.each(Object.entries(SAVED))("gives the site's one network, %s", (_, save) =>
    expect(parseLayout(decodeText(save(write(SITE)))).network).toEqual(network),
  );
  test("does not depend on the order of nodes and edges", () => {
    const nodes = Object.fromEntries(Object.entries(SITE.nodes).reverse());
    expect(
      parseLayout(
        write({
          nodes,
          twoWay: SITE.twoWay.map(([a, b]) => [b, a]).reverse(),
          oneWay: SITE.oneWay.toReversed(),
        }),
      ).network,
    ).toEqual(network);
  });
});

describe("LIF", () => {
  const upper = lifLayout(SMALL, ["cart"], { layoutId: "upper", layoutLevelId: "1" });
  const lift = lifLayout({ nodes: {}, twoWay: [["A", "P"]] }).edges;
  const twoLevels = json({
    layouts: [
      { ...upper, edges: [...upper.edges, ...lift] },
      lifLayout(SITE, ["cart"], { layoutLevelId: "0" }),
    ],
  });

  test("takes the largest level, says so, and takes another or all on request", () => {
    const layout = parseLayout(twoLevels);
    expect(layout.network).toEqual(network);
    expect(noted(layout, "chosen")).toBe("level hall, the largest; --level takes another: upper");
    expect(noted(layout, "left out")).toContain("edge A>P joins two levels");
    for (const level of ["upper", "1"]) expect(names(twoLevels, { level })).toEqual(["P", "Q"]);
    expect(tripsOn(parseLayout(twoLevels, "f", { level: "all" }).network)("east", "Q")).toBeGreaterThan(20);
    expect(() => names(twoLevels, { level: "2" })).toThrow(
      "f: --level: expected a level with edges (upper, hall), got 2",
    );
    expect(() => readJobs("from,to\nA,Q", readSite(twoLevels, "f"), "j")).toThrow(
      'j, line 2, to: "Q" is no dock, as it is on level upper',
    );
  });

  test("layouts that name no level are one where edges join them", () =>
    expect(names(twoLevels.replace(/,\s*"layoutLevelId": "\d"/g, ""))).toHaveLength(8));

  test("a vehicle type needs the edge and both its nodes", () => {
    const layout = lifLayout(SITE, ["cart", "truck"]);
    layout.nodes[0].vehicleTypeNodeProperties.pop();
    layout.edges[0].vehicleTypeEdgeProperties[1].loadRestriction = { loaded: false, unloaded: false };
    const text = json({ layouts: [layout] });
    expect(noted(parseLayout(text), "chosen")).toContain(
      "vehicle type cart, the largest; --vehicle-type takes another: truck",
    );
    const truck = parseLayout(text, "f", { vehicleType: "truck" }).network;
    expect(cellOf(truck, "west")).toBeUndefined();
    expect(tripsOn(truck)("B", "007")).toBeUndefined();
    expect(tripsOn(truck)("007", "B")).toBeGreaterThan(0);
  });

  test("Python's NaN does no harm in a key that is not read", () =>
    expect(
      parseLayout(lif(SITE).replace('"x": 0', '"theta": NaN, "limit": -Infinity, "x": 0')).network,
    ).toEqual(network));

  test("numbers may be text, and ids numbers", () =>
    expect(names(lif({ nodes: { 1: ["0", "0"], 2: [" 9.0", "0e0"] }, twoWay: [[1, 2]] }))).toEqual([
      "1",
      "2",
    ]));

  test("a station answers to its id and its name, and takes a node that robots can leave", () => {
    const site = {
      ...SITE,
      nodes: { ...SITE.nodes, pit: [22, 8] },
      oneWay: [...SITE.oneWay, ["007", "pit"]],
    };
    const stations = [
      { stationId: "S1", stationName: "Goods in", interactionNodeIds: ["pit", "east"] },
      { stationId: "S2", stationName: "Rack", interactionNodeIds: ["A"] },
      { stationId: "S3", stationName: "Rack", interactionNodeIds: ["B"] },
    ];
    const read = readSite(lif(site, { stations }), "f");
    const [job] = readJobs("from,to\ngoods\u00a0IN,S2", read, "j");
    expect([job.from, job.to]).toEqual([cellOf(read.network, "east"), cellOf(read.network, "A")]);
    expect(() => readJobs("from,to\nRack,A", read, "j")).toThrow("it stands for several: A, B");
    expect(() => readJobs("from,to\nGoods im,A", read, "j")).toThrow(
      'line 2, from: there is no dock "Goods im"; the nearest name is "Goods in"',
    );
    expect(() => readJobs("from,to\nA,pit\n\npit,Goods in\npit,B", read, "j")).toThrow(
      "j, line 4: no road leads from pit to Goods in; nor is there one for 1 more, the next on line 5",
    );
  });

  test("a lane follows its trajectory", () => {
    const arc = {
      degree: 2,
      knotVector: [0, 0, 0, 1, 1, 1],
      controlPoints: [
        { x: 20, y: 0 },
        { x: 20, y: 20, weight: Math.SQRT1_2 },
        { x: 0, y: 20 },
      ],
    };
    for (const { x, y } of pointsOf(arc)) expect(Math.hypot(x, y)).toBeCloseTo(20, 9);
    const layout = lifLayout({ nodes: { P: [20, 0], Q: [0, 20] }, oneWay: [["P", "Q"]] });
    const cells = (trajectory) => {
      layout.edges[0].vehicleTypeEdgeProperties[0].trajectory = trajectory;
      return parseLayout(json({ layouts: [layout] })).network.lanes[0].cells.length;
    };
    // A quarter circle of 31.4 m, and its chord of 28.3 m.
    expect([cells(arc), cells(undefined), cells({ ...arc, knotVector: [0, 1] })]).toEqual([30, 27, 27]);
  });
});

describe("Open-RMF buildings", () => {
  const yaml = (more) => stringify({ name: "hall", ...more }, { aliasDuplicateObjects: false });

  test("a level is laid over the reference level by its fiducials, whatever its own measurements say", () => {
    const marks = (place) =>
      [
        [0, 0],
        [10, 0],
        [3, 7],
      ].map((point, i) => [...place(point), `mark${i}`]);
    const turned = ([x, y]) => [500 + 50 * y, 80 + 50 * x];
    const L1 = { ...buildingLevel(SMALL), fiducials: marks(([x, y]) => [20 * x, -20 * y]) };
    const L2 = { ...buildingLevel(SITE, turned), fiducials: marks(turned) };
    expect(parseLayout(yaml({ levels: { L1, L2 } })).network).toEqual(network);
  });

  test.each([
    ["cartesian_meters", (point) => point],
    // At latitude 60 a degree is 55,800 m east and 111,412 m north.
    ["wgs84", ([x, y]) => [10 + x / 55_800, 60 + y / 111_412]],
    // At the equator a tile's pixel is 156,543 m east, and 0.99331 of that north.
    ["web_mercator", ([x, y]) => [128 + x / 156_543, 128 - y / 156_543 / 0.99331]],
  ])("%s", (system, place) =>
    expect(
      parseLayout(yaml({ coordinate_system: system, levels: { L1: buildingLevel(SITE, place) } })).network,
    ).toEqual(network),
  );

  test("takes the largest graph that is for robots, or the one asked for", () => {
    const level = buildingLevel(SITE);
    level.lanes.push(
      [0, 3, { graph_idx: [2, 1] }],
      ...[1, 2, 3, 4, 5, 6, 7].map((to) => [0, to, { graph_idx: [2, 9] }]),
    );
    const text = yaml({ levels: { L1: level } });
    expect(parseLayout(text).network).toEqual(network);
    expect(names(text, { graph: 1 })).toEqual(["west", "east"]);
    expect(names(text, { graph: 9 })).toHaveLength(6);
  });

  test("says so when it has no scale", () =>
    expect(
      noted(
        parseLayout(yaml({ levels: { L1: { ...buildingLevel(SMALL), measurements: null } } })),
        "assumed",
      ),
    ).toContain("a pixel is a metre"));
});

describe("openTCS", () => {
  test("reads the older position keys", () =>
    expect(
      parseLayout(plantModel(SITE).replace(/position([XY])/g, (_, axis) => `${axis.toLowerCase()}Position`))
        .network,
    ).toEqual(network));

  test("a path's speeds give its directions, and a locked one is left out", () => {
    const backwards = plantModel(SMALL).replace('maxVelocity="900"', 'maxVelocity="0"');
    const trip = tripsOn(parseLayout(backwards).network);
    expect([trip("P", "Q"), trip("Q", "P")]).toEqual([undefined, 6]);
    const locked = parseLayout(plantModel(SITE).replace('locked="false"', 'locked="true"'));
    expect(noted(locked, "left out")).toBe("path west-A is locked\nwest has no edge");
  });

  test("a path is as long as it says, and a location is a name for its point", () => {
    const locations =
      '<location name="R &amp; D" locked="false"><link point="Q"/></location><location name="Shut" locked="true"><link point="P"/></location>';
    const layout = parseLayout(
      plantModel({ nodes: SMALL.nodes, oneWay: [["P", "Q"]] }, locations).replace(
        'length="1"',
        'length="50000"',
      ),
    );
    expect(layout.network.lanes[0].cells).toHaveLength(48);
    expect(layout.network.docks.map(({ aliases }) => aliases)).toEqual([undefined, ["R & D"]]);
    expect(noted(layout, "left out")).toBe("location Shut is locked");
  });
});

const bomb = Array.from(
  { length: 12 },
  (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`).join(",")}]`,
).join("\n");
test.each(
  [
    ["the file is empty", " \n"],
    ["it is no layout; expected VDMA LIF", "from,to\nA,B"],
    ["it has no key layouts, origins or levels", '{"nodes":[]}'],
    ["its XML root is svg", "<svg/>"],
    ["line 2, column 14: broken JSON", '{\n"layouts":[1 2]}'],
    ["line 2, column 19: broken JSON: Unexpected token 'x'", '{\n"layouts":[1,2,3, x, 4,5,6,7,8,9]}'],
    ["line 1, column 1: broken JSON", `// a comment\n${lif(SITE)}`],
    ["line 2, column 4: broken JSON", '{"layouts":\n[1,'],
    [
      'nodePosition.x: expected a number between -100000000000 and 100000000000, got "NaN"',
      lif(SITE).replace('"x": 0', '"x": NaN'),
    ],
    ["line 3, column 1: broken YAML", "levels:\n  a: [1\nb: 2"],
    ["line 2, column 8: broken XML: Missing end tag", "<model>\n<point></model>"],
    [
      "entities that a file declares are not read",
      '<!DOCTYPE model [<!ENTITY e SYSTEM "other.xml">]><model>&e;</model>',
    ],
    ["nested deeper than the limit of 100", `{"layouts":${"[".repeat(1e6)}`],
    ["nested deeper than the limit of 100", `levels: ${"[".repeat(1e6)}`],
    ["nested deeper than the limit of 100", `<model>${"<a>".repeat(1e5)}`],
    ["nested deeper than the limit of 100", `<model>${"<a>".repeat(100)}${"</a>".repeat(100)}</model>`],
    ["its aliases unfold to more than the limit of 1000", `a0: &a0 [x]\n${bomb}\nlevels: *a12`],
    ["more than the limit of 1000 aliases", `a: &a x\nlevels: [${"*a, ".repeat(1001)}]`],
    ["larger than the limit of 4 MB", `levels: {}\n#${" ".repeat(5e6)}`],
    ["more than the limit of 10000000 objects and lists", `{"layouts":[${"[]".repeat(1e7)}`],
    ["more than the limit of 2000000 tags", `<model>${"<a/>".repeat(2e6)}`],
    [
      "201 vehicle types, more than the limit of 200",
      json({ layouts: [lifLayout(SMALL, [...Array(201).keys()])] }),
    ],
    ["a second YAML document", `${navGraph(SITE)}---\n${navGraph(SITE)}`],
    ["would pass the limit of 4000000 cells", lif({ ...SMALL, nodes: { P: [0, 0], Q: [1e9, 0] } })],
    [
      "layouts[0].nodes[1].nodePosition.x: expected a number",
      lif({ ...SMALL, nodes: { P: [0, 0], Q: ["9,5", 0] } }),
    ],
    ['edge P>R, endNodeId: there is no node "R"', lif({ ...SMALL, twoWay: [["P", "R"]] })],
    ['the nodeId "P" is used twice', json({ layouts: [lifLayout(SMALL), lifLayout(SMALL)] })],
    ["it has no edge that a robot may drive", lif({ nodes: SMALL.nodes })],
    [
      "levels.L1.lanes[0]: there is no vertex 7",
      "levels: {L1: {vertices: [[0, 0, {}]], lanes: [[0, 7, {}]]}}",
    ],
    ["levels.L1.measurements[0]: it gives no scale", building(SITE).replace("- - 100", "- - 0")],
    ['path P-R, destinationPoint: there is no point "R"', plantModel({ ...SMALL, twoWay: [["P", "R"]] })],
    ["--graph does not apply: a VDMA LIF file has no graphs", lif(SITE), { graph: 0 }],
    ["--cell-size: expected 0.01 to 1000 metres, got 0", lif(SITE), { cellSize: 0 }],
  ].map(([message, text, options]) => ({ message, text, options })),
)("refuses: $message", ({ message, text, options }) =>
  expect(() => parseLayout(text, "site", options)).toThrow(
    expect.objectContaining({ _tag: "InputError", message: expect.stringContaining(message) }),
  ),
);
