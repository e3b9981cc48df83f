import { describe, expect, test } from "vitest";
import { grid, parseJobs, randomJobs } from "../../../models/index.js";
import { Roads } from "../../../models/network/roads.js";
import { Floor } from "../../../fleet/floor/floor.js";
import { parseIdentities } from "../../../fleet/vda5050/identities.js";
import { formatNodes, listNodes, parseNodes } from "../../../fleet/floor/nodes-file.js";
import { withOwnDocks } from "../../../fleet/floor/own-docks.js";
import { formatRings, parseRings, shareRings } from "../../../fleet/vda5050/ring-set.js";
import { rosterOf } from "../../../fleet/floor/roster.js";

const network = grid(16);
const floorOf = (options?, of = network) => new Floor(new Roads(of), options);
const roster = (rows, options?, more?) =>
  rosterOf(
    { network, jobs: parseJobs(`from,to,start\n${rows.replaceAll(" ", "\n")}`, network), ...more },
    options,
  );
const survey = (rows) => ({ survey: parseNodes(`kind,place,nodeId,x,y\n${rows}`, network, "nodes.csv") });

describe("docks", () => {
  test.each([
    ["x4y8,x11y8 x4y8,x12y8,9", "robots 1 and 2 would both start on dock x4y8;"],
    ["x4y8,x11y8 x5y8,x11y8", "robots 1 and 2 would both end on dock x11y8;"],
    // Both docks are the corner of one block.
    ["x2y1,x11y8 x1y2,x12y8", "both start on dock x2y1, which is the same place as x1y2"],
    ["x4y8,x4y8", "robot 1 would end where it starts"],
    ["x2y1,x1y2", "robot 1 would end where it starts"],
    ["x4y8,x5y8 x5y8,x11y8,5", "robot 1 would end at step 3 on dock x5y8, before robot 2 has left it"],
    [
      "x5y1,x6y1 x7y2,x7y5,2",
      "robot 1 would end at step 3 on dock x6y1, which is the same place as x7y2, before",
    ],
  ])("the jobs %s are refused", (rows, message) => expect(() => roster(rows)).toThrow(message));

  test.each(["x4y8,x11y8 x11y8,x4y8", "x5y1,x6y1 x7y2,x7y5,1"])(
    "in %s one has left when the other comes",
    (rows) => expect(roster(rows).vehicles).toHaveLength(2),
  );

  test("random jobs get docks of their own, and keep those that are", () => {
    const drawn = randomJobs(network, { robots: 16 });
    const jobs = withOwnDocks(drawn, floorOf());
    const ends = rosterOf({ network, jobs }).vehicles.flatMap(({ path }) => [path[0], path.at(-1)]);
    expect(new Set(ends.map(({ x, y }) => `${x} ${y}`)).size).toBe(32);
    expect(jobs[0]).toEqual(drawn[0]);
    expect(() => withOwnDocks(randomJobs(network, { robots: 33 }), floorOf())).toThrow("too few docks");
  });
});

test.each([
  [{ steps: 50 }, "would put two vehicles on one dock"],
  [{ breakdowns: [{ robot: 1, at: 1, steps: 1, lift: true }] }, "no order can lift"],
  [{ jobs: randomJobs(network, { robots: 1001 }) }, "number of vehicles"],
  [{ jobs: [{ ...randomJobs(network, { robots: 1 })[0], owner: "a".repeat(201) }] }, "up to 200 characters"],
])("a run that vehicles cannot do is refused (%#)", (more, message) =>
  expect(() => roster("x4y8,x11y8", {}, more)).toThrow(message),
);

describe("nodes", () => {
  test("a path runs from dock to dock, in metres", () =>
    expect(roster("x6y8,x9y8", { scale: 1.5 }).vehicles[0]).toMatchObject({
      path: [
        { nodeId: "x6y8.dock", x: 9, y: 13.5 },
        ...[6, 7, 8, 9].map((x) => ({ nodeId: `x${x}y8`, x: x * 1.5, y: 12 })),
        { nodeId: "x9y8.dock", x: 13.5, y: 13.5 },
      ],
      rings: [4, 4, 4, 4, 5, 5],
    }));

  test("a dock that would lie on the other lane is put on the far side", () => {
    const { cell } = network.docks[0];
    expect(floorOf({}, { ...network, yUp: true }).dock(cell)).toEqual(floorOf().dock(cell));
  });

  test("a nodes file renames and moves them, and changes the run's fingerprint", () => {
    const changed = roster("x6y8,x9y8", survey("dock,x6y8,press,6,10.5\nCell,X7Y8,N7,,"));
    const { path } = changed.vehicles[0];
    expect([path[0], path[2]]).toEqual([
      { nodeId: "press", x: 6, y: 10.5 },
      { nodeId: "N7", x: 7, y: 8 },
    ]);
    expect(changed.fingerprint).not.toBe(roster("x6y8,x9y8").fingerprint);
  });

  test("the tolerance is a quarter of the least gap between the routes' cells", () => {
    expect(roster("x6y8,x9y8", survey("cell,x7y8,,7.6,8")).tolerance).toBe(0.1);
    expect(roster("x3y8,x5y8", survey("cell,x7y8,,7.6,8")).tolerance).toBe(0.25);
  });

  test("the list that is printed reads back the same, and no name in it is a formula", () => {
    const listed = listNodes(floorOf({ scale: 1.125, ...survey("dock,x2y1,=1+1,-5,-5") }));
    const text = formatNodes(listed);
    expect(text).toContain("dock,x2y1,1,'=1+1,-5,-5\n");
    expect(listNodes(floorOf({ survey: parseNodes(text, network, "nodes.csv") }))).toEqual(listed);
  });

  test.each([
    ["road,x6y8,,,", "line 2, kind: expected cell or dock"],
    ["dock,x7y8,,,", 'line 2, place: there is no dock "x7y8"'],
    ["cell,x6y8,a\u001b,,", "line 2, nodeId: expected at most 200 printable"],
    ["cell,x6y8,,1,", "line 2: expected both x and y"],
    ["cell,x6y8,,1e999,1", "line 2, x: expected metres"],
    ["cell,x6y8,a,,\ncell,x6y8,b,,", "line 3: an earlier line"],
    ["cell,x6y8,x7y8,,", 'both have the id "x7y8"'],
    ["cell,x7y8,,8,8", "are 0 m apart, so vehicles would meet there"],
    ["dock,x6y8,,6,7", "dock x6y8: there is no room for it"],
  ])("the row %j is refused", (rows, message) =>
    expect(() => roster("x6y8,x9y8", survey(rows))).toThrow(message),
  );

  test.each([{ tolerance: 0.26 }, { tolerance: 0 }, { scale: 0 }, { mapId: "" }])(
    "%j is refused",
    (options) => expect(() => roster("x6y8,x9y8", options)).toThrow("expected"),
  );
});

describe("vehicles", () => {
  const parse = (rows, warn?) =>
    parseIdentities(`id,manufacturer,serialNumber\n${rows}`, "vehicles.csv", warn);

  test("serial numbers stay text, and a shared one gets a warning", () => {
    const warnings = [];
    expect([...parse("1,Müller AG,007\n2,Bolt,007", (text) => warnings.push(text)).values()]).toEqual([
      { manufacturer: "Müller AG", serialNumber: "007" },
      { manufacturer: "Bolt", serialNumber: "007" },
    ]);
    expect(warnings).toEqual([expect.stringContaining("an ACL must tell them apart")]);
  });

  test.each([
    "1,a/b,1",
    "1,+,1",
    "1,#,1",
    "1,$SYS,1",
    "1,a\u0001,1",
    "1,,1",
    "1,a,+",
    "1,a,1/order",
    "1,a,",
    "x,a,1",
  ])("the row %j is refused", (row) =>
    expect(() => parse(row)).toThrow(/^vehicles.csv, line 2, \w+: expected/),
  );

  test("each job has one vehicle, and each vehicle one job", () => {
    expect(() => parse("1,a,1\n1,a,2")).toThrow("line 3: id 1 is also on line 2");
    expect(() => parse("1,a,1\n2,a,1")).toThrow("line 3: vehicle a/1 is also on line 2");
    expect(() => roster("x6y8,x9y8", { identities: parse("2,a,1") })).toThrow(
      "robot 1: the vehicles file has no line",
    );
  });
});

test("lists of rings", () => {
  expect(formatRings(parseRings("7, 2 - 3,0-1,5", 9))).toBe("0-3,5,7");
  expect(shareRings(9, 4).map(formatRings)).toEqual(["0-1", "2-3", "4-5", "6-8"]);
  for (const text of ["", "9", "3-1", "-1", "1,,2", "a"])
    expect(() => parseRings(text, 9)).toThrow("from 0 to 8");
});
