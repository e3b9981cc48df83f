import { expect, test } from "vitest";
import { buildFloor } from "../../../../models/as-built/floor/build.js";
import { closeTracksOf } from "../../../../models/as-built/floor/close-tracks.js";
import { inConflict } from "../../../../models/as-built/floor/floor.js";
import { BAY, graphOf, randomGraph } from "./graphs.js";

const SPACING = 0.05;

/** Each thing that a robot can do, with what it holds, its groups by the file, and positions all along its way. */
function actionsOf(graph, { places, edges }) {
  const along = (points, level) =>
    points.slice(1).flatMap((b, i) => {
      const a = points[i];
      const count = Math.ceil(Math.hypot(a.x - b.x, a.y - b.y) / SPACING) || 1;
      const at = (share) => ({ x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share, level });
      return Array.from({ length: count + 1 }, (_, k) => at(k / count));
    });
  const touching = (place) => edges.filter(({ from, to }) => from === place || to === place);
  const passedThrough = (node) =>
    graph.edges.flatMap((first) =>
      graph.edges
        .filter(({ from, to }) => first.to === node && from === node && to !== first.from)
        .flatMap(({ groups = [] }) => groups.filter((it) => first.groups?.includes(it))),
    );
  const groupsAt = (place) =>
    place < graph.nodes.length
      ? [...(graph.nodes[place].groups ?? []), ...passedThrough(place)]
      : touching(place).flatMap(({ source }) => graph.edges[source].groups ?? []);
  const stands = places.map((at, place) => ({ holds: [place], groups: groupsAt(place), positions: [at] }));
  const moves = edges.map(({ from, to, bends = [], source }, edge) => {
    const [a, b] = [places[from], places[to]];
    const way = [a, ...bends, b, ...(bends.length > 0 ? [a] : [])];
    return {
      holds: [from, places.length + edge, to],
      groups: [...groupsAt(from), ...groupsAt(to), ...(graph.edges[source].groups ?? [])],
      positions: a.level === b.level ? along(way, a.level) : [a, b],
    };
  });
  return [...stands, ...moves];
}

function leastDistance(one, other) {
  let least = Infinity;
  for (const a of one.positions)
    for (const b of other.positions)
      if (a.level === b.level) least = Math.min(least, (a.x - b.x) ** 2 + (a.y - b.y) ** 2);
  return Math.sqrt(least);
}

test("two robots are kept apart exactly when sampled positions come within the clearance and tolerances, or they share a group", () => {
  const seen = { apart: 0, free: 0, byEdgesAlone: 0 };
  const wrong = [];
  for (let seed = 1; seed <= 24; seed++) {
    const graph = randomGraph(seed, 6, 6);
    const options = {
      clearance: [0.2, 0.5, 1.3][seed % 3],
      cellSize: 1 + (seed % 2),
      ownNodes: seed % 4 === 0,
    };
    const floor = buildFloor(graph, options);
    const actions = actionsOf(graph, floor);
    actions.forEach((one, i) => {
      for (const other of actions.slice(0, i)) {
        const clashes = one.holds.flatMap((a) =>
          other.holds.filter((b) => inConflict(floor, a, b)).map((b) => [a, b]),
        );
        const metres = one.groups.some((it) => other.groups.includes(it)) ? 0 : leastDistance(one, other);
        const least = floor.clearance + 2 * (floor.tolerance ?? 0);
        const isWrong = clashes.length > 0 ? metres > least + SPACING : metres < least - 1e-6;
        if (isWrong) wrong.push({ seed, metres, holds: [one.holds, other.holds] });
        seen[clashes.length > 0 ? "apart" : "free"]++;
        if (clashes.length === 1 && Math.min(...clashes[0]) >= floor.places.length) seen.byEdgesAlone++;
      }
    });
    expect(floor.conflicts.every((others, a) => others.every((b) => floor.conflicts[b].includes(a)))).toBe(
      true,
    );
  }
  expect(wrong.slice(0, 3)).toEqual([]);
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(40);
});

test("robots exactly the clearance apart are clear, so plain track lists no conflict", () => {
  expect(buildFloor(BAY, { clearance: 1 }).conflicts.flat()).toEqual([]);
  expect(buildFloor(BAY, { clearance: 1.001 }).conflicts[0]).toEqual([4]);
});

test("edges that lie on each other, or cross, are named; those that only meet are not", () => {
  const nodes = { A: [0, 0], B: [30, 0], C: [20, 0], s: [-10, 0], n: [-5.5, 4.5], m: [-5.5, -4.5] };
  const graph = graphOf(nodes, ["s-A", "A-B", "A-C", "n>m"]);
  const names = (part) => part.map((node) => graph.nodes[node].name).join("");
  const close = closeTracksOf(buildFloor(graph), graph).map(({ parts }) => parts.map(names).join(" "));
  expect(close).toEqual(["AB AC", "As nm", "C AB"]);
});

test("an edge's group takes in the places along it, and not the nodes where the group ends", () => {
  const floor = buildFloor(graphOf({ a: [0, 0], b: [3, 0] }, [["a-b", { groups: ["m"] }]]));
  expect(floor.conflicts.slice(0, 2)).toEqual([[], []]);
  expect(inConflict(floor, 2, 3)).toBe(true);
});
