import { expect, test } from "vitest";
import { inConflict, mayUse } from "../../../../models/as-built/floor/floor.js";
import { parseFloor } from "../../../../models/as-built/floor/read.js";
import { simulateAsBuilt } from "../../../../models/as-built/simulation/simulate.js";
import { builtTraceHeader } from "../../../../models/as-built/control/trace.js";
import { readGraph } from "../../../../models/layouts/read-graph.js";
import { BuiltTraceChecker } from "../../../../properties/as-built/trace-checker.js";

/** Points are [x, y, children] in metres, and paths are "a-b" alone or with their children. */
function modelOf(points, paths, rest = "") {
  const pointTags = Object.entries(points).map(
    ([name, [x, y, inner = ""]]) =>
      `<point name="${name}" positionX="${1000 * x}" positionY="${1000 * y}">${inner}</point>`,
  );
  const pathTags = paths.map((path) => {
    const [name, inner = ""] = [path].flat();
    const [from, to] = name.split("-");
    return `<path name="${name}" sourcePoint="${from}" destinationPoint="${to}" length="1" maxVelocity="1000" maxReverseVelocity="1000">${inner}</path>`;
  });
  return `<model version="7.0.0" name="m">${pointTags.join("")}${pathTags.join("")}${rest}</model>`;
}

const vehicle = (name, box, keys = "") => `<vehicle name="${name}" ${keys}><boundingBox ${box}/></vehicle>`;
const room = (side, height = 3000) =>
  `<maxVehicleBoundingBox length="${side}" width="${side}" height="${height}"/>`;
const managed = (model, options = {}) => parseFloor(model, "m.xml", { ownNodes: true, ...options });

test("two forklifts cannot stand nose to nose, and the checker fails a trace in which they do", () => {
  const points = {
    W: [-8, 0, room(3000)],
    P: [-1.05, 0, room(3000)],
    Q: [1.05, 0, room(3000)],
    E: [8, 0, room(3000)],
  };
  const forklift = vehicle("f", 'length="2000" width="900" referenceOffsetX="-800"');
  const { floor, notes } = parseFloor(modelOf(points, ["W-P", "E-Q"], forklift), "m.xml", { cellSize: 10 });
  expect(floor.bodies).toEqual([{ front: 1.8, back: expect.closeTo(0.2), left: 0.45, right: 0.45 }]);
  expect(inConflict(floor, 1, 2)).toBe(true);
  expect(notes.map(({ text }) => text).join()).toMatch(
    /all points share is no limit, as vehicle f would fit on none/,
  );
  const checker = new BuiltTraceChecker(
    builtTraceHeader(floor, [
      { id: 1, from: 0 },
      { id: 2, from: 3 },
    ]),
  );
  [
    [0, 3],
    [1, 3],
    [1, 2],
  ].forEach(([first, second], t) => checker.step({ t, at: { 1: first, 2: second } }));
  expect(checker.verdict().violations).toEqual([
    {
      rule: "collision",
      step: 2,
      message: expect.stringMatching(/\(P\) and cell 2 \(Q\), where their bodies may overlap/),
    },
  ]);
});

const GAP = { A: [0, 0], gap: [4, 0, room(900, 1500)], B: [8, 0], C: [0, 6], D: [8, 6] };
const ROUND = ["A-gap", "gap-B", "A-C", "C-D", "D-B"];

test.each([
  ['length="1400" width="1200"', 20],
  ['length="800" width="800" height="2000"', 20],
  ['length="800" width="800" referenceOffsetY="100"', 20],
  ['length="900" width="900" height="1500"', 8],
])("a vehicle of %s takes %i steps past a narrow point", (box, steps) => {
  const { floor } = parseFloor(modelOf(GAP, ROUND, vehicle("v", box)));
  const { summary } = simulateAsBuilt({ floor, jobs: [{ id: 1, jobs: [{ from: 0, to: 2 }] }] });
  expect(summary.makespan).toBe(steps);
});

test("only the vehicles that are too large keep off a narrow point, and one that fits nowhere is refused", () => {
  const { floor } = managed(modelOf(GAP, ROUND), {
    vehicles: [{ id: 1, length: 0.6 }, { id: 2, length: 1.4 }, { id: 3 }],
  });
  expect(floor.vehicles.map(({ fleet }) => mayUse(floor.edges[0], fleet))).toEqual([true, false, true]);
  expect(() => managed(modelOf(GAP, ["A-gap"]), { vehicles: [{ id: 2, length: 1.4 }] })).toThrow(
    /vehicle 2: it is 1.4 by 1.4 m, .* maxVehicleBoundingBox is too small/,
  );
});

test("a vehicle has its speed, and one that cannot reverse takes no path backwards", () => {
  const vehicles = [
    vehicle("slow", 'length="500"', 'maxVelocity="400" maxReverseVelocity="300"'),
    vehicle("train", 'length="500"', 'maxVelocity="2000" maxReverseVelocity="0"'),
  ];
  const { floor } = managed(modelOf({ A: [0, 0], B: [9, 0] }, ["A-B"], vehicles.join("")));
  expect(floor.vehicles.map(({ speed, fleet }) => [speed, mayUse(floor.edges[1], fleet)])).toEqual([
    [0.4, true],
    [2, false],
  ]);
  expect(floor.edges.map(({ speedLimit }) => speedLimit)).toEqual([1, 0.3]);
});

test("a point between two paths of a block is in it, and a length of 1 mm is dropped", () => {
  const points = { A: [0, 0], B: [4, 0], C: [8, 0], D: [0, 4], E: [4, 4], F: [8, 4] };
  const inside = ["A-B", "B-C", "D-E", "E-F"];
  const block = `<block name="deck">${inside.map((name) => `<member name="${name}"/>`).join("")}</block>`;
  const model = modelOf(points, [...inside, "A-D", "C-F"], block);
  const { floor } = managed(model);
  expect([inConflict(floor, 1, 4), inConflict(floor, 1, 3)]).toEqual([true, false]);
  expect(new Set(readGraph(model).graph.edges.map(({ length }) => length))).toEqual(new Set([undefined]));
});

/** The spurs that a robot on the path from A to B keeps others off: one on its straight line, and two beside it. */
function spursNear(inner, rest) {
  const points = {
    A: [0, 0],
    B: [10, 0],
    on: [5, -0.3],
    above: [5, 3],
    below: [5, -3],
    far: [5, -9],
    top: [5, 9],
  };
  const { floor } = managed(modelOf(points, [["A-B", inner], "on-below", "below-far", "above-top"], rest));
  return floor.conflicts[floor.places.length].flatMap((it) => floor.places[it]?.name ?? []);
}

const drawnAs = (type, ...points) =>
  `<pathLayout connectionType="${type}">${points.map(([x, y]) => `<controlPoint x="${x}" y="${y}"/>`).join("")}</pathLayout>`;

test.each([
  [drawnAs("DIRECT"), ["on"]],
  [drawnAs("BEZIER", [0, -80], [200, -80]), ["on", "above"]],
  [drawnAs("BEZIER_3", [0, 30], [50, 60], [100, 60], [150, 60], [200, 30]), ["on", "below"]],
  [drawnAs("POLYPATH", [100, -60]), ["on", "above"]],
])("a path's drawn line is kept clear, and its straight one too: %s", (layout, spurs) => {
  expect(spursNear(layout)).toEqual(spurs);
});

test("an envelope counts for the vehicles with its key", () => {
  const corners = [
    [0, 0],
    [10, 0],
    [10, 3.5],
    [0, 3.5],
  ].map(([x, y]) => `<vertex x="${1000 * x}" y="${1000 * y}"/>`);
  const envelope = (count) =>
    `<vehicleEnvelope key="wide">${corners.slice(0, count).join("")}</vehicleEnvelope>`;
  const withKey = (key) => vehicle("v", 'length="500"', `envelopeKey="${key}"`);
  expect(spursNear(envelope(4), withKey("wide"))).toEqual(["on", "above"]);
  expect(spursNear(envelope(4), withKey("other"))).toEqual(["on"]);
  expect(() => spursNear(envelope(2))).toThrow(
    /path A-B.*vehicleEnvelope wide: expected at least 3 vertices/,
  );
  expect(() => spursNear(drawnAs("BEZIER", [0, 1], [1, 1], [2, 2]))).toThrow(
    /path A-B.*1, 2 or 5 control points/,
  );
});
