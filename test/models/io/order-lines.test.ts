import { expect, test } from "vitest";
import { sparcas } from "../../../kernel/index.js";
import { answer } from "../../../models/io/protocol.js";

const edges = [
  { id: "AB", from: "A", to: "B" },
  { id: "__proto__", from: "constructor", to: "D" },
];
const robot = (id, at, edge, turn, released = 0) => ({ id, at, legs: [{ edge, turn }], released });
const robots = [robot(1, "A", "AB", 2), robot(2, "constructor", "__proto__", 1)];
const ask = (change) =>
  answer(JSON.stringify({ type: "move", edges, conflicts: [], robots, ...change }), sparcas);

test("a conflict holds both ways, whatever the names", () => {
  expect(ask({})).toEqual({ go: [true, true] });
  expect(ask({ conflicts: [["AB", "__proto__"]] })).toEqual({ go: [false, true] });
  expect(ask({ conflicts: [["__proto__", "AB"]] })).toEqual({ go: [false, true] });
});

test.each([
  [{ edges: [...edges, edges[0]] }, "edges[2].id: another edge has that name"],
  [{ edges: [...edges, { id: "A", from: "B", to: "D" }] }, "edges[0].from: an edge has that name"],
  [{ conflicts: [["A", "Z"]] }, "conflicts[0][1]: expected the name of an edge or an end of one"],
  [{ robots: [robot(1, "AB", "AB", 1)] }, "robots[0].at: expected the name of an end of an edge"],
  [{ robots: [robot(1, "A", "B", 1)] }, "robots[0].legs[0].edge: expected the name of an edge"],
  [{ robots: [robot(1, "A", "AB", 1.5)] }, "robots[0].legs[0].turn: expected a whole number"],
  [{ robots: [robot(1, "A", "AB", 1, 2)] }, "robots[0].released: expected a whole number from 0 to 1"],
  [{ robots: [robots[0], robots[0]] }, "robots[1].id: another robot has the id 1"],
  [{ robots: [robot(1, "D", "AB", 1)] }, "robot 1 breaks rule O2"],
  [
    { robots: [robot(1, "A", "AB", 2, 1), robots[1]], conflicts: [["AB", "__proto__"]] },
    "robot 1 breaks rule O3",
  ],
])("%j is refused", (change, message) => expect(ask(change).error).toContain(message));
