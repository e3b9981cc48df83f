import { expect, test } from "vitest";
import { bottlenecksOf } from "../../../../models/as-built/floor/bottlenecks.js";
import { buildFloor } from "../../../../models/as-built/floor/build.js";
import { graphOf } from "./graphs.js";

const SQUARE = { a: [0, 0], b: [4, 0], c: [4, 4], d: [0, 4] };
const WITH_SPURS = { ...SQUARE, w: [-3, 0], e: [7, 0] };
const SPURS = ["w-a", "b-e"];

/** The names of all stretches when trips use every edge. */
function namesOn(nodes, edges, dwells) {
  const floor = buildFloor(graphOf(nodes, edges));
  const shares = floor.edges.map(() => 1);
  return bottlenecksOf(floor, shares, 9, dwells)
    .map(({ name }) => name)
    .sort();
}

test("the two arcs of a ring are told apart by a place on each", () =>
  expect(namesOn(WITH_SPURS, ["a-b", "b-c", "c-d", "d-a", ...SPURS])).toEqual([
    "a to b directly",
    "a to b via c",
    "a to w",
    "b to e",
  ]));

test("an arc with no named node is called by the position of one", () => {
  const nodes = { a: [0, 0], b: [4, 0], _c: [4, 4], w: [-3, 0], e: [7, 0] };
  expect(namesOn(nodes, ["a-b", "b-_c", "_c-a", ...SPURS])).toContain("a to b via (4, 4)");
});

test.each([
  ["the rest of a one-way ring is no way round", ["a>b", "b>c", "c>d", "d>a"], false],
  ["a second track in the same direction is a way round", ["a>b", "a>d", "d>c", "c>b"], true],
])("%s", (_, edges, wayRound) => {
  const floor = buildFloor(graphOf(WITH_SPURS, [...edges, ...SPURS]));
  const shares = floor.edges.map(() => 1);
  const arcs = bottlenecksOf(floor, shares, 9).filter(({ twoWay }) => !twoWay);
  expect(arcs).toMatchObject([{ wayRound }, { wayRound }]);
});

test("one-way track is named in the direction of travel", () =>
  expect(namesOn(WITH_SPURS, ["a>b", "b>c", "c>d", "d>a", ...SPURS])).toContain("b to a via d"));

test("a loop is named by the places on it, in order", () => {
  expect(namesOn(SQUARE, ["a>d", "d>c", "c>b", "b>a"])).toEqual(["the loop through a, d, c and b"]);
  const corners = { a: [0, 0], _b: [4, 0], _c: [4, 4], _d: [0, 4] };
  expect(namesOn(corners, ["a>_b", "_b>_c", "_c>_d", "_d>a"])).toEqual([
    "the loop through a, (4, 0), (4, 4) and (0, 4)",
  ]);
});

test("a one-way loop names the stop that holds the others up", () => {
  const dwells = new Map([
    [1, 2],
    [2, 30],
  ]);
  expect(namesOn(SQUARE, ["a>b", "b>c", "c>d", "d>a"], dwells)).toEqual([
    "the loop through a, b, c and d (longest stop at c)",
  ]);
});
