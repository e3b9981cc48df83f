import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { PassingOrder } from "../../kernel/mutable-order-table.js";

// Places 0, 1 and 2 lie in a line, and 3 is a bay beside 1. Places 4 and 5 are joined by an edge that crosses 0 to 1.
const EDGES = ["01", "10", "12", "21", "13", "31", "45"];
const edge = (from, to) => 6 + EDGES.indexOf(`${from}${to}`);
const CROSSING = new Map([
  [edge(0, 1), [edge(4, 5)]],
  [edge(4, 5), [edge(0, 1)]],
]);
const floor = {
  conflicts: Array.from({ length: 6 + EDGES.length }, (_, resource) => CROSSING.get(resource) ?? []),
  joins: (resource, from, to) => EDGES[resource - 6] === `${from}${to}`,
};

/** `route(0, [1, 5])` starts on place 0, and moves to place 1 at turn 5. */
const route = (start, ...moves) =>
  [[start, -1], ...moves].map(([place, turn], k, all) => ({
    edge: edge(all[k - 1]?.[0], place),
    place,
    turn,
  }));
const propose = (order, routes) =>
  order.propose(new Map(Object.entries(routes).map(([id, legs]) => [+id, legs])));
const drive = (order, robot) => order.release(robot) && order.arrive(robot);

test("two robots pass by a bay, each in its turn", () => {
  const order = new PassingOrder(floor);
  const routes = { 1: route(0, [1, 1], [3, 2], [1, 5], [2, 6]), 2: route(2, [1, 3], [0, 4]) };
  expect(propose(order, routes)).toBeUndefined();
  expect([order.release(2), order.waitsFor(2), order.waitsFor(1)]).toEqual([false, 1, undefined]);
  expect([order.release(1), order.release(1), order.release(1)]).toEqual([true, true, false]);
  // Robot 1 holds place 1 until it reports the bay.
  expect([order.arrive(1), order.release(2), order.arrive(1), order.arrive(1)]).toEqual([
    true,
    false,
    true,
    false,
  ]);
  expect([2, 2, 1, 1, 1].map((robot) => drive(order, robot))).toEqual([true, true, true, true, false]);
  expect(order.routeOf(1)).toMatchObject({ reached: 4, last: 4 });
});

test.each([
  ["a swap", route(2, [1, 1], [0, 2]), "O3"],
  ["entering at the turn at which the other leaves", route(2, [1, 2]), "O3"],
  ["a crossing at one turn", route(4, [5, 1]), "O3"],
  ["a start on the other's last place", route(3), "O3"],
  ["turns that do not rise", route(2, [1, 7], [0, 7]), "O2"],
  ["an edge that starts elsewhere", [...route(2), { edge: edge(0, 1), place: 1, turn: 9 }], "O2"],
])("%s is refused, and the old order stands", (_, legs, rule) => {
  const order = new PassingOrder(floor);
  propose(order, { 1: route(0, [1, 1], [3, 2]) });
  expect(propose(order, { 2: legs })).toEqual({ rule, robot: 2, rival: rule === "O3" ? 1 : undefined });
  expect(() => order.routeOf(2)).toThrow("on the floor");
  expect([drive(order, 1), drive(order, 1)]).toEqual([true, true]);
});

test("what is released stays released, whatever the new turns", () => {
  const order = new PassingOrder(floor);
  propose(order, { 1: route(0, [1, 1], [2, 2]) });
  order.release(1);
  expect(propose(order, { 1: route(0) })?.rule).toBe("O4");
  expect(propose(order, { 1: route(1, [3, 2]) })?.rule).toBe("O4");
  expect(propose(order, { 1: route(0, [1, 8], [3, 9]) })).toBeUndefined();
  expect(order.routeOf(1)).toMatchObject({ reached: 0, released: 1 });
  expect(propose(order, { 2: route(4, [5, 1]) })?.rule).toBe("O3");
  expect(propose(order, { 2: route(4, [5, 9]) })).toBeUndefined();
  order.remove(1);
  expect(order.release(2)).toBe(true);
});

test("a conflict that is listed from one side only is refused", () => {
  expect(() => new PassingOrder({ ...floor, conflicts: [[1], []] })).toThrow("conflicts[0]");
});

test("a route that has been replaced is not kept in memory", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const order = new PassingOrder(floor);
  propose(order, { 1: route(0, [1, 5]) });
  const first = new WeakRef(order.routeOf(1));
  expect(propose(order, { 1: route(0, [1, 6]) })).toBeUndefined();
  // A WeakRef holds its target until the end of the task that made it.
  await new Promise((resolve) => setImmediate(resolve));
  collect();
  expect([first.deref(), order.routeOf(1).legAt(1).turn]).toEqual([undefined, 6]);
});
