import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { briefWarnings } from "../../../cli/shared/layout-warnings.js";
import { parseLayout } from "../../../models/index.js";
import { pointsOf } from "../../../models/layouts/formats/nurbs.js";
import { readSite } from "../../../models/layouts/read.js";
import { readJobs } from "../../../models/layouts/site-jobs.js";
import { decodeText } from "../../../models/io/text.js";
import {
  buildingLevel,
  cellOf,
  json,
  lif,
  lifLayout,
  noted,
  plantModel,
  SITE,
  SMALL,
  tripsOn,
  WRITERS,
} from "./sites.js";

const { network } = parseLayout(lif(SITE));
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

test("a network of our own may have the keys of other formats", () =>
  expect(
    parseLayout(json({ format: "sparcas-network", version: 1, ...network, levels: 2, layouts: [] })).network,
  ).toEqual(network));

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

  test("what names no vehicle type is closed, unless the file names none anywhere", () => {
    const layout = lifLayout(SITE);
    layout.nodes[0].vehicleTypeNodeProperties = [];
    layout.edges[0].vehicleTypeEdgeProperties = [];
    const stations = [{ stationId: "S", interactionNodeIds: ["west"] }];
    expect(noted(parseLayout(json({ layouts: [{ ...layout, stations }] })), "left out")).toMatch(
      /^node west is closed.*\nstation S, as it is closed.*\nedge B>007 is closed/,
    );
    expect(parseLayout(json({ layouts: [lifLayout(SITE, [])] })).network).toEqual(network);
  });

  test("levels stay apart, and are named, however they are called or come to be chosen", () => {
    const twins = json({ origins: [SITE, SMALL].map((site) => ({ layouts: [lifLayout(site)] })) });
    expect(parseLayout(twins).network).toEqual(network);
    expect(names(twins, { level: "hall (2)" })).toEqual(["P", "Q"]);
    const numbered = json({
      layouts: [
        lifLayout(SITE, ["cart"], { layoutId: "1", layoutLevelId: "0" }),
        lifLayout(SMALL, ["truck"], { layoutId: "2", layoutLevelId: "1" }),
      ],
    });
    expect(noted(parseLayout(numbered, "f", { level: "1" }), "chosen")).toContain(
      "the one with that layoutLevelId is --level 2",
    );
    expect(noted(parseLayout(numbered, "f", { vehicleType: "truck" }), "chosen")).toContain(
      "level 2, the largest that fits the flags",
    );
  });

  test("a jobs file may have spaces round its quotes, and is told of a column with no heading", () => {
    const warnings = [];
    const [job] = readJobs('from,to,,\n "A" , "B" ,premium,', { network }, "j", (text) =>
      warnings.push(text),
    );
    expect([job.from, job.to, warnings]).toEqual([
      cellOf(network, "A"),
      cellOf(network, "B"),
      ["j: a column with no heading is not used"],
    ]);
  });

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
    expect(cells({ ...arc, controlPoints: arc.controlPoints.map(({ x, y }) => ({ x: x + 99, y })) })).toBe(
      27,
    );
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
    // The reference is the file's first level, also where an object would list another first.
    expect(
      parseLayout(
        yaml({
          levels: new Map([
            [-1, L1],
            [0, L2],
          ]),
        }),
      ).network,
    ).toEqual(network);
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
    expect(
      names(yaml({ levels: { L1: level, L2: buildingLevel(SMALL, undefined, 9) } }), { level: "L2" }),
    ).toEqual(["P", "Q"]);
  });

  test("says so when it has no scale", () =>
    expect(
      briefWarnings(
        readSite(yaml({ levels: { L1: { ...buildingLevel(SMALL), measurements: null } } }), "f"),
      )[0],
    ).toContain("a pixel is taken for a metre"));
});

describe("openTCS", () => {
  test("reads the older position keys", () =>
    expect(
      parseLayout(plantModel(SITE).replace(/position([XY])/g, (_, axis) => `${axis.toLowerCase()}Position`))
        .network,
    ).toEqual(network));

  test("points with no position lie where they are drawn", () => {
    const drawn = Object.entries(SITE.nodes).map(
      ([name, [x, y]]) =>
        `<modelLayoutElement visualizedObjectName="${name}"><property name="POSITION_X" value="${1000 * x}"/><property name="POSITION_Y" value="${1000 * y}"/></modelLayoutElement>`,
    );
    const unplaced = (more) => parseLayout(plantModel(SITE, more).replace(/(position[XY])="\d+"/g, '$1="0"'));
    expect(unplaced(`<visualLayout>${drawn.join("")}</visualLayout>`).network).toEqual(network);
    expect(noted(unplaced(""), "guessed")).toContain("only the paths' stated lengths count");
  });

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
