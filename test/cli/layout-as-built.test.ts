import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseXml } from "@rgrove/parse-xml";
import { expect, test } from "vitest";
import { drawFloor } from "../../cli/layout/floor-drawing.js";
import { examine, floorReport } from "../../cli/layout/floor-report.js";
import { floorOf } from "../../models/as-built/floor/read.js";
import { readGraph } from "../../models/layouts/read-graph.js";
import { askManager } from "../../cli/shared/manager-floor.js";
import { loadFloor } from "../../cli/shared/floor-input.js";
import { parseIdentities } from "../../fleet/vda5050/identities.js";
import { loadDeployment } from "../../cli/shared/deployment-input.js";
import { json, routeGraphOf, SMALL } from "../models/layouts/sites.js";
import { scratch, sparcas } from "../support/command.js";
import { read } from "../support/transcripts.js";

/** An Open-RMF nav graph of two-way lanes. */
const nav = (vertices, lanes) =>
  JSON.stringify({
    levels: {
      L1: { vertices, lanes: lanes.map(([a, b, keys]) => [a, b, { is_bidirectional: true, ...keys }]) },
    },
  });

function study(text, flags = {}) {
  const site = readGraph(text, "site", flags);
  const found = examine({ ...site, floor: floorOf(site, flags) }, flags);
  return { found, report: floorReport(found) };
}

const HOSTILE = '</text><script>alert("&")</script>\x1b[2J';
const DOCKING = nav(
  [
    [0, 0, { name: "a" }],
    [10, 0],
    [20, 0, { name: HOSTILE }],
    [10, 6, { name: "station", mutex: "m" }],
  ],
  [
    [0, 1],
    [1, 2],
    [1, 3, { mutex: "m" }],
  ],
);

test("the command reports and draws, keeps names as text, and refuses too many robots", async () => {
  const cwd = scratch({ site: DOCKING });
  const [shown, crowded, stray] = await Promise.all(
    ["--as-built --svg site.svg", "--as-built --robots 5", "--clearance 1"].map((flags) =>
      sparcas(`layout site ${flags}`, { cwd }),
    ),
  );
  expect([shown.code, shown.stderr]).toEqual([0, ""]);
  expect(shown.stdout).toMatch(/holds +1 robot\n[^]*one robot in +m\n/);
  expect(shown.stdout).toMatch(/floor +the simulator's[^]*it holds 1 robot\n/);
  expect(shown.stdout).not.toContain("\x1b");
  const svg = readFileSync(join(cwd, "site.svg"), "utf8");
  expect(svg).not.toContain("<script");
  expect(parseXml(svg).root.text).toContain('</text><script>alert("&")</script>');
  expect(crowded.code).toBe(2);
  expect(crowded.stderr).toMatch(
    /^error: site: 5 robots are too many .* parking for 1 \(.*add a bay.* or use --robots 1\n$/,
  );
  expect([stray.code, stray.stderr]).toEqual([2, "error: --clearance goes with --as-built\n"]);
});

test("the report names marked places that cannot be used, and tracks that lie on each other", () => {
  const vertices = [
    [0, 0, { name: "A" }],
    [30, 0, { name: "B" }],
    [20, 0, { name: "C", is_parking_spot: true }],
    [-10, 0, { name: "s" }],
  ];
  const { report } = study(
    nav(vertices, [
      [3, 0],
      [0, 1],
      [0, 2],
    ]),
  );
  expect(report.conflicts[0].between).toEqual(["A to B", "A to C"]);
  expect(report.noParking).toMatchObject([{ name: "C", why: "a robot there would cut off B" }]);
  expect(report.parking.map(({ name }) => name).sort()).toEqual(["B", "s"]);
});

test("a map is taken square by square, in its own coordinates", () => {
  const map = "type octile\nheight 3\nwidth 5\nmap\n.....\n.@@@.\n..@..\n";
  const { report } = study(map, { robots: 2 });
  expect([report.floor, report.conflicts]).toEqual([{ kind: "simulator", places: 11, moves: 20 }, []]);
  expect(report.parking.map(({ name, x, y }) => [name, x, y]).sort()).toEqual([
    ["x1y2", 1, 2],
    ["x3y2", 3, 2],
  ]);
});

test("every fleet gets parking, and a lift holds one robot and is nobody's parking place", () => {
  const lanes = (graph, ...pairs) =>
    pairs.map((pair) => [...pair, { bidirectional: [4, true], graph_idx: [2, graph] }]);
  const cabin = [15, 0, 0, "", { lift_cabin: [1, "up"] }];
  const building = JSON.stringify({
    coordinate_system: "cartesian_meters",
    levels: {
      L1: {
        vertices: [[0, 0, 0, "lobby"], cabin, [5, 0, 0, "mid"], [5, 5, 0, "north"], [5, -5, 0, "south"]],
        lanes: [...lanes(0, [0, 2], [2, 1]), ...lanes(1, [3, 2], [2, 4])],
      },
      L2: { vertices: [[0, 0, 0, "ward"], cabin], lanes: lanes(0, [0, 1]) },
    },
    lifts: { up: { x: 15, y: 0, yaw: 0, width: 2, depth: 2, lowest_floor: "L1", highest_floor: "L2" } },
  });
  const { found, report } = study(building, { level: "all", graph: "all" });
  expect(report).toMatchObject({ levels: ["L1", "L2"], groups: ["lift up"], robots: 2, conflicts: [] });
  expect(report.parking.map(({ fleet }) => fleet).sort()).toEqual(["0", "1"]);
  expect(drawFloor(found, report, "site")).toMatch(/level L1[^]*level L2/);
  expect(study(building, { level: "L2" }).report.parking.map(({ x }) => x)).not.toContain(15);
});

test("the manual's picture is what the command draws", () => {
  const path = "examples/site.lif.json";
  const { found, report } = study(read(path));
  expect(drawFloor(found, report, path)).toBe(read("docs/images/site-as-built.svg"));
});

async function reportOf(path, flags = {}) {
  const site = await loadFloor(path, flags, { quiet: true });
  return floorReport(examine(site, flags), await askManager(path, flags, site));
}

test("a report names its floor, and the fleet of the manager's is the one that the manager takes", async () => {
  const layout = "examples/site.lif.json";
  expect(await reportOf(layout)).toMatchObject({
    floor: { kind: "simulator" },
    robots: 6,
    manager: { robots: 4 },
  });
  expect(await reportOf(layout, { ownNodes: true })).toMatchObject({ floor: { kind: "manager" }, robots: 4 });
  expect((await loadDeployment({ layout, robots: 4 })).vehicles).toHaveLength(4);
  await expect(loadDeployment({ layout, robots: 5 })).rejects.toThrow("parking for 4");
  const vehicles = join(
    scratch({ file: "ID;Manufacturer;Serial Number;Speed (m/s);Home\n1;A;a;1,5;store" }),
    "file",
  );
  expect(await reportOf(layout, { vehicles })).toMatchObject({
    robots: 1,
    parking: [{ name: "store", kind: "home" }],
  });
});

test("a route graph in degrees is projected, and the report says what the manager would refuse", async () => {
  const inDegrees = routeGraphOf({ ...SMALL, nodes: { P: [8.4, 49], Q: [8.4, 49.00018] } });
  const slowed = routeGraphOf(SMALL);
  Object.assign(slowed.features.at(-1).properties, {
    metadata: { speed_limit: 50 },
    operations: { door: {} },
  });
  const folder = scratch({ degrees: json(inDegrees), slowed: json(slowed) });
  expect(await reportOf(join(folder, "degrees"))).toMatchObject({
    floor: { places: 21 },
    manager: { refusal: expect.stringContaining("degrees of longitude and latitude") },
  });
  expect((await reportOf(join(folder, "slowed"))).manager.refusal).toMatch(
    /--waive speed.*--waive operations/,
  );
});

test("a vehicles file may have decimal commas, but no other unit and not only a header", () => {
  const parsed = (text) => parseIdentities(`id;manufacturer;serial_number;${text}`, "fleet", undefined, true);
  expect(parsed("length [m];width\n1;A;a;1,25;0,8").get(1)).toMatchObject({ length: 1.25, width: 0.8 });
  expect(() => parsed("length (mm)\n1;A;a;1250")).toThrow('the column "length (mm)" would not be obeyed');
  expect(() => parsed("speed")).toThrow("expected a line for each vehicle");
});
