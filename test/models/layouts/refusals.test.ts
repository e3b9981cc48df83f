import { expect, test } from "vitest";
import { parseLayout } from "../../../models/index.js";
import {
  building,
  json,
  lif,
  lifLayout,
  navGraph,
  plantModel,
  rmfSite,
  routeGraph,
  SITE,
  SMALL,
} from "./sites.js";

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
    ["--level all goes with --as-built", building(SITE), { level: "all" }],
    [
      "none of its 2 edges allows a vehicle type that both of its nodes allow",
      lif(SMALL).replace('"cart"', '"truck"'),
    ],
    ["open it in the site editor and save it as .site.json", '(\n  format_version: "0.1",\n)'],
    ["it describes an occupancy grid", "image: depot.pgm\nresolution: 0.05"],
    [
      "it is a League of Robot Runners problem, which simulate --as-built runs from its folder; here, give its map, maps/a.map",
      '{"mapFile":"maps/a.map"}',
    ],
    ["it is GeoJSON, but no Nav2 route graph", '{"features":[]}'],
    ["features[2]: endid: there is no node R", routeGraph({ ...SMALL, twoWay: [["P", "R"]] })],
    ["lane 100: there is no anchor 9", rmfSite({ ...SMALL, twoWay: [["P", "R"]] })],
    ["line 1, column 1: broken JSON", `// a comment\n${rmfSite(SITE)}`],
    ["--graph does not apply: a VDMA LIF file has no graphs", lif(SITE), { graph: 0 }],
    ["--cell-size: expected 0.01 to 1000 metres, got 0", lif(SITE), { cellSize: 0 }],
  ].map(([message, text, options]) => ({ message, text, options })),
)("refuses: $message", ({ message, text, options }) =>
  expect(() => parseLayout(text, "site", options)).toThrow(
    expect.objectContaining({ _tag: "InputError", message: expect.stringContaining(message) }),
  ),
);
