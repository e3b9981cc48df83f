import { expect, test } from "vitest";
import { buildFloor } from "../../../../models/as-built/floor/build.js";
import { mayUse } from "../../../../models/as-built/floor/floor.js";
import { BAY, graphOf } from "./graphs.js";

const line = (keys, metres = 20) => graphOf({ west: [0, 0], east: [metres, 0] }, [["west>east", keys]]);
const steps = (floor) => floor.edges.reduce((sum, edge) => sum + edge.steps, 0);

test("both ways of a track share its places, and each node keeps its number", () => {
  const { places, edges, leaving } = buildFloor(BAY);
  expect([places.length, edges.length]).toEqual([63, 124]);
  expect(places.slice(0, 5).map(({ name }) => name)).toEqual(["west", "j", "east", "bay", undefined]);
  expect(leaving[1].map((edge) => places[edges[edge].to]).map(({ x, y }) => [x, y])).toEqual([
    [29, 0],
    [31, 0],
    [30, -1],
  ]);
  expect(buildFloor(BAY, { cellSize: 2 }).places.length).toBe(32);
});

test("real vehicles get the file's own nodes and edges, unrounded", () => {
  const { places, edges } = buildFloor(line({ id: "e1" }, 20.00004), { ownNodes: true });
  expect(places.map(({ x }) => x)).toEqual([0, 20.00004]);
  expect(edges).toMatchObject([{ from: 0, to: 1, id: "e1", steps: 20 }]);
});

test.each([
  [{}, 1, 20],
  [{ speedLimit: 3 }, 1, 20],
  [{ speedLimit: 0.8 }, 1, 25],
  [{ speedLimit: 0.1 }, 1, 200],
  [{ speedLimit: 0.1 }, 2, 100],
  [{ length: 60 }, 1, 60],
  [{ length: 60, speedLimit: 0.5 }, 1, 120],
])("20 m with %j, in cells of %d m, take %d steps", (keys, cellSize, expected) => {
  const floor = buildFloor(line(keys), { cellSize });
  expect(steps(floor)).toBe(expected);
  expect(floor.edges.every((edge) => edge.steps >= 1)).toBe(true);
});

test("a curve is followed, and shares no place with a straight edge between the same nodes", () => {
  const { places } = buildFloor(
    graphOf({ a: [0, 0], b: [6, 0] }, ["a>b", ["b>a", { bends: [{ x: 3, y: 4 }] }]]),
  );
  expect(places.length).toBe(2 + 5 + 9);
  expect(places.filter(({ x, y }) => x === 3 && y === 4).length).toBe(1);
});

test("a ride between levels is one move, and fleets keep to their edges", () => {
  const nodes = { a: [0, 0, { level: "L1" }], b: [3, 0, { level: "L2" }] };
  const floor = buildFloor(graphOf(nodes, [["a>b", { fleets: ["y"] }]], { fleets: ["x", "y"] }));
  expect(floor.edges.map((edge) => [mayUse(edge, 0), mayUse(edge, 1)])).toEqual([[false, true]]);
});

test("the clearance is the flag's, else the longest side of a vehicle, else half a metre", () => {
  const graph = {
    ...BAY,
    vehicles: [
      { name: "a", length: 1, width: 1.5 },
      { name: "b", length: 1.2 },
    ],
  };
  const floors = [buildFloor(graph, { clearance: 2 }), buildFloor(graph), buildFloor(BAY)];
  expect(floors.map(({ clearance }) => clearance)).toEqual([2, 1.5, 0.5]);
});

test("input past a limit is refused with a remedy", () => {
  expect(() => buildFloor(BAY, { clearance: 0 })).toThrow("--clearance: expected 0.01 to 1000 metres, got 0");
  expect(() => buildFloor(line({ speedLimit: 1e-320 }))).toThrow(/west to east .* its speed limit$/);
  expect(() => buildFloor(line({}, 1e9))).toThrow(/250000 places; a larger --cell-size/);
  expect(() => buildFloor(BAY, { cellSize: 0.01, clearance: 100 })).toThrow(/a smaller --clearance/);
});
