import { describe, expect, test } from "vitest";
import { managedFleet, placedFleet } from "../../../../models/as-built/robots/starting-fleet.js";
import { placeLabel } from "../../../../models/as-built/floor/floor.js";
import { parseFloor } from "../../../../models/index.js";
import { json, lif, lifLayout } from "../../layouts/sites.js";
import { towerSite } from "../../layouts/rich-sites.js";
import { nav, runOn } from "../simulation/runs.js";

const charger = { is_charger: true };
const chargers = (first = {}, second = {}) =>
  nav(
    {
      chg1: [0, 3, { ...charger, ...first }],
      chg2: [3, 3, { ...charger, ...second }],
      a: [0, 0],
      b: [3, 0],
      s1: [-4, 0],
      s2: [7, 0],
    },
    ["chg1-a", "chg2-b", "s1-a", "a-b", "b-s2"],
  );
const R1 = { id: 7, name: "r1", owner: "Acme", speed: 2, home: "chg2" };
const R2 = { id: 3, name: "r2", home: "chg1" };

function start(text, vehicles, { jobs, ...setup } = {}, fleetOf = placedFleet) {
  const { floor, parseJobs } = parseFloor(text, "site", { vehicles });
  const warnings = [];
  const label = (place) => (place === undefined ? undefined : placeLabel(floor, place));
  const fleet = fleetOf({
    floor,
    jobs: jobs && parseJobs(jobs),
    ...setup,
    onWarning: (it) => warnings.push(it),
  });
  const robots = fleet.robots.map((it) => ({ ...it, from: label(it.from), home: label(it.home) }));
  return { robots, warnings, stations: fleet.stations[0].map(label), parking: fleet.parking[0].map(label) };
}

describe("with a vehicles file", () => {
  test("every vehicle is on the floor, and the first ones take random jobs", () => {
    const { robots, parking } = start(chargers(), [R1, R2], { robots: 1 });
    expect(robots).toMatchObject([
      { id: 7, owner: "Acme", speed: 2, from: "chg2", home: "chg2", takesRandomJobs: true },
      { id: 3, from: "chg1", takesRandomJobs: false },
    ]);
    expect(parking).toEqual([]);
    expect(start(chargers(), [R1, R2], { robots: 1, steps: 9 }).robots[1].takesRandomJobs).toBe(true);
  });

  test("a jobs file's robot is the vehicle of its name or id, and starts at home unless the job says", () => {
    expect(start(chargers(), [R1, R2], { jobs: "id,from,to\nr1,,s1", steps: 9 }).robots).toMatchObject([
      { vehicle: 7, name: "r1", owner: "Acme", from: "chg2", takesRandomJobs: true },
      { id: 3, from: "chg1", jobs: [], takesRandomJobs: false },
    ]);
    expect(start(chargers(), [R1, R2], { jobs: "id,from,to\n3,s2,s1" }).robots[0]).toMatchObject({
      from: "s2",
      home: "chg1",
    });
    const numbered = [1, 2].map((id) => ({ id, name: `r${id}` }));
    const { robots } = start(chargers(), numbered, { jobs: "id,from,to\nr2,s2,s1" });
    expect(robots.map(({ id }) => id)).toEqual([2, 1]);
  });

  test("each vehicle parks where its own fleet can drive", () => {
    const side = (x, name) => ({
      nodes: { a: [0, 0], b: [9, 0], c: [4, 0], [name]: [4, x] },
      twoWay: [
        ["a", "c"],
        ["c", "b"],
        ["c", name],
      ],
    });
    const layout = lifLayout(side(3, "north"), ["cart", "tug"]);
    const south = lifLayout(side(-3, "south"), ["tug"]);
    layout.nodes.push(south.nodes.at(-1));
    layout.edges.push(
      ...south.edges
        .filter((edge) => json(edge).includes("south"))
        .map((edge, i) => ({ ...edge, edgeId: `south${i}` })),
    );
    const { floor, placeOf } = parseFloor(json({ layouts: [layout] }), "site", {
      vehicleType: "all",
      parking: ["south", "north"],
      vehicles: [
        { id: 1, fleet: "cart" },
        { id: 2, fleet: "tug" },
      ],
    });
    expect(placedFleet({ floor }).robots.map(({ from }) => from)).toEqual(["north", "south"].map(placeOf));
  });

  test("only the manager takes a vehicle for which no parking place is left", () => {
    const many = [1, 2, 3, 4, 5].map((id) => ({ id }));
    expect(start(chargers(), many, { robots: 2 }, managedFleet).robots.at(-1).from).toBeUndefined();
    expect(() => start(chargers(), many, { robots: 2 })).toThrow(/5 robots are too many .* --jobs/);
    expect(() => start(chargers(), many, { jobs: "id,from,to\n1,s1,s2" })).toThrow(
      "no parking place is left",
    );
  });

  test.each([
    [[R1], { jobs: "id,from,to\nr9,s1,s2" }, "robot r9: the vehicles file has no line for it"],
    [[R1], { jobs: "id,from,to,owner\nr1,s1,s2,Bolt" }, "its owner is Bolt in the jobs file, and Acme"],
    [[R1], { jobs: "id,from,to\nr1,s1,s2\n7,s2,s1" }, "are both vehicle 7"],
    [[R1], { robots: 2 }, "--robots: expected at most 1"],
    [[R1, { ...R2, home: "chg2" }], {}, "vehicle r2 cannot have its home at chg2, as vehicle r1 has its own"],
  ])("what disagrees is refused: %#", (vehicles, setup, message) =>
    expect(() => start(chargers(), vehicles, setup)).toThrow(message),
  );
});

describe("a home", () => {
  const JOBS = "id,from,to,start\nr1,chg1,s2,0\nr2,chg2,s1,0\nr2,,s2,30";
  const spawning = chargers({ spawn_robot_name: "r1" }, { spawn_robot_name: "r2" });

  test("is where its vehicle rests, and no other is sent there", () => {
    const { cellsOf, summary } = runOn(spawning, JOBS);
    const visits = (id, x) => cellsOf(id).filter((cell) => cell.x === x && cell.y === 3).length;
    expect(summary.arrived).toBe(3);
    expect([cellsOf(1).at(-1), visits(1, 3), visits(2, 0)]).toMatchObject([{ x: 0, y: 3 }, 0, 0]);
  });

  test("of the layout goes to random robots in order", () => {
    expect(start(chargers({}, { spawn_robot_name: "r2" }), undefined, { robots: 2 }).robots).toMatchObject([
      { id: 1, from: "chg2", home: "chg2" },
      { id: 2, from: "chg1", home: undefined },
    ]);
    const site = towerSite();
    site.model_instances = {
      70: { parent: 1, name: "mop", description: 50, pose: { trans: [9.1, 0, 0] } },
      71: { parent: 1, name: "chair", description: 51, pose: { trans: [0, 0, 0] } },
    };
    const { floor, placeOf } = parseFloor(json(site), "site", { level: "all", graph: "all" });
    expect(floor.vehicles.filter(({ home }) => home !== undefined)).toMatchObject([
      { name: "mop", home: placeOf("Q") },
    ]);
  });

  test("that cuts others off gets a warning, and is kept only if the vehicles file gives it", () => {
    const own = start(chargers(), [{ id: 1, home: "a" }, { id: 2 }]);
    expect([own.robots[0].from, own.warnings]).toEqual([
      "a",
      [expect.stringMatching(/home a would cut off .* not every job/)],
    ]);
    const spawned = start(chargers().replace('"name":"a"', '"name":"a","spawn_robot_name":"r"'), undefined, {
      robots: 1,
    });
    expect([spawned.robots[0].home, spawned.warnings]).toEqual([
      undefined,
      [expect.stringMatching(/parks elsewhere/)],
    ]);
  });
});

describe("stations", () => {
  const AT = {
    w: [0, 0],
    e: [20, 0],
    store: [-3, 1],
    dispatch: [-3, -1],
    press: [23, 1],
    paint: [23, -1],
    p1: [0, 2],
    p2: [20, 2],
  };
  const TRACKS = ["w-e", "w-store", "w-dispatch", "e-press", "e-paint", "w-p1", "e-p2"];
  const WORK = ["store", "dispatch", "press", "paint"];

  test("that robots park on still get jobs, with a warning", () => {
    const keys = (name) => (WORK.includes(name) ? {} : { name: "", is_parking_spot: name.startsWith("p") });
    const halls = nav(
      Object.fromEntries(Object.entries(AT).map(([name, at]) => [name, [...at, keys(name)]])),
      TRACKS,
    );
    expect(start(halls, undefined, { robots: 2 })).toMatchObject({ stations: WORK, warnings: [] });
    expect(start(halls, undefined, { robots: 4 })).toMatchObject({
      stations: WORK,
      warnings: [expect.stringContaining("robots park on the stations store, dispatch")],
    });
    const { steps } = runOn(halls, undefined, { robots: 4, steps: 300, read: { ownNodes: true } });
    expect(steps.slice(-100).some(({ done }) => done.length > 0)).toBe(true);
  });

  test("of a LIF file get the jobs, and its bays the robots", () => {
    const stations = WORK.map((node) => ({ stationId: `at ${node}`, interactionNodeIds: [node] }));
    const text = lif({ nodes: AT, twoWay: TRACKS.map((it) => it.split("-")) }, { stations });
    const { robots, stations: goals } = start(text, undefined, { robots: 2 });
    expect([robots.map(({ from }) => from), goals]).toEqual([["p1", "p2"], WORK]);
  });
});
