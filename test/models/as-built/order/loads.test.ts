import { expect, test } from "vitest";
import { capacityOf, parseFloor, simulateAsBuilt, SiteController } from "../../../../models/index.js";
import { seeded } from "../../../../models/math/random.js";
import { checkTrace } from "../../../../properties/index.js";
import { runOn } from "../simulation/runs.js";

const FOR_EMPTY = { loaded: false, unloaded: true };
const FOR_LOADED = { loaded: true, unloaded: false };

/** A LIF file. Nodes are [x, y, restriction] by name, and tracks such as "a-b" or "a>b", alone or with a restriction. */
function lif(places, tracks) {
  const properties = (loadRestriction) => [{ vehicleTypeId: "T", loadRestriction }];
  const nodes = Object.entries(places).map(([nodeId, [x, y, restriction]]) => ({
    nodeId,
    nodePosition: { x, y },
    vehicleTypeNodeProperties: properties(restriction),
  }));
  const edges = tracks.flatMap((track) => {
    const [text, restriction] = [track].flat();
    const ends = text.split(/[->]/);
    return [ends, ...(text.includes("-") ? [ends.toReversed()] : [])].map(([startNodeId, endNodeId]) => ({
      edgeId: `${startNodeId}-${endNodeId}`,
      startNodeId,
      endNodeId,
      vehicleTypeEdgeProperties: properties(restriction),
    }));
  });
  return JSON.stringify({
    metaInformation: { lifVersion: "1.0.0" },
    layouts: [{ layoutId: "L", nodes, edges }],
  });
}

const CORNERS = { pick: [0, 0], drop: [6, 0], C: [0, 6], D: [6, 6] };
const ROUND = ["pick-C", "C-D", "D-drop"];
const square = (restriction) => lif(CORNERS, [["pick-drop", restriction], ...ROUND]);
const job = (loaded) => `id,from,to,loaded\n1,pick,drop,${loaded}`;

test.each([
  [FOR_EMPTY, "yes", 18],
  [FOR_EMPTY, "no", 6],
  [FOR_EMPTY, "", 6],
  [FOR_LOADED, "Yes", 6],
  [FOR_LOADED, "no", 18],
  [{ loaded: true, unloaded: true, loadSetNames: ["EUR"] }, "yes", 18],
  [{ loaded: true, unloaded: true, loadSetNames: ["EUR"] }, "no", 6],
])("with the shortcut %j, a job with loaded = %j takes %i steps", (restriction, loaded, steps) => {
  for (const traffic of ["auction", "none"])
    expect(runOn(square(restriction), job(loaded), { traffic }).doneAt(1)).toEqual([steps]);
});

test("a waiver opens the shortcut, and a node closes it as an edge does", () => {
  expect(runOn(square(FOR_EMPTY), job("yes"), { read: { waive: ["load"] } }).doneAt(1)).toEqual([6]);
  const site = lif({ ...CORNERS, low: [3, 0, FOR_EMPTY] }, ["pick-low", "low-drop", ...ROUND]);
  expect(["yes", "no"].map((loaded) => runOn(site, job(loaded)).doneAt(1))).toEqual([[18], [6]]);
});

test("a robot is empty on its way to the start of a loaded job", () => {
  const jobs = `${job("yes")}\n1,pick,drop,yes`;
  expect(runOn(square(FOR_EMPTY), jobs).doneAt(1)).toEqual([18, 42]);
});

test("a bad cell, and a loaded job with no way, are refused", () => {
  expect(() => runOn(square(FOR_EMPTY), job("full"))).toThrow(
    'line 2, loaded: expected yes or no, got "full"',
  );
  expect(() => runOn(lif(CORNERS, [["pick-drop", FOR_EMPTY], "C-D"]), job("yes"))).toThrow(
    /from pick to drop.*which fleets and loads they allow/,
  );
});

test.each([
  [FOR_EMPTY, "yes", "closed to loaded robots"],
  [FOR_LOADED, "no", "closed to empty robots"],
])("the checker finds a robot on a shortcut %j", (restriction, loaded, message) => {
  const { header } = runOn(square(restriction), job(loaded));
  const { steps } = runOn(square(restriction), job(loaded), { read: { waive: ["load"] } });
  expect(checkTrace([header, ...steps]).violations[0].message).toContain(message);
});

test("no robot parks where empty ones cannot go, or on the only way for loaded ones", () => {
  const bays = { p1: [-3, 0], p2: [9, 0] };
  const site = lif({ ...CORNERS, ...bays }, [
    ["pick-drop", FOR_EMPTY],
    ...ROUND,
    "pick-p1",
    ["drop-p2", FOR_LOADED],
  ]);
  const { floor, placeOf } = parseFloor(site, "site", { ownNodes: true });
  const { places } = capacityOf({ ...floor, stations: ["pick", "drop"].map(placeOf) });
  expect(places).toEqual([placeOf("p1")]);
});

test("robots park on a loop that can be driven round only with a load", () => {
  const site = lif({ ...CORNERS, p1: [0, 9], p2: [6, 9] }, [
    ["pick>drop", FOR_LOADED],
    ...["drop>D", "D>C", "C>pick", "C-p1", "D-p2"].map((track) => [track, FOR_EMPTY]),
  ]);
  const { floor, placeOf } = parseFloor(site, "site", { ownNodes: true });
  const [pick, drop] = ["pick", "drop"].map(placeOf);
  const vehicles = [{ id: 1 }, { id: 2 }];
  const controller = new SiteController({ floor: { ...floor, stations: [pick, drop] }, vehicles });
  vehicles.forEach(({ id }) => controller.place(id, placeOf(`p${id}`)));
  for (let i = 0; i < 5; i++) controller.request({ from: [pick], to: [drop] });
  for (let now = 0; now < 100; now++) {
    controller.plan(now);
    for (const { id } of vehicles) controller.release(id);
    for (const { id } of vehicles)
      if (controller.view(id).released.length > 0) controller.arrive(id, now + 1);
  }
  expect(controller.jobCounts).toEqual({ arrived: 5, dropped: 0, open: 0 });
  expect(vehicles.map(({ id }) => floor.places[controller.view(id).place].name).sort()).toEqual(["p1", "p2"]);
});

/** A grid whose rim and columns are open to all, and whose other track is for one state at random. */
function randomGrid(random) {
  const cells = [0, 1, 2, 3].flatMap((x) => [0, 1, 2, 3].map((y) => [x, y]));
  const name = (x, y) => `n${x}${y}`;
  const tracks = cells.flatMap(([x, y]) => [
    ...(y < 3 ? [`${name(x, y)}-${name(x, y + 1)}`] : []),
    ...(x < 3
      ? [[`${name(x, y)}-${name(x + 1, y)}`, y % 3 ? [FOR_EMPTY, FOR_LOADED][random(2)] : undefined]]
      : []),
  ]);
  return lif(Object.fromEntries(cells.map(([x, y]) => [name(x, y), [x, y]])), tracks);
}

test.each(["auction", "route-lock", "none"])(
  "under %s, crowded robots keep to the edges of their state",
  (traffic) => {
    for (let seed = 1; seed <= 5; seed++) {
      const random = seeded(seed);
      const { floor } = parseFloor(randomGrid(random));
      const jobs = [0, 1, 2, 3, 4, 5].map((id) => ({
        id,
        jobs: [0, 1, 2, 3].map((i) => ({
          from: i === 0 ? 3 * id : undefined,
          to: random(16),
          loaded: random(2) === 1,
          start: 10 * i * random(2),
        })),
      }));
      // A robot is loaded for as long as its next job is, so also while it waits for that job's start or makes way.
      const done = jobs.map(() => 0);
      const onEvent = ({ kind, robot, edge, job }) => {
        if (kind === "arrived" && job) done[robot]++;
        if (kind !== "released") return;
        const { closedToLoaded, closedToEmpty } = floor.edges[edge];
        expect(jobs[robot].jobs[done[robot]]?.loaded ? closedToLoaded : closedToEmpty).toBeUndefined();
      };
      const { summary } = simulateAsBuilt({ floor, jobs, traffic, onEvent });
      if (traffic !== "none") expect(summary.arrived).toBe(24);
    }
  },
);

test("no loaded robot shuts an empty one into its drop", () => {
  const bays = Object.fromEntries([0, 1, 2, 3, 4].map((i) => [`p${i}`, [4, 4 + 4 * i]]));
  const aisle = Object.fromEntries([0, 1, 2, 3, 4].map((i) => [`a${i}`, [0, 4 + 4 * i]]));
  const text = lif(
    { W: [0, 0], m: [5, 0], E: [10, 0], A: [-3, 2], B: [-3, -2], C: [13, 2], D: [13, -2], ...aisle, ...bays },
    [
      ...["W-m", "m-E", "W-A", "W-B", "E-C", "E-D"],
      ...[0, 1, 2, 3, 4].flatMap((i) => [[`${i ? `a${i - 1}` : "W"}-a${i}`, FOR_EMPTY], `a${i}-p${i}`]),
    ],
  );
  const read = { ownNodes: true, parking: Object.keys(bays) };
  const { placeOf } = parseFloor(text, "site", read);
  const demand = ["AC", "DA", "BC", "CA"].map(([from, to]) => ({
    from: [placeOf(from)],
    to: [placeOf(to)],
    perHour: 40,
  }));
  for (const seed of [1, 2])
    expect(
      runOn(text, undefined, { read, demand, robots: 5, steps: 900, seed }).summary.arrived,
    ).toBeGreaterThan(15);
});

test("opposite transports take turns where loaded robots can reach no bay", () => {
  const bays = { p1: [-3, 6], p2: [9, 6], p3: [0, 9] };
  const tracks = [
    ["pick-drop", FOR_EMPTY],
    ...ROUND,
    ...["C-p1", "D-p2", "C-p3"].map((it) => [it, FOR_EMPTY]),
  ];
  const read = { parking: Object.keys(bays) };
  const text = lif({ ...CORNERS, ...bays }, tracks);
  const [pick, drop] = ["pick", "drop"].map(parseFloor(text, "site", read).placeOf);
  const demand = [
    { from: [pick], to: [drop], perHour: 40, pickSeconds: 3 },
    { from: [drop], to: [pick], perHour: 20, dropSeconds: 3 },
  ];
  const { transports } = runOn(text, undefined, { read, demand, robots: 3, steps: 1800 }).summary;
  expect(transports.done).toBeGreaterThan(20);
  expect(transports.backlog).toBe(0);
});
