import { describe, expect, test } from "vitest";
import { buildFloor, releasedFloor } from "../../../../models/as-built/floor/build.js";
import { MAX_SIZES } from "../../../../models/as-built/floor/fleets.js";
import {
  describeSpacing,
  fileFleetOf,
  heldResource,
  inConflict,
  keptFrom,
} from "../../../../models/as-built/floor/floor.js";
import { allParking } from "../../../../models/as-built/floor/parking.js";
import { resourcesNear } from "../../../../models/as-built/floor/sweeps.js";
import { Coordinator } from "../../../../models/as-built/order/coordinator.js";
import { builtTraceHeader } from "../../../../models/as-built/control/trace.js";
import { seeded } from "../../../../models/math/random.js";
import { BuiltTraceChecker } from "../../../../properties/as-built/trace-checker.js";
import { faultOf, randomRun } from "../../../../scripts/random-site.js";
import { graphOf, randomGraph } from "./graphs.js";

const CART = { name: "cart", length: 0.6, width: 0.5 };
const TUGGER = { name: "tugger", length: 3, width: 1 };
const FORKLIFT = { name: "forklift", length: 2, width: 0.9, offset: { x: -0.8, y: 0.1 } };

/** What a robot does: it stands on a place, or drives an edge. */
const actionsOf = ({ places, edges }) => [
  ...places.map((_, place) => ({ from: place, to: place, holds: [place] })),
  ...edges.map((edge, i) => ({ ...edge, holds: [edge.from, places.length + i, edge.to] })),
];

const clash = (floor, [one, fleet], [other, otherFleet]) =>
  one.holds.some((a) =>
    other.holds.some((b) =>
      inConflict(floor, heldResource(floor, fleet, a), heldResource(floor, otherFleet, b)),
    ),
  );

const moveOf = (floor, from, to) => actionsOf(floor).find((it) => it.from === from && it.to === to);

/** Random sites with headings of every kind, and two vehicles whose reference points are off their centres. */
function randomFloor(seed) {
  const random = seeded(seed);
  const rules = [
    undefined,
    undefined,
    { rotationAllowed: true },
    { rotationAllowed: false, orientations: [Math.PI / 2] },
    { rotationAllowed: false, orientations: [0.7], orientationType: "GLOBAL" },
  ];
  const { nodes, edges } = randomGraph(seed, 6, 9);
  const graph = {
    nodes: nodes.map(({ x, y }) => ({ x, y })),
    edges: edges
      .filter(() => random(3) > 0)
      .map(({ from, to, bends }) => ({ from, to, bends, rules: rules[random(rules.length)] })),
    stations: [],
  };
  const vehicles = [
    { name: "long", length: 1.6, width: 0.3, offset: { x: -0.5, y: 0.1 } },
    { name: "wide", length: 0.4, width: 0.7, offset: { x: 0.1, y: 0 } },
  ];
  return { graph, vehicles, floor: buildFloor(graph, { vehicles, cellSize: 4, ownNodes: seed % 2 === 0 }) };
}

test("robots that the floor lets be somewhere at once never overlap, in any pose that the file allows", () => {
  const seen = { free: 0, overlaps: 0, closerThanCircles: 0 };
  for (let seed = 1; seed <= 8; seed++) {
    const { graph, vehicles, floor } = randomFloor(seed);
    const random = seeded(seed);
    const share = () => random(1001) / 1000;
    const poseOf = ({ from, to, bends = [], source }) => {
      const ends = [floor.places[from], floor.places[to]];
      const line = random(2) ? ends : [ends[0], ...bends, ends[1]];
      const piece = random(line.length - 1);
      const [a, b, along, off] = [line[piece], line[piece + 1], share(), 7 * share()];
      const edge = graph.edges[source ?? floor.edges.find((it) => it.to === to)?.source];
      const mayTurn = from === to && (to < graph.nodes.length || floor.leaving[to].length > 1);
      const { rotationAllowed, orientations = [Math.PI * random(2)], orientationType } = edge?.rules ?? {};
      const [start, end] = [edge?.from ?? 0, edge?.to ?? 0].map((node) => graph.nodes[node]);
      const track = orientationType ? 0 : Math.atan2(end.y - start.y, end.x - start.x);
      return {
        x: a.x + (b.x - a.x) * along + (floor.tolerance ?? 0) * Math.cos(off),
        y: a.y + (b.y - a.y) * along + (floor.tolerance ?? 0) * Math.sin(off),
        heading: mayTurn || rotationAllowed || edge.bends ? 7 * share() : track + orientations[0],
      };
    };
    /** Whether a point of the first vehicle's outline lies in the second. */
    const reachesInto = (one, pose, other, otherPose) =>
      [-0.5, -0.25, 0, 0.25, 0.5].some((ahead) =>
        [-0.5, 0, 0.5].some((aside) => {
          const [u, v] = [ahead * one.length - one.offset.x, aside * one.width - one.offset.y];
          const x = pose.x + u * Math.cos(pose.heading) - v * Math.sin(pose.heading) - otherPose.x;
          const y = pose.y + u * Math.sin(pose.heading) + v * Math.cos(pose.heading) - otherPose.y;
          const [cos, sin] = [Math.cos(otherPose.heading), Math.sin(otherPose.heading)];
          return (
            Math.abs(x * cos + y * sin + other.offset.x) < other.length / 2 &&
            Math.abs(y * cos - x * sin + other.offset.y) < other.width / 2
          );
        }),
      );
    const actions = actionsOf(floor).map((it) => ({
      ...it,
      poses: Array.from({ length: 8 }, () => poseOf(it)),
    }));
    for (const one of actions)
      for (const other of actions) {
        const [i, j] = [random(2), random(2)];
        const isFree = !clash(floor, [one, floor.vehicles[i].fleet], [other, floor.vehicles[j].fleet]);
        const near = one.poses
          .flatMap((a) => other.poses.map((b) => [a, b]))
          .filter(([a, b]) => Math.hypot(a.x - b.x, a.y - b.y) < (i + j === 2 ? 1.2 : 1.9));
        const overlaps = near.some(([a, b]) => reachesInto(vehicles[i], a, vehicles[j], b));
        if (isFree && overlaps) expect.fail(`seed ${seed}: ${one.holds} and ${other.holds} overlap`);
        seen.free += Number(isFree);
        seen.overlaps += Number(overlaps);
        seen.closerThanCircles += Number(isFree && near.length > 0);
      }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});

test("the checker and the floor agree on which two robots are clear of each other", () => {
  const seen = [0, 0];
  for (let seed = 1; seed <= 6; seed++) {
    const { floor } = randomFloor(seed);
    const random = seeded(seed);
    // The floor also keeps clear of a curve's chord, and a trace does not say which of two edges was taken.
    const actions = actionsOf(floor).filter(
      ({ from, to, bends }) =>
        !bends && floor.edges.filter((it) => it.from === from && it.to === to).length < 2,
    );
    for (let i = 0; i < 60; i++) {
      const two = [1, 2].map(() => [actions[random(actions.length)], random(floor.fleets.length)]);
      const robots = two.map(([{ from }, fleet], id) => ({ id, from, fleet }));
      const checker = new BuiltTraceChecker(JSON.parse(JSON.stringify(builtTraceHeader(floor, robots))));
      const [at, moving] = ["from", "to"].map((end) => ({ 0: two[0][0][end], 1: two[1][0][end] }));
      checker.step({ t: 0, at, moving });
      const isClear = checker.verdict().violations.length === 0;
      expect([seed, i, isClear]).toEqual([seed, i, !clash(floor, two[0], two[1])]);
      seen[Number(isClear)]++;
    }
  }
  expect(Math.min(...seen)).toBeGreaterThan(50);
});

test("robots of mixed sizes finish their jobs on random sites, and pass the checker", () => {
  const runs = [1, 2, 3, 4].map((seed) => randomRun(seed, undefined, true));
  expect(runs.filter(({ floor }) => floor.layers).length).toBeGreaterThan(2);
  expect(runs.flatMap((run) => faultOf(run) ?? [])).toEqual([]);
});

test("long vehicles pass side by side on lanes that are too close to turn on", () => {
  const lanes = (rules) =>
    graphOf({ a: [0, 0], b: [20, 0], c: [25, 1.2], d: [-5, 1.2] }, [["a>b", { rules }], "c>d"], {
      vehicles: [TUGGER],
    });
  const middlesClash = (graph) => {
    const floor = buildFloor(graph);
    const [one, other] = [0, 1.2].map((y) => floor.places.findIndex((it) => it.x === 10 && it.y === y));
    return inConflict(floor, one, other);
  };
  expect(middlesClash(lanes(undefined))).toBe(false);
  expect(middlesClash(lanes({ orientations: [Math.PI] }))).toBe(false);
  expect(middlesClash(lanes({ rotationAllowed: true }))).toBe(true);
  expect(middlesClash(lanes({ orientations: [Math.PI / 2], rotationAllowed: false }))).toBe(true);
  expect(middlesClash(lanes({ orientations: [0.01] }))).toBe(true);
});

describe("two places", () => {
  const areClear = (metres, options, vehicles = []) => {
    const graph = graphOf({ a: [0, 0], b: [metres, 0] }, ["a-b"], { vehicles });
    return !inConflict(buildFloor(graph, options), 0, 1);
  };
  test.each([
    ["discs", 0.5, {}, []],
    ["discs with their tolerance", 0.75, { ownNodes: true }, []],
    [
      "a clearance that reports must not undercut",
      2.2,
      { ownNodes: true, clearance: 2, tolerance: 0.1 },
      [CART],
    ],
    ["bodies that turn, whatever the clearance", Math.hypot(3, 1), { clearance: 0.2 }, [TUGGER]],
    [
      "bodies with their tolerance",
      Math.hypot(1, 0.8) + 0.5,
      { ownNodes: true },
      [{ length: 1, width: 0.8 }],
    ],
    ["a reference point at the back", 2 * Math.hypot(1.8, 0.55), {}, [FORKLIFT]],
    ["squares, given a length alone", Math.SQRT2, { vehicles: [{ id: 1, length: 1 }] }, []],
    ["squares, given a width alone", Math.SQRT2, { vehicles: [{ id: 1, width: 1 }] }, []],
    ["round robots", 1, {}, [{ length: 1, round: true }]],
  ])("for %s must be %f m apart", (_, metres, options, vehicles) => {
    expect([-0.002, 0.002].map((more) => areClear(metres + more, options, vehicles))).toEqual([false, true]);
  });
});

describe("with a tugger and a cart", () => {
  const nodes = { a: [0, 0], b: [1, 0], c: [6, 0], p: [0, 2], q: [1, 2] };
  const graph = graphOf(nodes, ["a-b", "b-c", "a-p", "b-q"], { vehicles: [CART, TUGGER] });
  const floor = buildFloor(graph, { ownNodes: true });
  const [cart, tugger] = floor.vehicles.map(({ fleet }) => fleet);

  test("an unknown robot is the larger, and the carts keep their bays", () => {
    expect([floor.fleets, cart, tugger, fileFleetOf(floor, cart)]).toEqual([["all", "all"], 1, 0, 0]);
    expect(keptFrom(floor, cart, 3)).toEqual([3]);
    expect(keptFrom(floor, tugger, 3, cart)).toEqual([3, 0, 4]);
    expect(describeSpacing(floor)).toBe(
      "0.5 m between robots' centres, and no overlap of their bodies (3 by 1 m, 0.6 by 0.5 m), and 0.1 m more round each for the tolerance",
    );
  });

  test("carts park in bays from which they would cut off a tugger that is not there", () => {
    const bays = { ...nodes, p: [0, 2, { parking: true }], q: [1, 2, { parking: true }] };
    const vehicles = [CART, { ...CART, name: "second" }, TUGGER];
    const site = buildFloor(graphOf(bays, ["a-b", "b-c", "a-p", "b-q"], { vehicles }), { ownNodes: true });
    expect(allParking(site).places.toSorted()).toEqual([3, 4]);
  });

  test("no two share a place, and a closure stops both", () => {
    const coordinator = new Coordinator(floor, { parking: [[2], [3, 4]] });
    const added = [
      { id: 1, place: 3, fleet: cart },
      { id: 2, place: 4, fleet: tugger },
      { id: 2, place: 3, fleet: tugger },
      { id: 2, place: 4, fleet: cart },
    ];
    expect(added.map((robot) => coordinator.add(robot))).toEqual([true, false, false, true]);
    const out = floor.leaving[3][0];
    coordinator.assign(1, { goal: 0, weight: 1 });
    for (const bar of [(on) => coordinator.close(out, on), (on) => coordinator.block(0, on)]) {
      bar(true);
      coordinator.update(0);
      expect(coordinator.release(1)).toBeUndefined();
      bar(false);
    }
    coordinator.update(0);
    expect(coordinator.release(1)).toBe(out);
  });

  test("one that stands off the track closes what the largest could touch it from", () => {
    const placesNear = (fleet) => resourcesNear(floor, { x: 6, y: 2.5 }, fleet).filter((it) => it < 5);
    expect([cart, tugger, undefined].map(placesNear)).toEqual([[], [2], [2]]);
    expect(resourcesNear(floor, { x: 4, y: 0.5 }, cart)).toEqual([2, 7, 8]);
    expect(resourcesNear(floor, { x: 4, y: 0.5 }, cart, () => false)).toEqual([]);
  });

  test("a robot that is added to a trace has the body of its fleet", () => {
    const faultsWith = (fleet) => {
      const checker = new BuiltTraceChecker(builtTraceHeader(floor, [{ id: 1, from: 3, fleet: cart }]));
      checker.line({ t: 0, at: { 1: 3, 2: 4 }, added: [2], fleets: { 2: fleet } });
      return checker.verdict().violations.map(({ message }) => message);
    };
    expect(faultsWith(cart)).toEqual([]);
    expect(faultsWith(tugger)).toEqual([expect.stringMatching(/bodies may overlap, with each up to 0.1 m/)]);
    expect(faultsWith(5)).toEqual([expect.stringMatching(/fleet 5, for which the header has no body/)]);
  });
});

test("too many sizes are rounded up, and never down", () => {
  const vehicles = Array.from({ length: 20 }, (_, i) => ({ id: i, length: 1 + i / 10, width: 2 - i / 20 }));
  const floor = buildFloor(graphOf({ a: [0, 0], b: [9, 0] }, ["a-b"]), { vehicles, ownNodes: true });
  expect(new Set(floor.layers).size).toBe(MAX_SIZES);
  floor.vehicles.forEach(({ fleet }, i) => {
    expect(2 * floor.bodies[fleet].front).toBeGreaterThanOrEqual(vehicles[i].length);
    expect(2 * floor.bodies[fleet].left).toBeGreaterThanOrEqual(vehicles[i].width);
  });
});

test("a size that is no size is refused", () => {
  const build = () =>
    buildFloor(graphOf({ a: [0, 0], b: [9, 0] }, ["a-b"]), { vehicles: [{ id: 4, width: -1 }] });
  expect(build).toThrow(/vehicle 4, width: expected metres, above 0/);
});

test("a curve and its chord are both kept clear, but not on the floor of a released journal", () => {
  const nodes = { a: [0, 0], b: [10, 0], chord: [5, -0.4], top: [5, 5.4], far: [20, 0] };
  const graph = graphOf(nodes, [["a>b", { bends: [{ x: 5, y: 5 }] }], "b-far"]);
  const near = (floor) => floor.conflicts[moveOf(floor, 0, 1).holds[1]];
  expect(near(buildFloor(graph, { ownNodes: true }))).toEqual([2, 3]);
  expect(near(releasedFloor(graph))).toEqual([3]);
});

test("the true curve is kept clear where it bulges beyond its samples", () => {
  const on = (angle, radius) => [radius * Math.cos(angle), radius * Math.sin(angle)];
  const bends = [1, 2, 3].map((i) => on((i * Math.PI) / 8, 10)).map(([x, y]) => ({ x, y }));
  const curve = { bends, rules: { trajectory: { degree: 2 } } };
  const graph = graphOf({ a: on(0, 10), b: on(Math.PI / 2, 10), p: on((3 * Math.PI) / 16, 10.74) }, [
    ["a>b", curve],
  ]);
  expect(buildFloor(graph, { ownNodes: true }).conflicts[2]).toEqual([3]);
});

test("a node between two lanes of a mutex group is in it, and the nodes at its ends are not", () => {
  const lane = { groups: ["deck"] };
  const graph = graphOf({ a: [0, 0], b: [4, 0], c: [8, 0] }, [
    ["a-b", lane],
    ["b-c", lane],
  ]);
  const nodesIn = ({ groups }) => groups[0].resources.filter((it) => it < 3);
  expect([buildFloor(graph, { ownNodes: true }), releasedFloor(graph)].map(nodesIn)).toEqual([[1], []]);
});
