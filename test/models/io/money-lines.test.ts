import { expect, test } from "vitest";
import { sparcas } from "../../../kernel/index.js";
import { answer } from "../../../models/io/protocol.js";
import { seeded } from "../../../models/math/random.js";
import { textOf } from "../../../properties/conform/cases.js";
import { contestLines } from "../../../properties/conform/contest-cases.js";

const ask = (line) => answer(JSON.stringify(line), sparcas);
const step = { fleet: 5, held: 7, rings: [{ revenue: 10, excluded: 2 }] };
const contest = {
  type: "contest",
  rule: "auction",
  robots: [{ weight: 9, owner: "a" }, { weight: 2 }],
  options: [{ saves: 4, costs: [0, 3] }],
};

test.each([
  [
    { type: "rebate", ...step },
    { everyone: 4, forgone: [3], held: 3 },
  ],
  [
    { type: "share", ...step },
    { everyone: 3, forgone: [3], remainders: [1], held: 7 },
  ],
  [
    { type: "share", ...step, fleet: 2 },
    { everyone: 0, forgone: [0], remainders: [0], held: 17 },
  ],
  [contest, { chosen: 0, pay: [6, 0], gets: [0, 0] }],
  [
    { ...contest, rule: "trade", price: 2 },
    { chosen: 0, pay: [6, 0], gets: [0, 6] },
  ],
  [
    { ...contest, rule: "trade", price: 1 },
    { chosen: null, pay: [0, 0], gets: [0, 0] },
  ],
])("%j is answered %j", (line, reply) => {
  expect(JSON.stringify(ask(line))).toBe(JSON.stringify(reply));
});

test.each([
  [{ ...contest, rule: "trade" }, /^price: /],
  [{ ...contest, prize: 5 }, /^prize: /],
  [{ ...contest, robots: [{ weight: 9, ownr: "a" }, { weight: 2 }] }, /^robots\[0\]\.ownr: /],
  [{ ...contest, options: [{ saves: 4, costs: [1, 3] }] }, /^options\[0\]\.costs\[0\]: /],
  [{ type: "share", ...step, fleet: 1 }, /^rings\[0\]\.excluded: /],
])("%j is refused at its place", (line, place) => {
  expect(ask(line).error).toMatch(place);
});

test("the contest cases have every size under both rules, and only those meant to be invalid are", () => {
  const lines = Object.values(contestLines(seeded(1))).flat();
  for (const line of lines) expect("error" in answer(textOf(line), sparcas)).toBe(typeof line === "string");
  const valid = lines.filter((line) => typeof line !== "string");
  const sizes = new Set(valid.map((it) => `${it.rule} ${it.options.length} ${it.robots.length}`));
  expect(sizes.size).toBe(2 * 13 * 13);
});
