import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { grid, parseLayout, randomJobs } from "../../../models/index.js";
import { formatNetwork } from "../../../models/network/network-file.js";
import { seeded } from "../../../models/math/random.js";
import { Roads } from "../../../models/network/roads.js";
import { Router } from "../../../models/network/router.js";
import { networks } from "../../../properties/index.js";
import { cellAt } from "../../support/checked-run.js";

describe("the paper's workspace", () => {
  test.each([
    [9, 5, 1],
    [16, 5, 2],
    [100, 5, 14],
    [14, 4, 2],
    [10, 2, 2],
  ])("width %i with lanes of %i", (width, length, blocks) => {
    const network = grid(width, length);
    const roads = new Roads(network);
    expect(network.rings).toHaveLength((blocks + 1) ** 2);
    expect(network.docks).toHaveLength(4 * length * blocks ** 2);
    expect(new Set(network.cells.map(({ x, y }) => `${x} ${y}`)).size).toBe(
      width ** 2 - (length * blocks) ** 2,
    );
    const strides = network.cells.flatMap(({ x, y }, cell) =>
      roads
        .next(cell)
        .map((next) => Math.abs(network.cells[next].x - x) + Math.abs(network.cells[next].y - y)),
    );
    expect(new Set(strides)).toEqual(new Set([1]));
  });

  test("traffic keeps right", () => {
    const network = grid(16);
    const after = (x, y) => network.cells[new Roads(network).ahead[cellAt(network, x, y)]];
    expect([after(3, 8), after(3, 7), after(7, 3), after(8, 3)]).toEqual([
      { x: 4, y: 8 },
      { x: 2, y: 7 },
      { x: 7, y: 4 },
      { x: 8, y: 2 },
    ]);
  });

  test.each([
    [17, "16 or 23"],
    [2, "9 or 16"],
    [99, "93 or 100"],
    [7002, "2991 or 2998"],
  ])("width %i is refused", (width, near) =>
    expect(() => grid(width)).toThrow(`expected 7k+2 up to 3000, such as ${near}, got ${width}`),
  );
});

function distances(roads, from) {
  const found = new Map([[from, 0]]);
  for (const [cell, moves] of found)
    for (const next of roads.next(cell)) if (!found.has(next)) found.set(next, moves + 1);
  return found;
}

test.each(["straight", "any"])(
  "%s routes are as short as a breadth-first search over cells finds",
  (choice) =>
    fc.assert(
      fc.property(fc.oneof(networks, fc.constant(grid(37))), fc.nat(), (network, seed) => {
        const roads = new Roads(network);
        const router = new Router(roads, choice);
        for (const { from, to } of randomJobs(network, { robots: 10, seed }))
          expect(router.route(from, to).length).toBe(distances(roads, from).get(to));
      }),
    ),
);

describe("on a large network", () => {
  const whole = grid(170);
  // Half the lanes lead to a random free slot, so the map says little about the way, and some docks are cut off.
  const random = seeded(1);
  const ends = whole.lanes.map(({ to }) => to);
  for (let i = 0; i < ends.length; i += 2) {
    const other = 2 * random(ends.length / 2);
    [ends[i], ends[other]] = [ends[other], ends[i]];
  }
  const island = whole.rings[300];
  const lanes = whole.lanes.map((lane, l) => ({ ...lane, to: ends[l] }));
  const [into, out] = [
    lanes.filter(({ to }) => island.includes(to)),
    lanes.filter(({ from }) => island.includes(from)),
  ];
  into.forEach((lane, i) => ([lane.to, out[i].to] = [out[i].to, lane.to]));

  test.each([
    ["like the workspace", whole, 0],
    ["with crossed wires", { ...whole, lanes }, 1],
  ])("%s, routes are still shortest", (_, network, cutOff) => {
    const roads = new Roads(network);
    const router = new Router(roads, "straight");
    const goals = [out[0].cells[0], ...randomJobs(network, { robots: 200 }).map(({ to }) => to)];
    for (const { from } of randomJobs(network, { robots: 5, seed: 2 })) {
      const shortest = distances(roads, from);
      expect(goals.map((to) => router.route(from, to)?.length)).toEqual(goals.map((to) => shortest.get(to)));
      expect(goals.filter((to) => !shortest.has(to))).toHaveLength(cutOff);
    }
  });

  test("routes go straight on where they can", () => {
    const router = new Router(new Roads(whole), "straight");
    const isLevel = (lane) => whole.cells[whole.lanes[lane].from].y === whole.cells[whole.lanes[lane].to].y;
    for (const { from, to } of randomJobs(whole, { robots: 200 })) {
      const { lanes: route } = router.route(from, to);
      // One corner on the way, and at most two at each end.
      expect(
        route.filter((lane, i) => i > 0 && isLevel(lane) !== isLevel(route[i - 1])).length,
      ).toBeLessThanOrEqual(5);
    }
  });
});

test("a network file reads back as it was written", () =>
  fc.assert(
    fc.property(
      networks,
      (network) =>
        void expect(parseLayout(formatNetwork(network)).network).toEqual(JSON.parse(JSON.stringify(network))),
    ),
  ));

test.each([
  [(it) => it.rings[0].splice(2), "ring 0, number of slots"],
  [(it) => it.lanes[0].cells.splice(1), "lane 0: expected at least 2 cells, got 1"],
  [(it) => (it.lanes[1].from = it.lanes[0].from), "another lane leaves"],
  [(it) => (it.lanes[1].to = it.lanes[0].to), "another lane leads"],
  [(it) => (it.lanes[1].to = it.lanes[0].cells[0]), "is not in a ring"],
  [(it) => (it.lanes[1].cells[0] = 0), "cell 0 is used twice"],
  [(it) => (it.lanes[1].cells[0] = 999), "there is no cell 999"],
  [(it) => it.cells.push({ x: 0, y: 0 }), "in no ring and no lane"],
  [(it) => it.docks.push({ cell: 0 }), "is not on a lane"],
  [(it) => it.docks.push(it.docks[0]), "two docks are named"],
  [(it) => (it.version = 2), "site.json: version"],
])("bad network %# is refused", (spoil, message) => {
  const file = JSON.parse(formatNetwork(grid(9)));
  spoil(file);
  expect(() => parseLayout(JSON.stringify(file), "site.json")).toThrow(message);
});
